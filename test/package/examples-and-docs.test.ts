import { cpSync, existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { buildSync } from 'esbuild';
import { expectText, newProfile, openEditor, served } from '../support/browser';
import { consumerOf, devServer } from '../support/consumer';
import { SAMPLE_PATH } from '../support/markets';
import { mockServer } from '../support/mock-server';

let consumer;
beforeAll(() => {
  consumer = consumerOf({
    tools: ['jest', 'webpack', 'webpack-cli', 'webpack-dev-server', 'esbuild', 'react', 'react-dom'],
  });
  cpSync('examples', consumer.path, { recursive: true, filter: (path) => !path.includes('node_modules') });
  cpSync(SAMPLE_PATH, join(consumer.path, 'aapl.csv'));
}, 900_000);
afterAll(() => consumer.remove());

describe('examples', () => {
  test('script-tag', async () => {
    consumer.run('npm run build', 'script-tag');
    symlinkSync('../node_modules', join(consumer.path, 'script-tag/node_modules'));
    const page = await (await newProfile()).newPage();
    await page.goto(pathToFileURL(join(consumer.path, 'script-tag/index.html')).href);
    await page.locator('.blocklyShadow', { hasText: '30' }).click();
    await page.keyboard.type('25\n');
    await expectText(page.locator('#code'), '{"buy":"14 \\"aapl\\" rsi 25 <"}');
  });

  test('webpack-app', async () => {
    expect(consumer.run('npm run build', 'webpack-app')).toMatch(/compiled successfully/);
    const server = await devServer(join(consumer.path, 'webpack-app'), { BACKEND: await served() });
    try {
      const trader = await openEditor({ url: server.url });
      await trader.typeCode('buy when', '2 1 >');
      await expectText(trader.page.locator('#to-send'), '{"buy":"2 1 >"}');
      await trader.button('Run “buy when”').click();
      await expectText(trader.page.locator('.sb-value'), 'true');
      expect(trader.page.workers()).toEqual([]);
    } finally {
      server.stop();
    }
  });

  test('react-app, under StrictMode', async () => {
    consumer.run('npm run build', 'react-app');
    const server = await mockServer({}, join(consumer.path, 'react-app'));
    try {
      const trader = await openEditor({ url: server.url });
      await trader.fill(trader.field('<', 'B'), '25');
      await expectText(trader.page.locator('#code'), '{"buy":"14 \\"aapl\\" av_rsi 25 <"}');
      expect(await trader.page.locator('.sb-editor').count()).toBe(1);
    } finally {
      server.stop();
    }
  });

  test('jest-suite', () => {
    expect(consumer.run('npm test', 'jest-suite')).toMatch(/Tests: +3 passed, 3 total/);
  });
});

// A fenced block that names a file is written. Those of sh and js are run, in the page if they use `document`.
// What follows "prints:" in a comment must be in the output. Blocks of console are for a person to try.
describe('docs', () => {
  const pages = [
    'README.md',
    ...readdirSync('docs')
      .filter((name) => name.endsWith('.md'))
      .map((name) => `docs/${name}`),
  ];
  const blocks = pages.flatMap((page) =>
    [...readFileSync(page, 'utf8').matchAll(/^```(\w+) ?(\S*)\n([^]*?)^```/gm)].map(
      ([, language, file, text]) => ({ page, language, file, text }),
    ),
  );
  beforeAll(() => blocks.forEach(({ file, text }) => file && consumer.write(file, text)));

  async function runInPage(text) {
    buildSync({
      entryPoints: [consumer.write('snippet.mjs', text)],
      bundle: true,
      format: 'esm',
      outfile: join(consumer.path, 'bundle.js'),
    });
    const metadata = readFileSync(join(consumer.path, 'operators.json5'));
    const html =
      '<!doctype html><meta charset="utf-8"><div id="blocks" style="height:600px"></div><script type="module" src="bundle.js"></script>';
    const server = await mockServer(
      {
        '/index.html': html,
        '/strategy/operators/metadata': metadata,
        '/api/strategy/operators/metadata': metadata,
      },
      consumer.path,
    );
    try {
      const page = await (await newProfile()).newPage();
      const lines = [];
      page.on('console', (message) => lines.push(message.text()));
      await page.goto(server.url);
      await page.locator('.blocklyBlock').first().waitFor();
      await page.waitForTimeout(200);
      return lines.join('\n');
    } finally {
      server.stop();
    }
  }

  const runnable = blocks.filter(({ language, file }) => !file && /^(sh|js)$/.test(language));
  test.each(runnable.map((block) => [block.page, block.text.split('\n')[0], block]))(
    '%s: %s',
    async (_page, _line, { language, text }) => {
      let output;
      if (language === 'sh') output = consumer.run(text);
      else if (text.includes('document.')) output = await runInPage(text);
      else output = consumer.run(`node ${consumer.write('snippet.mjs', text)}`);
      const promised = [...text.matchAll(/prints: (.*)/g)].map(([, line]) => line);
      expect(promised.length).toBeGreaterThan(0);
      for (const line of promised) expect(output).toContain(line);
    },
  );

  test('every link leads to a file', () => {
    const links = pages.flatMap((page) =>
      [...readFileSync(page, 'utf8').matchAll(/\]\((?!http)([\w./-]+)/g)].map(([, link]) =>
        join(page, '..', link),
      ),
    );
    expect(links.filter((path) => !existsSync(path))).toEqual([]);
  });
});

import { readFileSync } from 'node:fs';
import { buildSync } from 'esbuild';
import { blocklyAliases } from './blockly-versions';
import { newProfile } from './browser';
import { scratchFolder } from './cli';
import { mockServer } from './mock-server';

/** The policy that docs/host-pages.md gives. */
const POLICY = /^default-src .*$/m.exec(readFileSync('docs/host-pages.md', 'utf8'))[0];
const PAGE = `<!doctype html><html lang="en"><title>Host</title><body style="margin:0"><p id="outside">Host text <button>Host button</button></p>
<div id="a" style="height:800px"></div><div id="b" style="height:600px"></div><script type="module" src="host.js"></script>`;

const folder = scratchFolder();
const servers = [];
beforeAll(() =>
  buildSync({
    stdin: {
      contents: `import * as Blockly from 'blockly/core'; import * as editor from './dist/editor.mjs'; import * as main from './dist/index.mjs';
        import * as english from 'blockly/msg/en';
        const injectOwn = (id, options) => {
          Blockly.setLocale(english);
          return Blockly.inject(id, { media: 'data:,', sounds: false, ...options });
        };
        Object.assign(window, { Blockly, injectOwn }, editor, main);`,
      resolveDir: process.cwd(),
    },
    alias: blocklyAliases(),
    bundle: true,
    splitting: true,
    format: 'esm',
    entryNames: 'host',
    outdir: folder.path,
  }),
);
afterEach(() => servers.splice(0).forEach((server) => server.stop()));
afterAll(folder.remove);

/** An integrator's page with the built library's exports, and Blockly, as globals. `injectOwn` makes a workspace of the host's. */
export async function hostPage(routes = {}) {
  const server = await mockServer({ '/index.html': PAGE, ...routes }, folder.path, {
    'Content-Security-Policy': POLICY,
  });
  servers.push(server);
  const page = await (await newProfile()).newPage();
  await page.goto(server.url);
  return { page, server };
}

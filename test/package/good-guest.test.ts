import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { blocklyAliases, blocklyFolder } from '../support/blockly-versions';
import { expectCode, expectCount, newProfile, untilReady } from '../support/browser';
import { caseExpressions, caseMetadata, casePath } from '../support/cases';
import { cli, scratchFolder } from '../support/cli';
import { run } from '../support/consumer';
import { mockServer } from '../support/mock-server';

const folder = scratchFolder();

let server;

beforeAll(async () => {
  for (const major of [11, 12, 13]) symlinkSync(blocklyFolder(major), join(folder.path, String(major)));
  cli(['compile', casePath('operators.json5'), '--out', join(folder.path, 'pack')]);
  cli([
    'compile',
    folder.write('other.json', { now: { template: 'other now', syntax: 'other_now' } }),
    '--out',
    join(folder.path, 'other'),
  ]);
  run(`cp ${require.resolve('@blockly/field-dependent-dropdown')} plugin.js`, folder.path);
  server = await mockServer(
    {
      '/index.html':
        '<!doctype html><meta charset="utf-8"><div id="a" style="height:700px"></div><div id="b" style="height:200px"></div>',
    },
    folder.path,
  );
}, 600_000);
afterAll(() => {
  server.stop();
  folder.remove();
});

async function pageWith(...scripts) {
  const page = await (await newProfile()).newPage();
  await page.goto(server.url);
  for (const url of scripts) await page.addScriptTag({ url });
  return page;
}

describe.each([12, 13])('on Blockly %i', (major) => {
  const blockly = `${major}/blockly.min.js`;
  const media = `${major}/media/`;

  test.each(['geras', 'thrasos', 'zelos'])(
    "with %s, every block is drawn and every case generates, beside the host's blocks",
    async (renderer) => {
      const page = await pageWith(blockly, 'pack/pack.umd.js');
      const seen = await page.evaluate(
        ({ options, cases }) => {
          const { Blockly, StrategyBlocksPack } = window;
          const kit = StrategyBlocksPack.install();
          const contents = [
            { kind: 'category', name: 'Host', contents: [{ kind: 'block', type: 'text' }] },
            ...kit.toolbox.contents,
          ];
          const workspace = Blockly.inject('a', {
            ...options,
            toolbox: { kind: 'categoryToolbox', contents },
          });
          const offered = contents.flatMap((_, position) => {
            workspace.getToolbox().selectItemByPosition(position);
            return workspace
              .getFlyout()
              .getWorkspace()
              .getTopBlocks()
              .filter(({ width }) => width > 10);
          });
          workspace.getToolbox().clearSelection();
          Blockly.serialization.blocks.append({ type: 'text', fields: { TEXT: 'theirs' } }, workspace);
          const codes = cases.map(({ tree }) => {
            kit.load(workspace, { buy: tree });
            const xml = Blockly.Xml.workspaceToDom(workspace);
            Blockly.serialization.workspaces.load(
              Blockly.serialization.workspaces.save(workspace),
              workspace,
            );
            const fromJson = kit.generator.workspaceToCode(workspace);
            Blockly.Xml.clearWorkspaceAndLoadFromXml(xml, workspace);
            return [fromJson, kit.generator.workspaceToCode(workspace)];
          });
          return {
            version: Blockly.VERSION,
            offered: offered.length,
            codes,
            theirs: workspace.getBlocksByType('text')[0].getFieldValue('TEXT'),
          };
        },
        { options: { renderer, media, sounds: false }, cases: caseExpressions },
      );
      expect(seen).toEqual({
        version: expect.stringMatching(`^${major}\\.`),
        offered: 1 + Object.keys(caseMetadata).length + 6,
        codes: caseExpressions.map(({ code }) => [code, code]),
        theirs: 'theirs',
      });
    },
  );

  test('two packs with one operator name, a second install, and a host that has the plugin all work, and leave nothing', async () => {
    const page = await pageWith(blockly, 'plugin.js', 'other/pack.umd.js');
    await page.evaluate(() => (window.other = window.StrategyBlocksPack));
    await page.addScriptTag({ url: 'pack/pack.umd.js' });
    const before = await page.evaluate(
      (options) => {
        const { Blockly, StrategyBlocksPack, other } = window;
        window.registered = () => [
          Reflect.ownKeys(Blockly.Blocks).map(String),
          Object.keys(Blockly.registry.getAllItems('field')).sort(),
        ];
        const registered = window.registered();
        window.kits = [StrategyBlocksPack.install(), other.install(), StrategyBlocksPack.install()];
        window.workspaces = ['a', 'b'].map((id, index) =>
          Blockly.inject(id, { ...options, toolbox: window.kits[index].toolbox }),
        );
        window.kits[0].load(window.workspaces[0], { buy: '"ETH/USDT" "crypto" quote now >' });
        window.kits[1].load(window.workspaces[1], 'other_now');
        window.kits[2].dispose();
        return registered;
      },
      { media, sounds: false, renderer: 'zelos' },
    );
    await page.getByText('Crypto').click();
    await page.locator('.blocklyDropDownDiv').getByText('Forex').click();
    const after = await page.evaluate(() => {
      const { kits, workspaces } = window;
      const codes = workspaces.map((workspace, index) => kits[index].generator.workspaceToCode(workspace));
      for (const each of [...workspaces, ...kits]) each.dispose();
      return [codes, window.registered()];
    });
    expect(after).toEqual([['"EUR/USD" "fx" quote now >', 'other_now'], before]);
  });

  test('the editor builds, edits and undoes', async () => {
    buildSync({
      stdin: {
        contents:
          "import { createEditor } from './dist/editor.mjs'; window.editor = createEditor(document.querySelector('#a'));",
        resolveDir: process.cwd(),
      },
      alias: blocklyAliases(major),
      bundle: true,
      outfile: join(folder.path, `editor${major}.js`),
    });
    const trader = await untilReady(await pageWith(`editor${major}.js`));
    await trader.category('Comparisons');
    await trader.drag(trader.flyoutBlock('>'), trader.socket(trader.rule('buy')));
    await trader.fill(trader.field('>', 'A'), 'daily rsi');
    await trader.fill(trader.field('>', 'B'), '70');
    await expectCode(trader, 'buy when', '14 this_symbol av_rsi 70 >');
    await trader.click(trader.rule('sell'));
    await trader.page.keyboard.type('in a pos\n');
    await expectCode(trader, 'sell when', 'in_position');
    await trader.menu(trader.block('av_rsi'), 'Run');
    await expectCount(trader.page.locator('.sb-sparkline'), 1);
    await trader.screenshot(`blockly-${major}`);
    await trader.button('Undo').click();
    await expectCode(trader, 'sell when', '');
    await trader.page.evaluate(() => window.editor.dispose());
  });
});

test('an unsupported Blockly, or none, is named', async () => {
  const install = (page) => page.evaluate(() => void window.StrategyBlocksPack.install());
  await expect(install(await pageWith('11/blockly.min.js', 'pack/pack.umd.js'))).rejects.toThrow(
    /needs Blockly 12\.5 or 13, but this is Blockly 11\.2\.2/,
  );
  const page = await pageWith('pack/pack.umd.js');
  await expect(install(page)).rejects.toThrow(/Blockly is not loaded/);
  await page.addScriptTag({ url: '12/blockly.min.js' });
  await install(page);
});

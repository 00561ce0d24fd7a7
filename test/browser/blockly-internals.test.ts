// What blocks/blockly-internals.ts relies on. Dragging, pop-ups and shadow roots are in host-pages.test.ts.
import { TESTED_MAJOR } from '../support/blockly-versions';
import { openEditor } from '../support/browser';
import { caseMetadata } from '../support/cases';
import { hostPage } from '../support/host-page';

test('the site and the host page both run on the chosen Blockly', async () => {
  for (const { page } of [await openEditor(), await hostPage()])
    expect(await page.evaluate(() => parseInt(window.Blockly.VERSION))).toBe(TESTED_MAJOR);
});

test('only the highlighted socket has an outline, and an empty one has the shape of its type', async () => {
  const trader = await openEditor({ source: { expressions: [{ token: 'if', args: {} }] } });
  const outlined = () =>
    trader.canvas
      .locator('.blocklyHighlightedConnectionPath')
      .evaluateAll(
        (paths) =>
          paths
            .map((path) => getComputedStyle(path))
            .filter(({ stroke, display }) => stroke !== 'none' && display !== 'none').length,
      );
  expect(await outlined()).toBe(0);
  await trader.click(trader.rule('buy'));
  await trader.keys('ArrowRight');
  expect(await outlined()).toBe(1);
  expect(await trader.socket(trader.rule('buy')).getAttribute('d')).not.toMatch(/a /);
});

const MOUNTS = {
  editor: async () => {
    const editor = window.createEditor(document.querySelector('#a'), { strategy: { buy: '1 2 >' } });
    await editor.ready;
    while (!document.querySelector('.blocklyFlyout .blocklyBlock')) await new Promise(requestAnimationFrame);
    document.querySelector('.sb-stage').dispatchEvent(new Event('pointerover'));
    editor.setStrategy({ sell: '3 4 <' });
    editor.dispose();
  },
  kit: async (metadata) => {
    const kit = window.install(window.compile(metadata).pack);
    const workspace = window.injectOwn('b', { toolbox: kit.toolbox });
    kit.attach(workspace);
    kit.load(workspace, { buy: '1 2 >' });
    kit.load(workspace, { sell: '3 4 <' });
    workspace.getToolbox().selectItemByPosition(0);
    workspace.dispose();
    kit.dispose();
    // Blockly adds a listener to this with each workspace, whatever its blocks.
    window.Blockly.WidgetDiv.getDiv().remove();
  },
};

test.each(['editor', 'kit'])('fifty mounts of the %s leave no nodes or listeners', async (name) => {
  const { page } = await hostPage();
  const session = await page.context().newCDPSession(page);
  const countsAfter = async (mounts) => {
    for (let mount = 0; mount < mounts; mount++) await page.evaluate(MOUNTS[name], caseMetadata);
    await page.waitForTimeout(1000);
    for (let pass = 0; pass < 3; pass++) await session.send('HeapProfiler.collectGarbage');
    return session.send('Memory.getDOMCounters');
  };
  const before = await countsAfter(3);
  const after = await countsAfter(50);
  expect(after.nodes).toBeLessThanOrEqual(before.nodes);
  expect(after.jsEventListeners).toBeLessThanOrEqual(before.jsEventListeners);
});

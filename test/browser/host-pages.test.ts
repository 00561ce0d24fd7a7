import { readFileSync } from 'node:fs';
import { expectCode, expectCount, expectText, untilReady } from '../support/browser';
import { caseMetadata } from '../support/cases';
import { hostPage } from '../support/host-page';

const BUY = '"ETH/USDT" "crypto" quote 30 >';
const file = (path) => readFileSync(`node_modules/${path}`, 'utf8');
const SLOT = '<div id="slot" style="height:700px"></div>';

/** Each puts an element with the id "slot" in the page. `after` runs once the editor is in it. */
const HOSTS = {
  'a modal dialog': {
    html: `<dialog style="width:1300px">${SLOT}</dialog>`,
    after: () => document.querySelector('dialog').showModal(),
    isIntact: () => document.querySelector('dialog').open,
  },
  'a Bootstrap modal': {
    css: file('bootstrap/dist/css/bootstrap.css'),
    script: file('bootstrap/dist/js/bootstrap.js'),
    html: `<div class="modal fade" tabindex="-1"><div class="modal-dialog" style="max-width:1300px"><div class="modal-content">${SLOT}</div></div></div>`,
    after: () =>
      new Promise((shown) => {
        document.querySelector('.modal').addEventListener('shown.bs.modal', () => shown(0));
        new window.bootstrap.Modal('.modal').show();
      }),
    isIntact: () => !!document.querySelector('.modal.show'),
  },
  'a shadow root': { html: `<div><template shadowrootmode="open">${SLOT}</template></div>` },
  'a form': { html: `<form>${SLOT}<button>Send</button></form>`, isIntact: () => !window.wasSubmitted },
  'a right-to-left page': { html: `<div dir="rtl">${SLOT}</div>` },
  "Tailwind's preflight": { css: file('tailwindcss/preflight.css'), html: SLOT },
  'a scaled element': { html: `<div style="transform:scale(.75);transform-origin:300px 50px">${SLOT}</div>` },
  'a scrolled page': { html: `<div style="height:900px"></div>${SLOT}`, after: () => scrollTo(0, 850) },
  'a hidden tab': {
    html: `<div hidden>${SLOT}</div>`,
    after: () => document.querySelector('div[hidden]').removeAttribute('hidden'),
  },
};

test.each(Object.keys(HOSTS))('in %s, typing, menus, dragging, copying and dialogs work', async (name) => {
  const { html, css = '', script = '', after = () => {}, isIntact = () => true } = HOSTS[name];
  const { page } = await hostPage({ '/extra.js': `${script};` });
  await page.addStyleTag({ content: `${css} ` });
  await page.addScriptTag({ url: 'extra.js' });
  await page.evaluate(
    ([markup, metadata, buy]) => {
      document.body.setHTMLUnsafe(markup);
      document.addEventListener('submit', (event) => {
        event.preventDefault();
        window.wasSubmitted = true;
      });
      const slot = (document.body.firstElementChild.shadowRoot ?? document).querySelector('#slot');
      window.editor = window.createEditor(slot, { metadata, strategy: { buy } });
    },
    [html, caseMetadata, BUY],
  );
  await page.waitForTimeout(100);
  await page.evaluate(after);
  const trader = await untilReady(page);
  const box = (locator) => locator.boundingBox();

  await page.locator('.blocklyFlyout .blocklyBlock').first().waitFor();
  const flyout = await box(page.locator('.blocklyFlyout'));
  const gap = (await box(trader.rule('buy'))).x - flyout.x - flyout.width;
  expect([gap > 15, gap < 50]).toEqual([true, true]);
  await expectCount(page.locator('svg[display="none"]:visible'), 0);
  expect(await trader.codeBox('buy when').evaluate((area) => getComputedStyle(area).direction)).toBe('ltr');

  await trader.fill(trader.field('>', 'B'), '25', null);
  const [input, field] = await Promise.all(
    [page.locator('.blocklyHtmlInput'), trader.field('>', 'B')].map(box),
  );
  for (const key of ['x', 'y', 'width', 'height']) expect(Math.abs(input[key] - field[key])).toBeLessThan(4);
  await trader.screenshot(`host-${name.replace(/\W+/g, '-')}`);
  await trader.keys('Enter');
  await trader.fill(trader.field('>', 'B'), '9', 'Escape');
  await trader.block('quote').getByText('Crypto').click();
  await page.locator('.blocklyDropDownDiv').getByText('Forex').click();
  await expectCode(trader, 'buy when', '"EUR/USD" "fx" quote 25 >');
  expect(await trader.codeBox('Strategy name').inputValue()).toBe('Untitled');
  await trader.codeBox('Strategy name').press('Enter');

  await trader.click(trader.block('>'));
  await trader.keys('Control+c');
  await trader.click(trader.rule('sell'));
  await trader.keys('Control+v');
  await expectCode(trader, 'sell when', '"EUR/USD" "fx" quote 25 >');
  await trader.menu(trader.block('>').last(), /Delete/);
  await expectCount(trader.block('>'), 1);

  await trader.drag(trader.block('>'), { x: 800, y: 380 });
  const dropped = await box(trader.block('>'));
  expect(Math.hypot(dropped.x - 800, dropped.y + dropped.height / 2 - 380)).toBeLessThan(6);
  await trader.drag(trader.flyoutBlock('av_rsi'), trader.socket(trader.rule('buy')));
  expect((await trader.strategy()).buy.token).toBe('av_rsi');

  await trader.button('My strategies').click();
  await trader.button('Rename “Untitled”').click();
  await page.keyboard.type('Mine\n');
  await trader.keys('Escape');
  expect(await trader.codeBox('Strategy name').inputValue()).toBe('Mine');
  await page.waitForTimeout(400);
  expect(await page.evaluate(isIntact)).toBe(true);
});

test("a host's own workspace keeps its field editors beside the editor, and after it", async () => {
  const { page } = await hostPage();
  await page.evaluate((metadata) => {
    document.querySelector('#a').style.height = '450px';
    window.kit = window.install(window.compile(metadata).pack);
    window.workspace = window.injectOwn('b');
    window.kit.load(window.workspace, '5 6 >');
    window.editor = window.createEditor(document.querySelector('#a'), { metadata, strategy: '1 2 >' });
  }, caseMetadata);
  const trader = await untilReady(page);
  const hostField = page.locator('#b .blocklyShadow').first();
  await trader.fill(trader.field('>', 'A'), '3', null);
  await trader.fill(hostField, '7');
  await expectCode(trader, 'loose 1', '3 2 >');
  await trader.fill(trader.field('>', 'A'), '4', null);
  await page.evaluate(() => window.editor.dispose());
  await trader.fill(page.locator('#b .blocklyShadow').last(), '8');
  expect(await page.evaluate(() => window.kit.toCode(window.workspace))).toEqual({ expressions: ['7 8 >'] });
});

test("attach shows the checker's warnings on a host's blocks, and takes them away", async () => {
  const { page } = await hostPage();
  await page.evaluate((metadata) => {
    const kit = window.install(window.compile(metadata).pack);
    const workspace = window.injectOwn('a');
    kit.attach(workspace);
    kit.load(workspace, { buy: '0 "aapl" av_rsi 30 >' });
  }, caseMetadata);
  const icon = page.locator('.blocklyWarningIcon');
  await icon.click();
  await expectText(page.locator('.blocklyBubbleCanvas'), /Period of "RSI" must be above 0/);
  await page.locator('.sb_op_av_rsi--Period').click();
  await page.keyboard.type('14\n');
  await expectCount(icon, 0);
});

test('an editor that is disposed of while it loads lets its caller go on', async () => {
  const { page } = await hostPage();
  const outcome = await page.evaluate(async () => {
    const editor = window.createEditor(document.querySelector('#a'));
    editor.dispose();
    await editor.ready;
    editor.setStrategy({ buy: 'true' });
    return document.querySelector('#a').childElementCount;
  });
  expect(outcome).toBe(0);
});

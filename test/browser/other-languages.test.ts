import { expectCode, expectText, openEditor } from '../support/browser';

const SCRIPT = `//@version=6
strategy("Dips")
length = input.int(2, "Length")
oversold = ta.rsi(close, length) < 10
if oversold
    strategy.entry("Long", strategy.long)
if close > ta.sma(close, 5)
    strategy.close("Long")
plot(close)
`;
const BUY = 'this_symbol close 2 rsi 10 <';

test('a formula becomes blocks, and the strategy leaves as a program', async () => {
  const trader = await openEditor();
  const { page } = trader;
  await trader.typeCode('buy when', 'rsi(2) < 10');
  await expectCode(trader, 'buy when', BUY);
  await trader.button('Export…').click();
  const program = page.getByLabel('The program');
  expect(await program.inputValue()).toContain('ta.rsi(close, rsi_period)');
  await expectText(page.getByRole('dialog'), /Pine Editor/);
  await page.getByLabel('Export to').selectOption('python');
  expect(await program.inputValue()).toContain('def signals(');
});

test('a dropped Pine script opens as a strategy, with its notes', async () => {
  const trader = await openEditor();
  await trader.dropFile('dips.txt', SCRIPT);
  await expectText(trader.page.locator('body'), /Plots, drawings and alerts are left out/);
  await expectCode(trader, 'buy when', BUY);
});

test('a pasted script opens too, and one that cannot be read changes nothing', async () => {
  const trader = await openEditor();
  const paste = async (text) => {
    await trader.page.evaluate((copied) => navigator.clipboard.writeText(copied), text);
    await trader.codeBox('sell when').focus();
    await trader.page.keyboard.press('Control+V');
  };
  await trader.typeCode('buy when', '2 1 >');
  await paste(`${SCRIPT}x = (`);
  await expectText(trader.page.getByRole('alert'), /Nothing was pasted: Line 10, column 5/);
  await expectCode(trader, 'buy when', '2 1 >');
  await paste(SCRIPT);
  await expectCode(trader, 'buy when', BUY);
});

test('a formula is typed into an empty socket, and completed in its row', async () => {
  const trader = await openEditor();
  const { page } = trader;
  await trader.socket(trader.rule('buy')).click();
  await page
    .getByRole('combobox', { name: 'Find a block' })
    .pressSequentially('rsi(2) < 10 and close > sma(200)');
  await trader.keys('Enter');
  await trader.codeBox('sell when').pressSequentially('close > high');
  await expectText(page.getByRole('group', { name: 'Completions' }).first(), /highest\(/);
  await page.keyboard.type('es');
  await trader.keys('Tab');
  await page.keyboard.type('high, 5)[1]\n');
  await expectCode(trader, 'buy when', `${BUY} this_symbol close this_symbol close 200 sma > and`);
  await expectCode(trader, 'sell when', 'this_symbol close this_symbol high 5 highest 1 bars_ago >');
});

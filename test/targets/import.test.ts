import { readDocument } from '../../generators/read-document';
import { entryPrinter, strategyOf } from '../../language/strategy';
import { backtest } from '../../src/engine';
import { builtInLanguage } from '../../src/engine/library';
import { exportStrategy, importPine } from '../../src/targets';
import { sampleMarket } from '../support/markets';
import { runPine } from '../support/peers';

const market = sampleMarket();
const script = (body) => `//@version=6\nstrategy("Test", margin_long = 0, margin_short = 0)\n${body}\n`;

test.each([
  [
    'a reversal',
    script(`[line, signal, bars] = ta.macd(close, 12, 26, 9)
if ta.crossover(line, signal)
    strategy.entry("Long", strategy.long)
else if ta.crossunder(line, signal)
    strategy.entry("Short", strategy.short)`),
  ],
  [
    'a stop that is placed once, with the entry',
    script(`if ta.crossover(close, ta.sma(close, 20)) and strategy.position_size == 0
    strategy.entry("Long", strategy.long)
    strategy.exit("Out", "Long", stop = close * 0.85)
if ta.rsi(close, 14) > 70
    strategy.close("Long")`),
  ],
  [
    'a count in a variable',
    script(`var falls = 0
falls := close < close[1] ? falls + 1 : 0
if falls >= input.int(3)
    strategy.entry("Long", strategy.long)
if close > high[1]
    strategy.close_all()`),
  ],
  [
    'our own export',
    exportStrategy(
      { buy: 'rsi(2) < 10 and close > sma(200)', sell: 'close > sma(5)', size_shares: 3 },
      'pine',
    ).program,
  ],
])('%s trades as on pinets', async (_, source) => {
  const document = readDocument(importPine(source).file, builtInLanguage());
  const { trades } = backtest(
    strategyOf(document.entries, entryPrinter(document.language)),
    market,
    document.settings,
  );
  const theirs = await runPine(source, market.prices.AAPL);
  expect(trades.length).toBeGreaterThan(5);
  expect(trades.map(({ entryBar, exitBar, shares }) => [entryBar, exitBar, Math.sign(shares)])).toEqual(
    theirs.trades.map((trade) => trade.slice(0, 3)),
  );
});

import fc from 'fast-check';
import { readDocument } from '../../generators/read-document';
import { parseFormula, toCode } from '../../language';
import { StrategyError } from '../../language/errors';
import { entryPrinter } from '../../language/strategy';
import { evaluate } from '../../src/engine';
import { builtInLanguage } from '../../src/engine/library';
import { importPine } from '../../src/targets';
import { marketOf, seriesOf } from '../support/markets';

const language = builtInLanguage();
const script = (body, version = 6) => `//@version=${version}\nstrategy("Test")\n${body}\n`;
const entering = (condition) => `if ${condition}\n    strategy.entry("L", strategy.long)`;

function codesOf(source) {
  const document = readDocument(importPine(source).file, language);
  const print = entryPrinter(document.language);
  return Object.fromEntries(document.entries.map((entry) => [entry.rule, print(entry)]));
}

/** The last variable of some lines, on these closes. */
function valuesOf(lines, closes, version?) {
  const { sell_below } = codesOf(
    script(`${lines}\n${entering('true')}\nstrategy.exit("X", stop = x)`, version),
  );
  return seriesOf(sell_below, marketOf(closes.map((close) => [close, close, close, close])));
}

test('inputs keep their numbers, and named values their names', () => {
  const source = script(
    `length = input.int(7, "Length")\noversold = ta.rsi(close, length) < 30\n${entering('oversold')}`,
  );
  const { file } = importPine(source);
  expect(codesOf(source).buy).toBe('this_symbol close 7 rsi 30 <');
  expect(file.operators[' oversold']).toMatchObject({
    title: 'oversold',
    params: { length: { input: { default: 7 } } },
  });
  expect(file).toMatchObject({ name: 'Test', settings: { cash: 1_000_000 } });
});

test.each([
  ['var x = 0\nif close > close[1]\n    x += 1', [0, 1, 1, 2]],
  ['x = 0.0\nx := nz(x[1]) + close', [1, 4, 6, 11]],
  ['var float x = 9\nx := close == 3 ? na : x', [9, null, null, null]],
  ['var n = 0\nx = n\nn += 1', [0, 1, 2, 3]],
  ['x = not (close > close[1]) ? 1 : 0', [1, 0, 1, 0]],
  ['twice(a, by = 2) => a * by\nx = twice(close) +\n  twice(1, by = 10)', [12, 16, 14, 20]],
  ['x = switch\n    close > 4 => 2\n    close > 2 => 1\n    => 0', [0, 1, 0, 2]],
  ['x = if close > 2\n    close\nelse if close > 1\n    0', [null, 3, 0, 5]],
  ['x = ta.valuewhen(close > 1, close, 1)', [null, null, 3, 2]],
  ['x = ta.rma(close, 2)', [null, 2, 2, 3.5]],
  ['x = -close % 2', [-1, -1, 0, -1]],
])('%j', (lines, expected) => expect(valuesOf(lines, [1, 3, 2, 5])).toEqual(expected));

test('two whole literals divide to a whole number before version 6', () => {
  expect([5, 6].map((version) => valuesOf('x = close * (5 / 2)', [1], version))).toEqual([[2], [2.5]]);
});

test('a limit entry rests until it fills', () => {
  const codes = codesOf(script('if close > open\n    strategy.entry("L", strategy.long, limit = low)'));
  expect(codes).toMatchObject({ buy_limit: 'this_symbol low', order_bars: '1000000' });
});

test('version 4 names and "when" are read', () => {
  expect(
    codesOf(script('strategy.entry("S", false, when = crossunder(close, sma(close, 5)))', 4)).short,
  ).toBe(toCode(parseFormula('close crosses below sma(5)', language), language));
});

test.each([
  [`n = 0\nfor i = 0 to 3\n    n += 1\n${entering('n > 1')}`, 'Line 4: no block says a loop'],
  [`import a/b/1 as tools\n${entering('true')}\ntools.leave()`, 'Line 6: no block says tools.leave'],
  [
    `method leave(int a) => strategy.close_all()\n${entering('true')}`,
    'Line 3: no block says strategy.order',
  ],
  [entering('ta.alma(close, 9, 0.85, 6) > 0'), 'Line 3: no block says ta.alma'],
  [`${entering('true')}\nstrategy.exit("X", "L", loss = 20)`, 'Line 5: no block says loss of strategy.exit'],
  [
    `${entering('true')}\nstrategy.risk.max_drawdown(5, strategy.cash)`,
    'Line 5: no block says strategy.risk.max_drawdown',
  ],
])('what bears on a trade and has no block is grey: %j', (body, message) => {
  expect(importPine(script(body)).diagnostics[0]).toMatchObject({
    severity: 'error',
    message: expect.stringContaining(message),
  });
  expect(() => evaluate(codesOf(script(body)).buy, marketOf([[1, 1, 1, 1]]))).toThrow(StrategyError);
});

test('plots are left out with a note, whatever they use', () => {
  const { diagnostics } = importPine(
    script(`${entering('true')}\nplot(ta.alma(close, 9, 0.85, 6), color = #ff0000)`),
  );
  expect(diagnostics.map(({ severity }) => severity)).not.toContain('error');
  expect(diagnostics[0].message).toMatch(/^Plots.*line 5/);
});

test.each([
  ['x = (1 + 2', 'Line 3, column 5: this bracket is never closed.'],
  ['x = "a', 'Line 3, column 5: this text has no closing quote.'],
  ['x = 1 +', 'Line 3, column 8: a value should be here, but the line ends.'],
  ['x = 1', 'This script places no orders'],
  [`x = ${'('.repeat(600)}1${')'.repeat(600)}`, 'limit'],
  [`x = close\n${'x := x + x\n'.repeat(40)}${entering('x > 0')}`, 'limit'],
  [`f(a) => f(a)\n${entering('f(1)')}`, 'limit'],
])('refuses %#', (body, message) => expect(() => importPine(script(body))).toThrow(message));

const SAMPLE = script(
  `[a, b, c] = ta.macd(close, 12, 26, 9)\nvar n = 0\nf(x) => x * 2\nif a > b and n[1] < f(3)\n    n += 1\n    strategy.entry("L", strategy.long)\nelse\n    strategy.close("L")\nstrategy.exit("X", stop = close > 1 ? low : na)`,
);

test('a script reads the same however it was saved', () => {
  const variants = [
    SAMPLE.replaceAll('\n', '\r\n'),
    SAMPLE.replaceAll('    ', '\t'),
    Buffer.from(`\ufeff${SAMPLE}`, 'utf16le'),
  ];
  for (const variant of variants) expect(codesOf(variant)).toEqual(codesOf(SAMPLE));
});

test('a damaged script is read or refused, and never crashes', () => {
  const pieces = SAMPLE.match(/[\w.]+|\n *|[^\w]/g);
  const place = fc.nat(pieces.length - 1);
  const property = fc.property(place, place, place, fc.nat(2), (changed, copied, cut, length) => {
    try {
      importPine(pieces.with(changed, pieces[copied]).toSpliced(cut, length).join(''));
    } catch (error) {
      if (!(error instanceof StrategyError)) throw error;
    }
  });
  fc.assert(property, { seed: 14, numRuns: 2000 });
});

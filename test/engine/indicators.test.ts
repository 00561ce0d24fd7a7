import { evaluate } from '../../src/engine';
import { readCase } from '../support/cases';
import { barsOf, expectClose, HOUR, marketOf, randomRows, sampleMarket, seriesOf } from '../support/markets';

const sample = sampleMarket();

test.each(readCase('indicators.json').cases)('$code equals TA-Lib', ({ code, first, at }) => {
  const series = seriesOf(code, sample);
  expect(series.findIndex((value) => value !== null)).toBe(first);
  expectClose(
    Object.keys(at).map((bar) => series[bar]),
    Object.values(at),
  );
});

// Plain formulas over arrays, with NaN for missing. They share nothing with the kernels.
const rows = randomRows(240, 7);
const [open, high, low, close, volume] = [0, 1, 2, 3, 4].map((index) => rows.map((row) => row[index]));
const each = (formula) => close.map((_, bar) => formula(bar));
const total = (values) => values.reduce((sum, value) => sum + value, 0);
const mean = (values) => total(values) / values.length;
const over = (values, bars, formula) =>
  each((bar) => (bar + 1 < bars ? NaN : formula(values.slice(bar + 1 - bars, bar + 1))));
const ago = (values, bars) => each((bar) => values[bar - bars] ?? NaN);
const top = (values, bars) => over(values, bars, (window) => Math.max(...window));
const bottom = (values, bars) => over(values, bars, (window) => Math.min(...window));
const zip = (a, b, formula) => each((bar) => formula(a[bar], b[bar]));
const weighted = (values, bars) =>
  over(
    values,
    bars,
    (window) => total(window.map((value, age) => value * (age + 1))) / ((bars * (bars + 1)) / 2),
  );
const spread = (a, b) => mean(a.map((value, index) => (value - mean(a)) * (b[index] - mean(b))));
function smooth(values, bars, weight) {
  const seeds = over(values, bars, mean);
  let level = NaN;
  return each((bar) => (level = Number.isNaN(level) ? seeds[bar] : level + weight * (values[bar] - level)));
}
const range = each((bar) => Math.max(high[bar], close[bar - 1]) - Math.min(low[bar], close[bar - 1]));
const typical = each((bar) => (high[bar] + low[bar] + close[bar]) / 3);
const median = zip(high, low, (h, l) => (h + l) / 2);
const midpoint = (bars) => zip(top(high, bars), bottom(low, bars), (h, l) => (h + l) / 2);
const ratioOfSums = (a, b, bars) => zip(over(a, bars, total), over(b, bars, total), (x, y) => x / y);
function strength(bars) {
  const [up, down] = [1, -1].map((sign) =>
    smooth(
      each((bar) => Math.max(0, sign * (close[bar] - close[bar - 1]))),
      bars,
      1 / bars,
    ),
  );
  return zip(up, down, (gain, loss) => 100 - 100 / (1 + gain / loss));
}
function supertrend(bars, multiple) {
  const atr = smooth(range, bars, 1 / bars);
  const upper = [];
  const lower = [];
  const line = each(() => NaN);
  for (let bar = bars; bar < close.length; bar++) {
    const basicUpper = median[bar] + multiple * atr[bar];
    const basicLower = median[bar] - multiple * atr[bar];
    upper[bar] =
      bar > bars && close[bar - 1] <= upper[bar - 1] ? Math.min(basicUpper, upper[bar - 1]) : basicUpper;
    lower[bar] =
      bar > bars && close[bar - 1] >= lower[bar - 1] ? Math.max(basicLower, lower[bar - 1]) : basicLower;
    if (bar === bars) line[bar] = upper[bar];
    else if (line[bar - 1] === upper[bar - 1]) line[bar] = close[bar] > upper[bar] ? lower[bar] : upper[bar];
    else line[bar] = close[bar] < lower[bar] ? upper[bar] : lower[bar];
  }
  return line;
}
const haClose = rows.map((row) => mean(row.slice(0, 4)));
const haOpen = haClose
  .reduce((opens, value, bar) => [...opens, (opens[bar] + value) / 2], [(open[0] + close[0]) / 2])
  .slice(0, -1);
const returns = (values) => each((bar) => values[bar] / values[bar - 1] - 1);

describe.each([2, 3, 9, 20])('over %i bars', (n) => {
  test.each([
    [
      '"X" close N hma',
      () =>
        weighted(
          zip(weighted(close, Math.floor(n / 2)), weighted(close, n), (a, b) => 2 * a - b),
          Math.floor(Math.sqrt(n)),
        ),
    ],
    [
      '"X" close N 5 stoch_rsi',
      () => over(strength(n), 5, (w) => (100 * (w[4] - Math.min(...w))) / (Math.max(...w) - Math.min(...w))),
    ],
    ['"X" N 34 awesome_osc', () => zip(over(median, n, mean), over(median, 34, mean), (a, b) => a - b)],
    [
      '"X" N 10 2 "lower" keltner',
      () => zip(smooth(close, n, 2 / (n + 1)), smooth(range, 10, 0.1), (middle, atr) => middle - 2 * atr),
    ],
    ['"X" N "upper" donchian', () => top(high, n)],
    ['"X" N "lower" donchian', () => bottom(low, n)],
    ['"X" N "middle" donchian', () => midpoint(n)],
    ['"X" N 26 52 "conversion" ichimoku', () => midpoint(n)],
    ['"X" 9 N 52 "base" ichimoku', () => midpoint(n)],
    [
      '"X" N 26 52 "span_a" ichimoku',
      () =>
        ago(
          zip(midpoint(n), midpoint(26), (a, b) => (a + b) / 2),
          26,
        ),
    ],
    ['"X" 9 N 52 "span_b" ichimoku', () => ago(midpoint(52), n)],
    ['"X" N 1.5 supertrend', () => supertrend(n, 1.5)],
    [
      '"X" N vortex_plus',
      () =>
        ratioOfSums(
          each((bar) => Math.abs(high[bar] - low[bar - 1])),
          range,
          n,
        ),
    ],
    [
      '"X" N vortex_minus',
      () =>
        ratioOfSums(
          each((bar) => Math.abs(low[bar] - high[bar - 1])),
          range,
          n,
        ),
    ],
    [
      '"X" N rolling_vwap',
      () =>
        ratioOfSums(
          zip(typical, volume, (p, v) => p * v),
          volume,
          n,
        ),
    ],
    [
      '"X" N cmf',
      () =>
        ratioOfSums(
          each((bar) => ((2 * close[bar] - low[bar] - high[bar]) / (high[bar] - low[bar])) * volume[bar]),
          volume,
          n,
        ),
    ],
    ['"X" close N zscore', () => over(close, n, (w) => (w.at(-1) - mean(w)) / Math.sqrt(spread(w, w)))],
    [
      '"X" close N rank',
      () => over(close, n + 1, (w) => (100 * w.slice(0, -1).filter((value) => value <= w.at(-1)).length) / n),
    ],
    [
      '"X" high "X" close N beta',
      () =>
        zip(
          over(returns(high), n, (w) => w),
          over(returns(close), n, (w) => w),
          (a, b) => (a ? spread(a, b) / spread(b, b) : NaN),
        ),
    ],
    ['"X" close N percent_change', () => zip(close, ago(close, n), (now, then) => 100 * (now / then - 1))],
  ])('%s', (code, expected) =>
    expectClose(seriesOf(code.replace(' N ', ` ${n} `), marketOf(rows)), expected()),
  );
});

test.each([
  ['"X" "close" heikin_ashi', () => haClose],
  ['"X" "open" heikin_ashi', () => haOpen],
  ['"X" "high" heikin_ashi', () => each((bar) => Math.max(high[bar], haOpen[bar], haClose[bar]))],
  ['"X" "low" heikin_ashi', () => each((bar) => Math.min(low[bar], haOpen[bar], haClose[bar]))],
  [
    '"X" close drawdown',
    () => each((bar) => 100 - (100 * close[bar]) / Math.max(...close.slice(0, bar + 1))),
  ],
])('%s', (code, expected) => expectClose(seriesOf(code, marketOf(rows)), expected()));

test('VWAP starts again each day', () => {
  const today = (values, bar) => total(values.slice(bar - (bar % 24), bar + 1));
  expectClose(
    seriesOf('"X" vwap', marketOf(rows, HOUR)),
    each(
      (bar) =>
        today(
          zip(typical, volume, (p, v) => p * v),
          bar,
        ) / today(volume, bar),
    ),
  );
});

test('pivots come from the day before the bar’s own', () => {
  const market = marketOf(
    [
      [10, 14, 9, 12],
      [12, 13, 8, 11],
      [20, 20, 20, 20],
    ],
    12 * HOUR,
  );
  const levels = ['pivot', 'R1', 'S1', 'R2', 'S2', 'R3', 'S3'].map((level) =>
    seriesOf(`"X" "day" "${level}" pivot`, market),
  );
  expect(levels).toEqual([11, 14, 8, 17, 5, 20, 2].map((level) => [null, null, level]));
});

test.each([
  [
    'bullish',
    'engulfing',
    [
      [10, 10, 9, 9],
      [8, 11, 8, 11],
    ],
  ],
  ['bullish', 'hammer', [[9.5, 10, 7, 10]]],
  [
    'bullish',
    'harami',
    [
      [12, 12, 8, 8],
      [9, 10, 9, 10],
    ],
  ],
  [
    'bullish',
    'piercing line',
    [
      [12, 12, 8, 8],
      [7, 11, 7, 11],
    ],
  ],
  [
    'bullish',
    'morning star',
    [
      [12, 12, 8, 8],
      [7, 8, 6, 7.5],
      [8, 11, 8, 11],
    ],
  ],
  [
    'bullish',
    'three white soldiers',
    [
      [8, 10, 8, 10],
      [9, 12, 9, 12],
      [11, 14, 11, 14],
    ],
  ],
  ['bullish', 'marubozu', [[8, 10, 8, 10]]],
  [
    'bearish',
    'engulfing',
    [
      [9, 10, 9, 10],
      [11, 11, 8, 8],
    ],
  ],
  ['bearish', 'shooting star', [[7.5, 10, 7, 7]]],
  [
    'bearish',
    'harami',
    [
      [8, 12, 8, 12],
      [11, 11, 10, 10],
    ],
  ],
  [
    'bearish',
    'dark cloud cover',
    [
      [8, 12, 8, 12],
      [13, 13, 9, 9],
    ],
  ],
  [
    'bearish',
    'evening star',
    [
      [8, 12, 8, 12],
      [13, 14, 12, 12.5],
      [12, 12, 9, 9],
    ],
  ],
  [
    'bearish',
    'three black crows',
    [
      [14, 14, 11, 11],
      [12, 12, 9, 9],
      [10, 10, 8, 8],
    ],
  ],
  ['bearish', 'marubozu', [[10, 10, 8, 8]]],
  ['neutral', 'doji', [[10, 12, 8, 10.1]]],
  ['neutral', 'spinning top', [[10, 13, 8, 11]]],
])('the %s %s', (direction, pattern, candles) => {
  const series = seriesOf(`"X" "${direction}" "${pattern}" candle_pattern`, marketOf([...candles, 50]));
  expect(series.slice(-2)).toEqual([true, false]);
});

describe('flat prices, zero volume and gaps', () => {
  const flat = marketOf(Array(80).fill([0.1, 0.1, 0.1, 0.1, 0]));
  test.each([
    ...['sma', 'ema', 'wma', 'dema', 'tema', 'trima', 'kama', 'hma', 'linear_reg'].map((word) => [
      `"X" close 7 ${word}`,
      0.1,
    ]),
    ...['rsi', 'cmo', 'stdev', 'roc', 'linear_reg_slope'].map((word) => [`"X" close 7 ${word}`, 0]),
    ...['atr', 'adx', 'cci', 'williams_r', 'mfi', 'cmf', 'vortex_plus', 'plus_di'].map((word) => [
      `"X" 7 ${word}`,
      0,
    ]),
    ['"X" close 7 zscore', null],
    ['"X" 7 rolling_vwap', null],
    ['"X" vwap', null],
    ['"X" obv', 0],
  ])('%s is exactly %s', (code, expected) =>
    expect(new Set(seriesOf(code, flat).slice(40))).toEqual(new Set([expected])),
  );

  test('an indicator warms up again after a missing value', () => {
    const market = marketOf([1, 2, 4, 0, 4, 2, 1]);
    expect(seriesOf('4 "X" close / 2 sma', market)).toEqual([null, 3, 1.5, null, null, 1.5, 3]);
    expectClose(seriesOf('4 "X" close / 2 ema', market), [null, 3, 5 / 3, null, null, 1.5, 19 / 6]);
    expect(seriesOf('4 "X" close / 2 highest', market)).toEqual([null, 4, 2, null, null, 2, 4]);
  });
});

test('running sums do not drift over 1,000,000 bars, even after a huge value', () => {
  const closes = Array.from({ length: 1_000_000 }, (_, bar) =>
    bar === 500 ? 1e15 : 1e6 + Math.sin(bar) / 10,
  );
  const market = { prices: { X: barsOf(closes, 60_000) } };
  const last = closes.slice(-30);
  const lastValue = (code) => evaluate(code, market).at(999_999);
  expectClose(lastValue('"X" close 30 sma'), mean(last), 1e-14);
  expectClose(lastValue('"X" close 30 sum'), total(last), 1e-14);
  expectClose(lastValue('"X" close 30 stdev'), Math.sqrt(spread(last, last)), 1e-12);
  expectClose(lastValue('"X" close 30 wma'), total(last.map((value, age) => value * (age + 1))) / 465, 1e-14);
});

import { backtest, evaluate, readFeed, readPrices, withTiming } from '../../src/engine';
import { readCase } from '../support/cases';
import { barsOf, DAY, expectClose, HOUR, marketOf, seriesOf, START } from '../support/markets';

const OPTIONS = { '--data-zone': 'zone', '--day-start': 'dayStart' };

test.each(readCase('time.json'))('$name', ({ files, args, expect: wanted }) => {
  const valuesOf = (flag) => args.filter((_, index) => args[index - 1] === flag);
  const options = Object.fromEntries(
    Object.entries(OPTIONS).map(([flag, name]) => [name, valuesOf(flag)[0]]),
  );
  options.adjust = args.includes('--adjust');
  const loaded = (flag, read) =>
    Object.fromEntries(valuesOf(flag).map((pair) => [pair.split('=')[0], read(files[pair.split('=')[1]])]));
  const market = {
    prices: loaded('--data', (text) => readPrices(text, options).bars),
    feeds: loaded('--feed', (text) => readFeed(text).feed),
  };
  const result =
    args[0] === 'eval' ? evaluate(args[1], market).toJSON() : backtest(JSON.parse(files[args[1]]), market);
  for (const [key, value] of Object.entries(wanted)) {
    if (key === 'note') expect(result.notes.join(' ')).toMatch(new RegExp(value, 'i'));
    else expectClose(key === 'seriesEnd' ? result.series.slice(-value.length) : result[key], value);
  }
});

const counting = (count) => Array.from({ length: count }, (_, bar) => bar + 1);
const closesAt = (times, options?) =>
  readPrices(['date,close', ...times.map((time, bar) => `${time},${100 + bar}`)].join('\n'), options).bars;

test.each([
  ['2 hours', HOUR, [null, 2, 2, 4, 4, 6]],
  ['90 minutes', HOUR / 2, [null, null, 3, 3, 3, 6]],
  // 1 January 2024 is 19,719 days after the first Monday of 1970, which 3 divides and 2 does not.
  ['3 days', DAY, [null, null, 3, 3, 3, 6]],
  ['48 hours', DAY, [1, 1, 3, 3, 5, 5]],
])('a timeframe of %s', (length, step, expected) =>
  expect(seriesOf(`"X" close "${length}" timeframe`, marketOf(counting(6), step))).toEqual(expected),
);

test.each(['5m', 'fortnight', '0 days', '1.5 months', ''])('the timeframe %j is refused', (length) =>
  expect(() => evaluate(`"X" close "${length}" timeframe`, marketOf([1, 2]))).toThrow('a length such as'),
);

test('a month that ends on a Sunday is finished on its last Friday', () => {
  const X = closesAt(['2024-03-27', '2024-03-28', '2024-03-29', '2024-04-01']);
  expect(seriesOf('"X" close "month" timeframe', { prices: { X } })).toEqual([null, null, 102, 102]);
});

test.each([
  ['months dated by their last day', ['2024-01-31', '2024-02-29', '2024-03-29'], {}, [31, 60, 89]],
  ['months dated by their first trading day', ['2024-01-02', '2024-02-01', '2024-03-01'], {}, [31, 60, 91]],
  ['weeks dated Sunday', ['2024-01-07', '2024-01-14', '2024-01-21'], {}, [13, 20, 27]],
  ['the same, said to be ends', ['2024-01-07', '2024-01-14', '2024-01-21'], { stamps: 'end' }, [7, 14, 21]],
  ['weeks dated Friday, said to be starts', ['2024-01-05', '2024-01-12'], { stamps: 'start' }, [11, 18]],
  [
    'currency days from the evening before',
    ['07', '08', '09', '10', '11', '14'].map((day) => `2024-01-${day}T22:00Z`),
    {},
    [8, 9, 10, 11, 12, 15],
  ],
])('%s see the days up to their end', (_, times, options, days) => {
  const prices = { X: closesAt(times, options), D: barsOf(counting(120)) };
  expect(seriesOf('"D" close', { prices })).toEqual(days);
});

test('hours dated by their end are known at that time', () => {
  const hours = barsOf([1, 2, 3], HOUR);
  const market = (B) => ({ prices: { X: barsOf([0, 0, 0, 0], HOUR / 2), B } });
  expect(seriesOf('"B" close', market(hours))).toEqual([null, 1, 1, 2]);
  expect(seriesOf('"B" close', market(withTiming(hours, { stamps: 'end' })))).toEqual([1, 2, 2, 3]);
});

test('a stale symbol has a value for 7 days, and a note after', () => {
  const result = evaluate('"B" close', { prices: { X: barsOf(counting(11)), B: barsOf([5, 6]) } });
  expect(result.toJSON().series).toEqual([5, ...Array(8).fill(6), null, null]);
  expect(result.notes).toEqual([expect.stringMatching(/^B is stale after its bar of 2024-01-02/)]);
});

test('a window over a symbol with longer bars points to timeframe', () => {
  const market = { prices: { X: barsOf(counting(100), HOUR), B: barsOf(counting(5)) } };
  expect(evaluate('"B" close 2 * 3 sma', market).notes).toEqual([
    expect.stringMatching(/"SMA".*B.*timeframe/),
  ]);
  for (const code of [
    '"B" close 3 sma "day" timeframe 2 sma',
    '"B" 2 atr',
    '"B" close "X" close crosses_above',
  ])
    expect(evaluate(code, market).notes).toEqual([]);
});

test('dates in settings, prices and news are those of the market', () => {
  const X = withTiming(barsOf(counting(48), HOUR), { zone: 'America/New_York' });
  const feeds = { news: readFeed('[{"title": "a", "date": "2024-01-01"}]').feed };
  const result = backtest({ buy: 'true' }, { prices: { X } }, { from: '2024-01-01', to: '2024-01-01' });
  expect([result.from, result.to]).toEqual(['2024-01-01T05:00:00.000Z', '2024-01-02T04:00:00.000Z']);
  expect(result.timing).toMatchObject({ zone: 'America/New_York', barLength: 'hour', isIntraday: true });
  expect(seriesOf('"X" "2024-01-01" price', { prices: { X } }).at(-1)).toBe(29);
  expect(seriesOf('"news" feed length', { prices: { X }, feeds }).indexOf(1)).toBe(29);
});

test('buy and hold says from when it counts', () => {
  const result = backtest({ buy: '"X" close 3 sma 99 >' }, marketOf([1, 2, 3, 4, 5]));
  expect([result.buyAndHoldFrom, result.buyAndHoldPct]).toEqual([
    new Date(START + 3 * DAY).toISOString(),
    25,
  ]);
});

test('slippage worsens a fill at a negative price too', () => {
  const { trades } = backtest({ buy: 'true', max_bars: '1' }, marketOf([10, 10, -10, 10]), { slippage: 0.1 });
  expectClose([trades[0].entryPrice, trades[0].exitPrice], [11, -11]);
});

import { lintMetadata, toCode } from '../../language';
import { backtest, builtInMetadata, evaluate, readFeed } from '../../src/engine';

import { Evaluator } from '../../src/engine/evaluator';
import { BUILT_INS, builtInLanguage } from '../../src/engine/library';

import { startingTree } from '../../toolbox/starting-tree';
import { parseCode } from '../../language';

import { errorOf } from '../support/cases';
import { barsOf, DAY, expectClose, HOUR, marketOf, randomRows, seriesOf, START } from '../support/markets';

const language = builtInLanguage();
const feedOf = (items) =>
  readFeed(
    JSON.stringify(items.map(([day, title]) => ({ title, time: new Date(START + day * DAY).toISOString() }))),
  ).feed;

test('the built-in metadata lints clean, and every operator is described', () => {
  expect(lintMetadata(builtInMetadata())).toEqual([]);
  const undescribed = [...language.operators.values()].filter(
    ({ title, subtitle, params }) => !title || !subtitle || params.some(({ tooltip }) => !tooltip),
  );
  expect(undescribed).toEqual([]);
});

test('every indicator runs as it comes from the toolbox', () => {
  const market = marketOf(randomRows(200, 1));
  const indicators = [...language.operators.values()].filter(
    ({ category }) => category === 'Technical Indicators',
  );
  const silent = indicators.filter(
    (operator) => evaluate(toCode(startingTree(operator, language), language), market).at(199) === null,
  );
  expect([indicators.length > 60, silent]).toEqual([true, []]);
});

const five = marketOf([1, 2, 3, 2, 2]);
test.each([
  ['"x" now price', [1, 2, 3, 2, 2]],
  ['"X" "2024-01-03" price', [null, null, 3, 3, 3]],
  ['"X" now 1 "days" add_time price', [null, null, null, null, null]],
  ['"X" now -2 "days" add_time price', [null, null, 1, 2, 3]],
  ['1 "X" close 2 - /', [-1, null, 1, null, null]],
  ['"X" close 2 crosses_above', [null, false, true, false, false]],
  ['"X" close 2.5 crosses_below', [null, false, false, true, false]],
  ['"X" close 2 rising', [null, null, true, false, false]],
  ['"X" close 1 falling', [null, false, false, true, false]],
  ['"X" close 2 3 between', [false, true, true, true, true]],
  ['"X" close 2 >= 2 true_for', [false, false, true, true, true]],
  ['"X" close 3 == bars_since', [null, null, 0, 1, 2]],
  ['"X" close 1 bars_ago 0 if_missing', [0, 1, 2, 3, 2]],
  ['"X" close 2 > "up" 0 if', [0, 0, 'up', 0, 0]],
  ['now "2024-01-03" >=', [false, false, true, true, true]],
  ['now "Tuesday" "UTC" is_weekday', [false, true, false, false, false]],
  ['now "day" "America/New_York" date_part', [31, 1, 2, 3, 4]],
])('%s', (code, expected) => expect(seriesOf(code, five)).toEqual(expected));

test.each([
  ['null 1 +', null],
  ['null 1 >', null],
  ['null false and', false],
  ['null true and', null],
  ['null true or', true],
  ['null false or', null],
  ['null not', null],
  ['null 1 2 if', null],
  ['null is_missing', true],
  ['"a" "a" ==', true],
  ['"1" 1 !=', true],
  ['-7 3 mod', 2],
  ['2 10 pow', 1024],
  ['-1 sqrt', null],
  ['1.005 2 round', 1.01],
  ['-2.5 0 round', -3],
  ['3 4 min 5 max neg abs', 5],
  ['1 exp ln 1.5 floor + 1.5 ceil +', 4],
  ['"2024-01-31" 1 "months" add_time', '2024-02-29T00:00:00.000Z'],
  ['"2024-07-01T13:30Z" "America/New_York" time_of_day', 9.5],
  ['"2024-03-10T07:30Z" "America/New_York" time_of_day', 3.5],
  ['"2024-01-02T14:30Z" "09:30" "16:00" "America/New_York" time_between', true],
  ['"2024-01-02T21:00Z" "09:30" "16:00" "America/New_York" time_between', false],
  ['"2024-01-02T20:00Z" "DD/MM/YYYY HH:mm" "Asia/Kolkata" format_time', '03/01/2024 01:30'],
  ['"2024-02-30" parse_time', null],
  ['"2024-01-01" "2024-01-15" "weeks" time_since', 2],
  ['"a" 1 concat upper', 'A1'],
  ['"Hello" "ELL" text_contains', true],
  ['"a.b.c" "." "$&" replace', 'a$&b$&c'],
  ['"A,📈" lower "," split -1 item text_length', 1],
  ['" 12.5" to_number', 12.5],
  ['"12 apples" to_number', null],
  ['1 4 range 5 append list_sum', 15],
  ['[1,[2]] [2] list_contains', true],
  ['{} "__proto__" 1 set keys', ['__proto__']],
  ['{} "constructor" get', null],
  ['"{\\"a\\":[7]}" parse_json "a" get to_json', '[7]'],
  [`"${'a'.repeat(5000)}!" "^(a+)+$" matches`, false],
])('%#: the value is right', (code, expected) => expect(evaluate(code, five).at(4)).toEqual(expected));

test('"at least" counts a missing condition as not true', () => {
  const args = {
    Count: { value: 2 },
    Condition1: { value: true },
    Condition2: { value: null },
    Condition3: parseCode('"X" close 2 >', language),
  };
  expect(seriesOf(toCode({ token: ' at_least', args }, language), five)).toEqual([
    false,
    false,
    true,
    false,
    false,
  ]);
});

describe('other bars show only once they have finished', () => {
  const closes = Array.from({ length: 15 }, (_, bar) => bar + 1);
  test('a longer timeframe', () => {
    // Until its first Saturday, nothing says that this market trades on weekends.
    expect(seriesOf('"X" close "week" timeframe', marketOf(closes))).toEqual([
      ...[null, null, null, null, 5, 5],
      ...Array(7).fill(7),
      14,
      14,
    ]);
    expect(seriesOf('"X" volume "week" timeframe', marketOf(closes)).at(-1)).toBe(7000);
  });
  test('a daily symbol, seen from hourly bars', () => {
    const market = {
      prices: { X: barsOf([1, 1, 1, 1], HOUR, START + DAY + 10 * HOUR), Y: barsOf([5, 6, 7]) },
    };
    expect(seriesOf('"Y" close', market)).toEqual([5, 5, 5, 5]);
    expect(seriesOf('"Y" now price', market)).toEqual([5, 5, 5, 5]);
  });
  test('av_rsi counts days on intraday bars', () => {
    const days = [10, 12, 11, 14];
    const market = marketOf(
      days.flatMap((close) => [99, close]),
      12 * HOUR,
    );
    // Gains average 1 and losses 0.5; then 2 and 0.25.
    expectClose(seriesOf('2 "X" av_rsi', market), [null, null, null, null, null, 200 / 3, 200 / 3, 800 / 9]);
  });
});

test('a feed item exists only from its own time on', () => {
  const market = {
    ...five,
    feeds: {
      news: feedOf([
        [3, 'Rates CUT'],
        [1.5, 'Earnings'],
        [1, 'cut expected'],
      ]),
    },
  };
  expect(seriesOf('"News" feed length', market)).toEqual([0, 1, 2, 3, 3]);
  expect(seriesOf('"news" feed 2 feed_count', market)).toEqual([0, 1, 2, 2, 1]);
  expect(seriesOf('"news" feed "cut" feed_filter latest_headline', market)).toEqual([
    null,
    'cut expected',
    'cut expected',
    'Rates CUT',
    'Rates CUT',
  ]);
});

test('log passes its value on and records it', () => {
  const { series, logs } = evaluate('"X" close "warning" "c" log 1 +', five).toJSON();
  expect(series).toEqual([2, 3, 4, 3, 3]);
  expect(logs[2]).toEqual({ time: '2024-01-03T00:00:00.000Z', level: 'warning', message: 'c', value: 3 });
  expect(backtest({ buy: 'in_position "info" "held" log not' }, five).logs.map(({ value }) => value)).toEqual(
    [false, true, true, true, true],
  );
});

test('a repeated sub-expression is computed once', () => {
  const run = jest.spyOn(BUILT_INS.get('sma'), 'run');
  const evaluator = new Evaluator(five);
  [evaluator.add('"X" close 2 sma "X" close 2 sma +'), evaluator.add('"X" close 2 sma 1 >')].forEach(
    (expression) => evaluator.seriesOf(expression),
  );
  expect(run).toHaveBeenCalledTimes(1);
  run.mockRestore();
});

test.each([
  ['"MSFT" close', 'Symbol', /no prices for "MSFT". Loaded: X/],
  [
    '"X" close 0 sma 1 >',
    'A.Period',
    /^Period of "SMA" \(sma\) must be a whole number of at least 1, but it is 0/,
  ],
  ['"X" close 2.5 rsi', 'Period', /whole number/],
  ['"X" close "X" close sma', 'Period', /same on every bar/],
  ['"X" close -1 bars_ago', 'Bars', /at least 0/],
  ['"X" close 20 sma 3 ema 1 >', 'A', /needs 22 bars of history, but X has 5/],
  ['"X" close 1e15 sma', '', /needs 1,000,000,000,000,000 bars/],
  ['"X" close 3 sma "week" timeframe', '', /needs 3 bars of history, but X by week has 1/],
  ['"X" close "hour" timeframe', '', /longer than the timeframe/],
  ['"12" 1 +', 'A', /must be a number, but it is "12"/],
  ['"TECHNOLOGY" gnews_topic', '', /not loaded.*--feed TECHNOLOGY=FILE/],
  ['now "Mars/Base" time_of_day', 'Zone', /no time zone/],
  ['"a" "(a)\\\\1" matches', '', /Backreferences/],
  ['1 1e12 range', '', /100,000 items/],
  [`"aaaaaaaaaa"${' "a" "aaaaaaaaaa" replace'.repeat(12)}`, expect.any(String), /1,000,000 characters/],
  ['equity', '', /only in a backtest/],
])('%s is refused at its block', (code, path, message) => {
  expect(errorOf(() => evaluate(code, five))).toMatchObject({
    name: 'StrategyError',
    path,
    message: expect.stringMatching(message),
  });
});

test('many large lists are stopped', () => {
  const market = marketOf(Array.from({ length: 5000 }, (_, bar) => 90_000 + bar));
  expect(() => evaluate('1 "X" close range length', market)).toThrow('was stopped');
});

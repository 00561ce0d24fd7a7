import { readFileSync } from 'node:fs';
import { checkStrategy } from '../../language';
import { backtest } from '../../src/engine';
import { explain } from '../../src/engine/backtest/study';
import { builtInLanguage } from '../../src/engine/library';
import { errorOf } from '../support/cases';
import { barsOf, DAY, expectClose, marketOf, randomRows, START } from '../support/markets';
import { on, run } from '../support/trading';

/** Each fill as "bar shares@price reason". */
const fillsOf = ({ fills }) =>
  fills.map(({ bar, shares, price, reason }) => `${bar} ${shares}@${+price.toFixed(6)} ${reason}`);
const ONE = { size_shares: '1' };

test.each(JSON.parse(readFileSync('test/fixtures/v1/backtests.json', 'utf8')))(
  'strategy $seed keeps the trades that version 1 gave',
  ({ seed, step, strategy, settings, finalEquity, exits }) => {
    const result = backtest(strategy, marketOf(randomRows(200, seed), step), settings);
    expect(result.trades.map(({ exitBar }) => exitBar).join()).toBe(exits);
    expectClose(result.finalEquity, finalEquity);
  },
);

test.each([
  [{ size_equity: '50' }, {}, 25],
  [{ size_money: '130' }, {}, 6],
  [{ size_shares: '7.9' }, {}, 7],
  [{ size_risk: '2', stop_distance: '4', stop_percent: '10' }, {}, 10],
  [{ size_risk: '2', sell_below: '15' }, {}, 4],
  [{ size_equity: '300' }, {}, 50],
  [{ size_equity: '300' }, { leverage: 2 }, 100],
  [{ size: '300' }, {}, 150],
  [{ size: '300' }, { leverage: 2 }, 100],
  [{}, { feePerOrder: 30, feePerShare: 5 }, 38],
  [{}, { multiplier: { x: 10 } }, 5],
])('%j with %j buys %d shares at 20', (rules, settings, shares) =>
  expect(run({ buy: on(0), ...rules }, [21, 20], settings).openTrade.shares).toBe(shares),
);

describe.each([
  [
    'a stop from the fill is live on the entry bar',
    { stop_percent: '10' },
    [[90, 95, 81, 90]],
    ['1 1@90', '1 -1@81'],
  ],
  [
    'the nearest stop counts',
    { stop_distance: '20', sell_below: '95' },
    [[100, 100, 70, 70]],
    ['1 1@100', '1 -1@95'],
  ],
  ['a limit fills at a touch', { buy_limit: '95' }, [[99, 99, 95, 97]], ['1 1@95']],
  ['a limit fills at the open in a gap', { buy_limit: '95' }, [[90, 99, 90, 97]], ['1 1@90']],
  ['an order rests one bar', { buy_limit: '95' }, [99, 90], []],
  ['or as long as it is told', { buy_stop: '105', order_bars: '2' }, [99, [100, 110, 100, 100]], ['2 1@105']],
  ['an exit signal cancels it', { buy_stop: '105', order_bars: '2', sell: on(1) }, [99, 110], []],
  [
    'past the open, a touched stop counts',
    { buy_stop: '105', stop_distance: '4' },
    [[100, 110, 100, 110]],
    ['1 1@105', '1 -1@101'],
  ],
  [
    'and a target after a stop order',
    { buy_stop: '105', target_distance: '4' },
    [[100, 110, 100, 100]],
    ['1 1@105', '1 -1@109'],
  ],
  ['but not after a limit', { buy_limit: '95', target_distance: '4' }, [[100, 110, 95, 96]], ['1 1@95']],
  [
    'unless the bar closes beyond it',
    { buy_limit: '95', target_distance: '4' },
    [[100, 110, 95, 99]],
    ['1 1@95', '1 -1@99'],
  ],
])('%s', (_, rules, rows, expected) => {
  const brief = (result) => fillsOf(result).map((fill) => fill.replace(/ \w+$/, ''));

  test('when long', () =>
    expect(brief(run({ buy: on(0), ...ONE, ...rules }, [100, ...rows]))).toEqual(expected));

  if (rules.stop_percent) return;
  test('when short', () => {
    const names = {
      sell_below: 'cover_above',
      buy_limit: 'short_limit',
      buy_stop: 'short_stop',
      sell: 'cover',
    };
    const mirrored = Object.entries(rules).map(([name, code]) => [
      names[name] ?? name,
      /_(below|limit|stop)$/.test(name) ? `200 ${code} -` : code,
    ]);
    const bars = rows.map((row) =>
      Array.isArray(row) ? [row[0], row[2], row[1], row[3]].map((price) => 200 - price) : 200 - row,
    );
    const fills = expected.map((fill) =>
      fill.replace(/(\S+)@(\d+)/, (all, shares, price) => `${-shares}@${200 - price}`),
    );
    expect(brief(run({ short: on(0), ...ONE, ...Object.fromEntries(mirrored) }, [100, ...bars]))).toEqual(
      fills,
    );
  });
});

test('of two resting orders the nearer fills and cancels the other; a fill against a position closes it first', () => {
  const rules = { buy: on(0), short: on(0, 1), buy_stop: '103', short_stop: '95', order_bars: '5', ...ONE };
  const result = run(rules, [100, [100, 110, 90, 100], [100, 100, 90, 90]]);
  expect(fillsOf(result)).toEqual(['1 1@103 buy', '2 -1@95 reversal', '2 -1@95 short']);
  expect(result.cancelled).toMatchObject([{ side: 'short', reason: expect.stringMatching(/other side/) }]);
});

test('a stop that lies nearer than a limit order is reached first', () => {
  const rules = {
    buy: on(0, 1),
    buy_limit: 'this_symbol close 10 -',
    max_entries: '2',
    stop_distance: '5',
    ...ONE,
  };
  expect(fillsOf(run(rules, [110, 100, [100, 100, 88, 88]]))).toEqual([
    '1 1@100 buy',
    '2 -1@95 stop_distance',
    '2 1@90 buy',
  ]);
});

test('a limit has no slippage, and a stop order has', () => {
  const priceOf = (rule) =>
    run({ buy: on(0), [rule]: '100' }, [100, 100], { slippage: 0.01 }).openTrade.entryPrice;
  expect([priceOf('buy_limit'), priceOf('buy_stop')]).toEqual([100, 101]);
});

test('exits take the oldest lots first, and each part is a trade with its share of the fees', () => {
  const rules = { buy: on(0, 1, 2), sell: on(3), max_entries: '2', size_shares: '10', exit_size: '75' };
  const { trades, openTrades, fills } = run(rules, [1, 10, 20, 30, 40], { feePerOrder: 6 });
  expect(trades).toMatchObject([
    { symbol: 'X', shares: 10, entryPrice: 10, fees: 10, profit: 290 },
    { shares: 5, entryPrice: 20, fees: 5, profit: 95 },
  ]);
  expect([openTrades, fills.length]).toMatchObject([[{ shares: 5, fees: 3, profit: 97 }], 3]);
});

test('a target closes its share of a lot once', () =>
  expect(
    fillsOf(run({ buy: on(0), size_shares: '5', target_percent: '10', target_size: '50' }, [10, 10, 12, 13])),
  ).toEqual(['1 5@10 buy', '2 -2@12 target_percent']));

test('a multiplier scales profits, and interest is paid on borrowed money', () => {
  expect(run({ buy: on(0), ...ONE }, [10, 10, 12], { multiplier: 50 }).finalEquity).toBe(1100);
  const { interest, finalEquity } = run({ buy: on(0), size: '200' }, [10, 10, 10], { interest: 0.365 });
  expectClose([interest, finalEquity], [1, 999]);
});

test.each([
  // 200 shares and 1,000 borrowed: 200p − 1000 = 0.2 × 200p.
  ['buy', [10, 10, 5, 9], '2 -200@6.25 margin_call'],
  ['buy', 6, '2 -200@6 margin_call'],
  // 3,000 in cash: 3000 − 200p = 0.2 × 200p.
  ['short', [10, 14, 10, 10], '2 200@12.5 margin_call'],
])('a margin call closes a %s at the price of the breach', (rule, row, fill) =>
  expect(
    fillsOf(
      run({ [rule]: on(0), size_equity: '200' }, [10, 10, row], { leverage: 2, maintenanceMargin: 0.2 }),
    )[1],
  ).toBe(fill),
);

test('a stop that comes first spares the margin call', () => {
  const result = run({ buy: on(0), size_equity: '200', sell_below: '8' }, [10, 10, [10, 10, 5, 9]], {
    leverage: 2,
    maintenanceMargin: 0.2,
  });
  expect([fillsOf(result)[1], result.notes.join()]).toEqual([
    '2 -200@8 sell_below',
    expect.not.stringMatching(/margin call closed/),
  ]);
});

test.each([
  [{ buy: 'true', size: '1', size_money: '1' }, /\(size\) and .*\(size_money\) contradict/],
  [{ buy: 'true', weight: '1' }, /\(buy\) and .*\(weight\) contradict/],
  [{ buy: 'true', buy_limit: '1', buy_stop: '1' }, /\(buy_limit\) and .*\(buy_stop\)/],
  [{ buy: 'true', size_risk: '1' }, /\(size_risk\) needs .*\(stop_percent\)/],
  [{ buy: 'true', rebalance: 'true' }, /\(rebalance\) needs .*\(weight\)/],
])('%j is an error that names both rules, in a check and in a run', (strategy, message) => {
  expect(errorOf(() => run(strategy, [1, 2])).message).toMatch(message);
  expect(checkStrategy(strategy, builtInLanguage())[0]).toMatchObject({
    severity: 'error',
    message: expect.stringMatching(message),
  });
});

describe('a universe', () => {
  const prices = { C: barsOf([30, 30, 30, 30]), B: barsOf([20, 20, 20, 20]), A: barsOf([10, 10, 10, 10]) };
  const named = ({ fills }) => fills.map(({ symbol, bar, shares }) => `${bar} ${symbol} ${shares}`);
  const trade = (strategy, market = prices) =>
    backtest(strategy, { prices: market }, { cash: 600, universe: 'all' });

  test('gives each symbol an equal part, and says that it flatters', () => {
    const result = trade({ buy: on(0) });
    expect([named(result), result.notes.join()]).toEqual([
      ['1 A 20', '1 B 10', '1 C 6'],
      expect.stringMatching(/flatters the past/),
    ]);
  });

  test('gives slots by score, and an exit signal frees one at that close', () => {
    const rules = {
      buy: 'true',
      sell: `in_position this_symbol "C" == and`,
      max_positions: '2',
      score: 'this_symbol close',
    };
    const result = trade(rules);
    expect(named(result)).toEqual(['1 C 10', '1 B 15', '2 C -10', '2 A 30']);
    const job = { rules, settings: { cash: 600, universe: 'all' }, shown: 'A' };
    expect(explain(job, { prices }, 0, []).outcomes).toEqual([
      'The buy signal did not trade: there was no free slot.',
    ]);
  });

  test('reduces weights before it adds to any', () => {
    const weight = `${on(0)} this_symbol "C" == 100 0 if this_symbol "A" == -50 25 if if`;
    expect(named(trade({ weight, rebalance: on(0, 1) }))).toEqual(['1 C 20', '2 C -15', '2 A -30', '2 B 7']);
  });

  test('lets orders wait for a symbol without a bar, and closes one whose file ends', () => {
    const B = { ...barsOf([20, 25]), time: Float64Array.of(START, START + 2 * DAY) };
    const result = trade({ buy: on(0) }, { A: prices.A, B });
    expect(result.trades).toMatchObject([
      { symbol: 'B', entryBar: 1, entryPrice: 25, exitReason: 'file_end' },
    ]);
    expect([result.bySymbol.B.tradeCount, result.notes.join()]).toEqual([
      1,
      expect.stringMatching(/files ended.*: B/),
    ]);
  });
});

test.each([
  [{ buy_limit: '1' }, /never touched/],
  [{ size_shares: '1000', max_entries: '2' }, /no free money/],
  [{}, /already had all its entries/],
])('with %j, "Why?" says why a signal did not trade', (rules, reason) => {
  const job = { rules: { buy: 'true', ...rules }, settings: { cash: 100 } };
  expect(explain(job, marketOf([10, 10, 10, 10]), 1, []).outcomes.join()).toMatch(reason);
});

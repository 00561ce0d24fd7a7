import fc from 'fast-check';
import { backtest } from '../../src/engine';
import { SEEDED } from '../support/arbitraries';
import { barsOf, DAY, expectClose, randomRows, START } from '../support/markets';

const C = 'this_symbol close';
const optional = (...choices) => fc.constantFrom(undefined, ...choices);
const oneOf = (...choices) => fc.constantFrom({}, ...choices);

const exits = fc.record({
  stop_percent: optional('3'),
  stop_distance: optional('this_symbol 5 atr'),
  target_distance: optional('2'),
  trailing_stop: optional('4'),
  max_bars: optional('7'),
  sell_below: optional(`${C} 0.97 * highest_since_entry`),
  sell_above: optional('entry_price 1.04 *'),
  cover_above: optional('this_symbol high 3 highest'),
});
const bySignal = fc.tuple(
  fc.record({
    buy: fc.constantFrom('true', `${C} 2 rising`),
    short: fc.constant(`${C} 2 falling`),
    max_entries: optional('3'),
    max_positions: optional('2'),
    score: optional(`${C} 3 roc`),
  }),
  oneOf({ sell: `${C} 3 rsi 70 >`, cover: 'bars_held 4 >', exit_size: '50' }),
  oneOf({ buy_limit: `${C} 0.99 *`, order_bars: '3' }, { buy_stop: `${C} 1.01 *` }),
  oneOf({ short_limit: `${C} 1.01 *` }, { short_stop: `${C} 0.99 *` }),
  oneOf({ size: '40' }, { size_equity: '80' }, { size_money: '2000' }, { size_risk: '1', stop_loss: '5' }),
  oneOf({ target_percent: '2', target_size: '50' }),
);
const byWeight = fc.tuple(
  fc.record({
    weight: fc.constant(`${C} 3 roc universe_rank 2 <= 45 -10 if`),
    rebalance: optional('"week" is_new'),
  }),
);
const scenario = fc.record({
  seed: fc.nat(),
  strategy: fc
    .tuple(fc.oneof(bySignal, bySignal, byWeight), exits)
    .map(([parts, more]) => Object.assign({}, ...parts, more)),
  settings: fc.record({
    commission: optional(0.002),
    feePerOrder: optional(1),
    feePerShare: optional(0.01),
    fractional: fc.boolean(),
    leverage: optional(4),
    multiplier: optional(2),
    interest: optional(0.1),
    maintenanceMargin: optional(0.3),
    universe: optional('all', 'all'),
  }),
});

/** B starts late and has gaps; all have the last day. */
function pricesOf(seed, days = 120) {
  const symbol = (offset, hasBar) => {
    const kept = [...Array(days).keys()].filter((day) => hasBar(day) || day === days - 1);
    const rows = randomRows(120, seed + offset);
    return {
      ...barsOf(kept.map((day) => rows[day])),
      time: Float64Array.from(kept, (day) => START + day * DAY),
    };
  };
  return {
    A: symbol(0, () => true),
    B: symbol(1, (day) => day > 9 && day % 13 > 0),
    C: symbol(2, () => true),
  };
}

const holds = (property) => fc.assert(fc.property(scenario, property), { ...SEEDED, numRuns: 200 });
const total = (items, valueOf) => items.reduce((sum, item) => sum + valueOf(item), 0);

test('the ledger balances, by its fills and by its trades', () =>
  holds(({ seed, strategy, settings }) => {
    const prices = pricesOf(seed);
    const { fills, trades, openTrades, finalEquity, interest, fees, to } = backtest(
      strategy,
      { prices },
      settings,
    );
    const lastClose = (symbol) =>
      prices[symbol].close[prices[symbol].time.findLastIndex((time) => time <= Date.parse(to))];
    const gains = total(
      fills,
      ({ symbol, shares, price }) => shares * (lastClose(symbol) - price) * (settings.multiplier ?? 1),
    );
    const all = [...trades, ...openTrades];
    expectClose(
      [finalEquity, finalEquity, fees, total(fills, ({ shares }) => shares)],
      [
        10_000 + gains - fees - interest,
        10_000 + total(all, ({ profit }) => profit) - interest,
        total(all, (trade) => trade.fees),
        total(openTrades, ({ shares }) => shares),
      ],
      1e-8,
    );
  }));

test('no fill lies outside its bar', () =>
  holds(({ seed, strategy, settings }) => {
    const prices = pricesOf(seed);
    const isOutside = ({ symbol, bar, price }) =>
      price < prices[symbol].low[bar] || price > prices[symbol].high[bar];
    expect(backtest(strategy, { prices }, settings).fills.filter(isOutside)).toEqual([]);
  }));

test('the order of the symbols does not matter', () =>
  holds(({ seed, strategy, settings }) => {
    const { A, B, C: third } = pricesOf(seed);
    const first = backtest(strategy, { prices: { A, B, C: third } }, { ...settings, universe: 'A,B,C' });
    const second = backtest(
      strategy,
      { prices: { C: third, A, B } },
      { ...settings, universe: ['B', 'C', 'A'] },
    );
    expect(JSON.stringify(second)).toBe(JSON.stringify(first));
  }));

test('later bars change no earlier fill', () =>
  holds(({ seed, strategy, settings }) => {
    const days = 13 * (2 + (seed % 7)) + 5;
    const [whole, part] = [120, days].map(
      (count) => backtest(strategy, { prices: pricesOf(seed, count) }, settings).fills,
    );
    expect(part).toEqual(whole.filter(({ time }) => Date.parse(time) < START + days * DAY));
  }));

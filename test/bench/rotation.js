const { backtest } = require('../../dist/engine.cjs');
const { printRow, raceApart } = require('./measure');

const LOOKBACK = 126;
const HELD = 10;
const CASH = 1e7;
const ROTATION = {
  rebalance: '"month" is_new',
  weight: `this_symbol close ${LOOKBACK} roc universe_rank ${HELD} <= ${100 / HELD} 0 if`,
};

/** Seeded walks on the same days. Each symbol has its own copy of the times, as when read from files. */
function randomMarket(symbols, days) {
  let seed = 1;
  const random = () => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    return seed / 2 ** 32;
  };
  const entries = Array.from({ length: symbols }, (_, index) => {
    let price = 100;
    const time = Float64Array.from({ length: days }, (_, day) => Date.UTC(1980, 0, 1 + day));
    const close = time.map(() => (price *= 1 + (random() - 0.5) * 0.03));
    const open = close.map((value, day) => close[day - 1] ?? value);
    return [
      `S${String(index).padStart(4, '0')}`,
      { time, open, high: close, low: close, close, volume: close },
    ];
  });
  return Object.fromEntries(entries);
}

/** The baseline: one loop that knows only this rotation. Like any backtester, it works out its indicator on every bar. */
function plainRotation(prices) {
  const all = Object.values(prices);
  const { time } = all[0];
  const momentum = all.map(({ close }) => {
    const rates = new Float64Array(close.length);
    for (let day = LOOKBACK; day < close.length; day++) rates[day] = close[day] / close[day - LOOKBACK] - 1;
    return rates;
  });
  const shares = new Float64Array(all.length);
  const equity = new Float64Array(time.length);
  let cash = CASH;
  let chosen;
  for (let day = 0; day < time.length; day++) {
    if (chosen) {
      const wanted = all.map(({ open }, index) =>
        chosen.has(index) ? Math.floor(equity[day - 1] / HELD / open[day]) : 0,
      );
      for (const direction of [-1, 1]) {
        all.forEach(({ open }, index) => {
          if (Math.sign(wanted[index] - shares[index]) !== direction) return;
          const change = Math.min(wanted[index] - shares[index], Math.floor(cash / open[day]));
          shares[index] += change;
          cash -= change * open[day];
        });
      }
      chosen = undefined;
    }
    equity[day] = cash;
    for (let index = 0; index < all.length; index++) equity[day] += shares[index] * all[index].close[day];
    if (day < LOOKBACK || new Date(time[day]).getUTCDate() !== 1) continue;
    chosen = new Set([...all.keys()].sort((a, b) => momentum[b][day] - momentum[a][day]).slice(0, HELD));
  }
  return equity.at(-1);
}

async function rotation() {
  const ours = (prices) => () => backtest(ROTATION, { prices }, { cash: CASH, universe: 'all' }).finalEquity;
  const prices = randomMarket(500, 1260);
  const works = [ours(prices), () => plainRotation(prices)];
  const [result, expected] = works.map((work) => work());
  if (Math.abs(result / expected - 1) > 1e-9)
    throw new Error(`The rotation ends at ${result}, not ${expected}.`);
  const [time, baseline] = await raceApart(works, 11);
  printRow('Monthly top 10 of 500 symbols, 1,260 bars', time, baseline, { atMost: 3 });
  for (const [work, symbols, days] of [
    ['The same, ten times the symbols', 5000, 1260],
    ['The same, ten times the bars', 500, 12_600],
  ])
    printRow(work, ...(await raceApart([ours(randomMarket(symbols, days))], 3)), time, { atMost: 13 });
}

module.exports = { rotation };

import { withBackground } from './background';
import { mapBars, type Bars } from './bars';
import { DAY, HOUR, MINUTE, WEEK } from './time/clock';
import { zoneNamed } from './time/zones';

// Prices from a seeded random walk, for trying strategies that need many symbols or intraday bars.

const LETTERS = [...'ABCDEFGHIJ'];
const FIRST_DAY = Date.UTC(2019, 0, 7);
const DAYS = 1260;
const INTRADAY_DAYS = 60;
const BARS_IN_A_SESSION = 78;
const ZONE = 'America/New_York';

/** Draws from about a normal distribution. Plain arithmetic gives the same numbers in every browser. */
function noise(seed: number): () => number {
  let state = seed;
  const uniform = (): number => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
    return state / 2 ** 32;
  };
  return () => 2 * (uniform() + uniform() + uniform()) - 3;
}

function weekdays(count: number): number[] {
  return Array.from({ length: count }, (_, day) => FIRST_DAY + Math.floor(day / 5) * WEEK + (day % 5) * DAY);
}

function walk(draw: () => number, count: number, volatility: number, shared: number[] = []): number[] {
  let price = 100;
  let trend = 0;
  return Array.from({ length: count }, (_, bar) => {
    trend = 0.99 * trend + 0.01 * volatility * draw();
    price *= 1 + trend + volatility * draw() + (shared[bar] ?? 0);
    return price;
  });
}

function candles(times: number[], closes: number[], draw: () => number, volatility: number): Bars {
  const bars = mapBars(() => new Float64Array(times.length));
  const cents = (price: number): number => Math.round(100 * price) / 100;
  times.forEach((time, bar) => {
    const open = (closes[bar - 1] ?? closes[0]) * (1 + 0.2 * volatility * draw());
    bars.time[bar] = time;
    bars.open[bar] = cents(open);
    bars.high[bar] = cents(Math.max(open, closes[bar]) * (1 + 0.5 * volatility * Math.abs(draw())));
    bars.low[bar] = cents(Math.min(open, closes[bar]) * (1 - 0.5 * volatility * Math.abs(draw())));
    bars.close[bar] = cents(closes[bar]);
    bars.volume[bar] = Math.round(100_000 * (4 + draw()));
  });
  return withBackground(bars, { isMadeUp: true, zone: ZONE });
}

/** MADE-UP-A to MADE-UP-J, five years of days, of which A and B move together; and MADE-UP-5MIN, sixty sessions. */
export function madeUpMarket(): Record<string, Bars> {
  const draw = noise(7);
  const days = weekdays(DAYS);
  const tide = days.map(() => 0.0003 + 0.008 * draw());
  const closes = LETTERS.map((_, index) => walk(draw, DAYS, 0.008 + 0.001 * index, tide));
  let spread = 0;
  closes[1] = closes[0].map((close) => {
    spread = 0.92 * spread + 0.008 * draw();
    return 0.6 * close * (1 + spread);
  });
  const daily = LETTERS.map((letter, index) => [
    `MADE-UP-${letter}`,
    candles(days, closes[index], draw, 0.012),
  ]);
  const minutes = weekdays(INTRADAY_DAYS).flatMap((day) => {
    const opening = zoneNamed(ZONE).fromLocal(day + 9.5 * HOUR);
    return Array.from({ length: BARS_IN_A_SESSION }, (_, bar) => opening + bar * 5 * MINUTE);
  });
  const intraday = candles(minutes, walk(draw, minutes.length, 0.0015), draw, 0.0015);
  return { ...Object.fromEntries(daily), 'MADE-UP-5MIN': intraday };
}

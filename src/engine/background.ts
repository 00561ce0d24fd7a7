import { mapBars, type Bars } from './bars';

/** How bars lie in time, where their times alone do not say. */
export interface Timing {
  /** The market's time zone. Default UTC. */
  zone?: string;
  /** `HH:MM` in that zone, at which its day starts. Default 00:00. */
  dayStart?: string;
  /** Whether a bar's time is its start or its end. Default: the start, but see the manual for weeks and months. */
  stamps?: 'start' | 'end';
}

/** A price that a backtest must not cross in silence. */
export interface Oddity {
  time: number;
  kind: 'split' | 'jump' | 'tick';
  message: string;
}

/** All that is known of some bars beside their prices. */
export interface Background extends Timing {
  /** A file's other numeric columns, by header. */
  columns?: Record<string, Float64Array>;
  oddities?: Oddity[];
  isAdjusted?: boolean;
  isMadeUp?: boolean;
}

// Under a symbol it survives `{ ...bars }`, and stays out of the way of code that maps over the columns.
const BACKGROUND = Symbol.for('strategy-blocks.background');

export function backgroundOf(bars: Bars): Background {
  return (bars as { [BACKGROUND]?: Background })[BACKGROUND] ?? {};
}

export function withBackground(bars: Bars, more: Background): Bars {
  return { ...bars, [BACKGROUND]: { ...backgroundOf(bars), ...more } } as Bars;
}

/** The same bars, with their zone, day start or stamps stated. `readPrices` does this by itself. */
export function withTiming(bars: Bars, timing: Timing): Bars {
  return withBackground(bars, timing);
}

/** The other columns, on the given bars. */
export function pickColumns(bars: Bars, indices: ArrayLike<number>): Record<string, Float64Array> {
  const columns = Object.entries(backgroundOf(bars).columns ?? {});
  return Object.fromEntries(
    columns.map(([name, data]) => [name, Float64Array.from(indices, (bar) => data[bar])]),
  );
}

export function firstBars(bars: Bars, count: number): Bars {
  const prices = mapBars((field) => bars[field].subarray(0, count));
  return withBackground(prices, {
    ...backgroundOf(bars),
    columns: pickColumns(
      bars,
      prices.time.map((_, bar) => bar),
    ),
  });
}

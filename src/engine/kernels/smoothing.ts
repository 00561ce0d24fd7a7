import { derive, deriveEach, type Numbers } from '../series';

// A smoother starts from the mean of its first values. After a missing value it starts again.
// Each keeps its state in a small typed array, so that the hot loop can hold it in registers.

function fillSmoothed(
  x: Float64Array,
  out: Float64Array,
  state: Float64Array,
  seedBars: number,
  weight: number,
  from: number,
  to: number,
): void {
  let seen = state[0] | 0;
  let level = state[1];
  for (let bar = from; bar < to; bar++) {
    const value = x[bar];
    if (seen >= seedBars) level += (value - level) * weight;
    else level = ++seen === 1 ? value : level + (value - level) / seen;
    if (value !== value) seen = 0;
    out[bar] = seen >= seedBars ? level : NaN;
  }
  state[0] = seen;
  state[1] = level;
}

export function smoothed(series: Numbers, seedBars: number, weight: number): Numbers {
  const state = new Float64Array(2);
  return derive(
    [series],
    seedBars - 1,
    (out) => (from, to) => fillSmoothed(series.data, out, state, seedBars, weight, from, to),
  );
}

export const ema = (series: Numbers, period: number): Numbers => smoothed(series, period, 2 / (period + 1));

/** Weights fall by `centre / (centre + 1)` with each bar, over all values so far, as pandas' `ewm(centre).mean()` does. */
export function adjustedEma(series: Numbers, centre: number): Numbers {
  const keep = centre / (centre + 1);
  let total = 0;
  let weights = 0;
  return deriveEach([series], 0, (bar) => {
    const value = series.data[bar];
    total = value === value ? total * keep + value : 0;
    weights = value === value ? weights * keep + 1 : 0;
    return total / weights;
  });
}

function fillStrength(
  x: Float64Array,
  out: Float64Array,
  state: Float64Array,
  period: number,
  lossWeight: number,
  from: number,
  to: number,
): void {
  const weight = 1 / period;
  const keep = 1 - weight;
  let seen = state[0] | 0;
  let gain = state[1];
  let loss = state[2];
  let before = from ? x[from - 1] : NaN;
  for (let bar = from; bar < to; bar++) {
    const move = x[bar] - before;
    before = x[bar];
    // Without a branch, which prices would mispredict half the time.
    const up = (Math.abs(move) + move) * 0.5;
    if (move !== move) seen = gain = loss = 0;
    else if (seen >= period) {
      gain = gain * keep + up * weight;
      loss = loss * keep + (up - move) * weight;
    } else {
      seen++;
      gain += up * weight;
      loss += (up - move) * weight;
    }
    if (seen < period) out[bar] = NaN;
    else out[bar] = gain + loss === 0 ? 0 : 100 * ((gain - lossWeight * loss) / (gain + loss));
  }
  state[0] = seen;
  state[1] = gain;
  state[2] = loss;
}

function strength(series: Numbers, period: number, lossWeight: number): Numbers {
  const state = new Float64Array(3);
  return derive(
    [series],
    period,
    (out) => (from, to) => fillStrength(series.data, out, state, period, lossWeight, from, to),
  );
}

export const rsi = (series: Numbers, period: number): Numbers => strength(series, period, 0);
export const cmo = (series: Numbers, period: number): Numbers => strength(series, period, 1);

interface MacdShape {
  fast: number;
  slow: number;
  signal: number;
  /** The output is `lineWeight` × the MACD line + `signalWeight` × the signal line. */
  lineWeight: number;
  signalWeight: number;
}

function fillMacd(
  x: Float64Array,
  out: Float64Array,
  state: Float64Array,
  shape: MacdShape,
  from: number,
  to: number,
): void {
  const { fast, slow, signal, lineWeight, signalWeight } = shape;
  const fastRate = 2 / (fast + 1);
  const slowRate = 2 / (slow + 1);
  const signalRate = 2 / (signal + 1);
  const ready = slow + signal - 1;
  let seen = state[0] | 0;
  let quick = state[1];
  let steady = state[2];
  let trigger = state[3];
  for (let bar = from; bar < to; bar++) {
    const value = x[bar];
    if (value !== value) seen = quick = steady = trigger = 0;
    else if (seen >= ready) {
      quick += (value - quick) * fastRate;
      steady += (value - steady) * slowRate;
      trigger += (quick - steady - trigger) * signalRate;
    } else {
      // Both averages have their first value on the slow one's first bar.
      if (++seen > slow - fast)
        quick += (value - quick) * (seen > slow ? fastRate : 1 / (seen - slow + fast));
      steady += (value - steady) * (seen > slow ? slowRate : 1 / seen);
      if (seen >= slow) trigger += (quick - steady - trigger) / (seen - slow + 1);
    }
    out[bar] = seen >= ready ? lineWeight * (quick - steady) + signalWeight * trigger : NaN;
  }
  state[0] = seen;
  state[1] = quick;
  state[2] = steady;
  state[3] = trigger;
}

/** As in TA-Lib, the shorter period is the fast one, whichever comes first. */
export function macd(series: Numbers, given: MacdShape): Numbers {
  const shape = { ...given, fast: Math.min(given.fast, given.slow), slow: Math.max(given.fast, given.slow) };
  const state = new Float64Array(4);
  return derive(
    [series],
    shape.slow + shape.signal - 2,
    (out) => (from, to) => fillMacd(series.data, out, state, shape, from, to),
  );
}

/** Follows the series at a rate that differs by bar, starting from the value before the first rate. */
export function adaptive(series: Numbers, rate: Numbers): Numbers {
  let level = NaN;
  return deriveEach([series, rate], 0, (bar) => {
    if (level !== level) level = series.data[bar - 1];
    return (level += (series.data[bar] - level) * rate.data[bar]);
  });
}

/** Folds the values so far into one. A missing value is passed over, and gives a missing result. */
export function running(series: Numbers, fold: (total: number, value: number) => number): Numbers {
  let total = NaN;
  return deriveEach([series], 0, (bar) => {
    const value = series.data[bar];
    return value !== value ? NaN : (total = total !== total ? value : fold(total, value));
  });
}

/** A running total that carries its rounding error along (Neumaier), so that it does not drift. */
export function cumulative(series: Numbers, restartsOn?: (bar: number) => boolean): Numbers {
  let total = 0;
  let lost = 0;
  return deriveEach([series], 0, (bar) => {
    if (restartsOn?.(bar)) total = lost = 0;
    const value = series.data[bar];
    if (value !== value) return NaN;
    const next = total + value;
    lost += Math.abs(total) >= Math.abs(value) ? total - next + value : value - next + total;
    total = next;
    return total + lost;
  });
}

import type { Bars } from '../bars';
import { derive, deriveEach, numbers, type Numbers } from '../series';
import { combine, ratioOrZero, subtract } from './pointwise';
import { highest, lowest } from './windows';

/** Bars as series. Prices are never missing; volume may be. */
export type Candles = Record<keyof Bars, Numbers>;

export function candlesOf(bars: Bars): Candles {
  const { time, open, high, low, close, volume } = bars;
  return {
    time: numbers(time, 'time'),
    open: numbers(open),
    high: numbers(high),
    low: numbers(low),
    close: numbers(close),
    volume: numbers(volume),
  };
}

export const medianPrice = ({ high, low }: Candles): Numbers => combine([high, low], (h, l) => (h + l) / 2);
export const typicalPrice = ({ high, low, close }: Candles): Numbers =>
  combine([high, low, close], (h, l, c) => (h + l + c) / 3);
export const averagePrice = ({ open, high, low, close }: Candles): Numbers =>
  combine([high, low, close, open], (h, l, c, o) => (h + l + c + o) / 4);

function fillAverageRange(
  high: Float64Array,
  low: Float64Array,
  close: Float64Array,
  out: Float64Array,
  state: Float64Array,
  period: number,
  from: number,
  to: number,
): void {
  const weight = 1 / period;
  const keep = 1 - weight;
  let level = state[0];
  out[0] = NaN;
  for (let bar = Math.max(1, from); bar < to; bar++) {
    const before = close[bar - 1];
    const range = high[bar] - low[bar];
    // Half of each sum is the gap from the last close, or 0 without one. Branches would mispredict.
    const gapUp = low[bar] - before;
    const gapDown = before - high[bar];
    const trueRange = range + (gapUp + Math.abs(gapUp) + (gapDown + Math.abs(gapDown))) * 0.5;
    level = (bar > period ? level * keep : level) + trueRange * weight;
    out[bar] = bar >= period ? level : NaN;
  }
  state[0] = level;
}

export function atr({ high, low, close }: Candles, period: number): Numbers {
  const state = new Float64Array(1);
  return derive(
    [close],
    period,
    (out) => (from, to) => fillAverageRange(high.data, low.data, close.data, out, state, period, from, to),
  );
}

export const trueRange = (candles: Candles): Numbers => atr(candles, 1);

/** Halfway between the window's highest high and lowest low. */
export function midpoint({ high, low }: Candles, period: number): Numbers {
  return combine([highest(high, period), lowest(low, period)], (top, bottom) => (top + bottom) / 2);
}

/** Where `value` stands between the window's extremes, from 0 to 100. */
export function stochastic(value: Numbers, high: Numbers, low: Numbers, period: number): Numbers {
  const bottom = lowest(low, period);
  return ratioOrZero(subtract(value, bottom), subtract(highest(high, period), bottom), 100);
}

/** Wilder's running sum, which TA-Lib starts from one value fewer than the period. */
function wilderSum(valueOn: (bar: number) => number, like: Numbers, period: number): Numbers {
  let total = 0;
  return deriveEach([like], period, (bar) => {
    if (bar > 0) total += valueOn(bar) - (bar >= period ? total / period : 0);
    return bar >= period ? total : NaN;
  });
}

/** +DI for sign 1, −DI for sign -1. */
export function directionalIndicator(candles: Candles, period: number, sign: number): Numbers {
  const high = candles.high.data;
  const low = candles.low.data;
  const ranges = trueRange(candles).data;
  const movement = (bar: number): number => {
    const up = high[bar] - high[bar - 1];
    const down = low[bar - 1] - low[bar];
    const [ours, theirs] = sign > 0 ? [up, down] : [down, up];
    return ours > 0 && ours > theirs ? ours : 0;
  };
  return ratioOrZero(
    wilderSum(movement, candles.close, period),
    wilderSum((bar) => ranges[bar], candles.close, period),
    100,
  );
}

export function adx(candles: Candles, period: number): Numbers {
  const [plus, minus] = [1, -1].map((sign) => directionalIndicator(candles, period, sign).data);
  const first = 2 * period - 1;
  let level = 0;
  return deriveEach([candles.close], first, (bar) => {
    const total = plus[bar] + minus[bar];
    // A bar with no direction at all leaves the level as it was.
    if (total > 0)
      level += ((100 * Math.abs(plus[bar] - minus[bar])) / total - (bar > first ? level : 0)) / period;
    return bar >= first ? level : NaN;
  });
}

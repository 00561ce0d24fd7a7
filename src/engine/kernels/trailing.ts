import { deriveEach, type Numbers } from '../series';
import { atr, averagePrice, medianPrice, type Candles } from './ranges';

/** Wilder's parabolic stop and reverse. Prices are mirrored while short, so one set of rules serves both ways. */
export function parabolicSar(
  { high, low }: Candles,
  step: number,
  maximum: number,
  bars: 'this' | 'next' = 'this',
): Numbers {
  const firstRate = Math.min(step, maximum);
  const fall = low.data[0] - low.data[1];
  let sign = fall > 0 && fall > high.data[1] - high.data[0] ? -1 : 1;
  const best = (bar: number): number => (sign > 0 ? high.data[bar] : -low.data[bar]);
  const worst = (bar: number): number => (sign > 0 ? low.data[bar] : -high.data[bar]);
  let stop = worst(0);
  let extreme = best(1);
  let rate = firstRate;

  return deriveEach([high], 1, (bar) => {
    if (bar === 0) return NaN;
    const before = Math.max(1, bar - 1);
    if (worst(bar) <= stop) {
      stop = -Math.max(extreme, best(before), best(bar));
      sign = -sign;
      extreme = best(bar);
      rate = firstRate;
    } else if (best(bar) > extreme) {
      extreme = best(bar);
      rate = Math.min(rate + firstRate, maximum);
    }
    const shown = sign * stop;
    stop = Math.min(stop + rate * (extreme - stop), worst(before), worst(bar));
    return bars === 'this' ? shown : sign * stop;
  });
}

/** The band that trails the price: below it in an uptrend, above it in a downtrend. It starts above. */
export function supertrend(candles: Candles, period: number, multiple: number): Numbers {
  const range = atr(candles, period);
  const middle = medianPrice(candles).data;
  const close = candles.close.data;
  let upper = Infinity;
  let lower = -Infinity;
  let isUp = false;
  return deriveEach([range], 0, (bar) => {
    const reach = multiple * range.data[bar];
    if (reach !== reach) return NaN;
    if (middle[bar] + reach < upper || close[bar - 1] > upper) upper = middle[bar] + reach;
    if (middle[bar] - reach > lower || close[bar - 1] < lower) lower = middle[bar] - reach;
    if (bar > period) isUp = isUp ? close[bar] >= lower : close[bar] > upper;
    return isUp ? lower : upper;
  });
}

export function heikinAshi(candles: Candles, part: 'open' | 'high' | 'low' | 'close'): Numbers {
  const close = averagePrice(candles);
  if (part === 'close') return close;
  let open = (candles.open.data[0] + candles.close.data[0]) / 2;
  return deriveEach([close], 0, (bar) => {
    if (bar > 0) open = (open + close.data[bar - 1]) / 2;
    return part === 'open'
      ? open
      : (part === 'high' ? Math.max : Math.min)(candles[part].data[bar], open, close.data[bar]);
  });
}

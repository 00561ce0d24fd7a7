import { derive, type Numbers } from '../series';
import { add, barNumbers, change, combine, multiply, subtract } from './pointwise';
import { adaptive, ema } from './smoothing';
import { covariance, sma, sum } from './windows';

function withTime(series: Numbers, period: number): Numbers {
  return covariance(series, barNumbers(series.data.length), period);
}

/** Linear weights are the plain mean, shifted by how the values move with time. */
export function wma(series: Numbers, period: number): Numbers {
  return add(sma(series, period), multiply(withTime(series, period), 2 / (period + 1)));
}

export function slope(series: Numbers, period: number): Numbers {
  return multiply(withTime(series, period), 12 / (period * period - 1));
}

export function regression(series: Numbers, period: number): Numbers {
  return add(sma(series, period), multiply(slope(series, period), (period - 1) / 2));
}

export function dema(series: Numbers, period: number): Numbers {
  const once = ema(series, period);
  return subtract(multiply(once, 2), ema(once, period));
}

export function tema(series: Numbers, period: number): Numbers {
  const once = ema(series, period);
  const twice = ema(once, period);
  return add(multiply(subtract(once, twice), 3), ema(twice, period));
}

export function trima(series: Numbers, period: number): Numbers {
  return sma(sma(series, Math.ceil(period / 2)), Math.floor(period / 2) + 1);
}

export function hull(series: Numbers, period: number): Numbers {
  const lead = subtract(multiply(wma(series, Math.floor(period / 2)), 2), wma(series, period));
  return wma(lead, Math.floor(Math.sqrt(period)));
}

export function kama(series: Numbers, period: number): Numbers {
  const fastest = 2 / 3;
  const slowest = 2 / 31;
  const path = sum(combine([change(series, 1)], Math.abs), period);
  const rate = combine([change(series, period), path], (net, travelled) => {
    const efficiency = travelled === 0 ? 1 : Math.min(1, Math.abs(net) / travelled);
    return (efficiency * (fastest - slowest) + slowest) ** 2;
  });
  return adaptive(series, rate);
}

function fillRates(x: Float64Array, out: Float64Array, period: number, from: number, to: number): void {
  for (let bar = from; bar < to; bar++) {
    const before = bar >= period ? x[bar - period] : NaN;
    const move = x[bar] - before;
    const rate = before === 0 ? 0 * Math.abs(move) : (100 * move) / before;
    out[bar] = rate - rate === 0 ? rate : NaN;
  }
}

export function rateOfChange(series: Numbers, period: number): Numbers {
  return derive([series], period, (out) => (from, to) => fillRates(series.data, out, period, from, to));
}

import { countUpTo } from '../bars';
import { deriveEach, type Numbers } from '../series';

/** Bars since the highest (sign 1) or lowest (sign -1) value of the window. The latest tie wins. */
export function barsSinceExtreme(series: Numbers, period: number, sign: number): Numbers {
  const x = series.data;
  // Bars that may yet be the extreme, best first.
  const queue = new Int32Array(x.length);
  let front = 0;
  let back = 0;
  let run = 0;
  return deriveEach([series], period - 1, (bar) => {
    if (x[bar] !== x[bar]) {
      front = back = run = 0;
      return NaN;
    }
    while (back > front && sign * x[queue[back - 1]] <= sign * x[bar]) back--;
    queue[back++] = bar;
    if (queue[front] <= bar - period) front++;
    return ++run < period ? NaN : bar - queue[front];
  });
}

/** The share, in percent, of the previous `period` values that are at or below the current one. */
export function percentRank(series: Numbers, period: number): Numbers {
  const x = series.data;
  const sorted = new Float64Array(Math.min(period, x.length) + 1).fill(Infinity);
  let size = 0;
  return deriveEach([series], period, (bar) => {
    if (x[bar] !== x[bar]) {
      sorted.fill(Infinity, 0, size);
      size = 0;
      return NaN;
    }
    const place = countUpTo(sorted, x[bar]);
    sorted.copyWithin(place + 1, place, size++);
    sorted[place] = x[bar];
    if (size <= period) return NaN;
    const oldest = countUpTo(sorted, x[bar - period]) - 1;
    sorted.copyWithin(oldest, oldest + 1, size--);
    sorted[size] = Infinity;
    return (100 * place) / period;
  });
}

/** The mean distance from the window's mean. No running form exists, so the cost grows with the period. */
export function meanDeviation(series: Numbers, mean: Numbers, period: number): Numbers {
  return deriveEach([series, mean], 0, (bar) => {
    const centre = mean.data[bar];
    if (centre !== centre) return NaN;
    let total = 0;
    for (let back = 0; back < period; back++) total += Math.abs(series.data[bar - back] - centre);
    return total / period;
  });
}

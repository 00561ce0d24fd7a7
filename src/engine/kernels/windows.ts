import { derive, type Numbers } from '../series';

// These kernels cut the bars into blocks of one period. A window is then the tail of one block and the head of the
// next, so nothing is ever subtracted from a running total: errors cannot build up, a missing value leaves with its
// window, and the cost does not depend on the period. Deviations are taken from the block's first value, which every
// such window holds, so flat prices give their exact value and no variance.

/** Fills the bars from `from` up to `to`, all in the block that starts at `start`. */
type BlockStep = (out: Float64Array, start: number, from: number, to: number) => void;

function byBlocks(inputs: Numbers[], period: number, step: BlockStep): Numbers {
  return derive(inputs, period - 1, (out) => (from, to) => {
    if (period > out.length) return void out.fill(NaN, from, to);
    for (let start = from - (from % period); start < to; start += period) {
      step(out, start, Math.max(from, start), Math.min(to, start + period));
    }
  });
}

/** Entry k is for the bars of the block before that come after its kth. The last entry holds the running head. */
function tails(series: Numbers, period: number, empty: number): Float64Array {
  const size = Math.min(period, series.data.length);
  return new Float64Array(size + 1).fill(NaN).fill(empty, size - 1);
}

function fillTotals(
  x: Float64Array,
  out: Float64Array,
  tail: Float64Array,
  period: number,
  isMean: boolean,
  start: number,
  from: number,
  to: number,
): void {
  const anchor = isMean ? x[start] : 0;
  const scale = isMean ? 1 / period : 1;
  if (from === start && start > 0) {
    for (let k = period - 1, total = 0; k > 0; k--) tail[k - 1] = total += x[start - period + k] - anchor;
  }
  let head = from === start ? 0 : tail[period];
  for (let bar = from; bar < to; bar++) {
    head += x[bar] - anchor;
    out[bar] = anchor + (tail[bar - start] + head) * scale;
  }
  tail[period] = head;
}

function totals(series: Numbers, period: number, isMean: boolean): Numbers {
  const tail = tails(series, period, 0);
  return byBlocks([series], period, (out, start, from, to) =>
    fillTotals(series.data, out, tail, period, isMean, start, from, to),
  );
}

export const sum = (series: Numbers, period: number): Numbers => totals(series, period, false);
export const sma = (series: Numbers, period: number): Numbers => totals(series, period, true);

function fillExtremes(
  x: Float64Array,
  out: Float64Array,
  tail: Float64Array,
  period: number,
  sign: number,
  start: number,
  from: number,
  to: number,
): void {
  if (from === start && start > 0) {
    for (let k = period - 1, best = -Infinity; k > 0; k--)
      tail[k - 1] = best = Math.max(best, sign * x[start - period + k]);
  }
  let head = from === start ? -Infinity : tail[period];
  for (let bar = from; bar < to; bar++) {
    head = Math.max(head, sign * x[bar]);
    out[bar] = sign * Math.max(head, tail[bar - start]);
  }
  tail[period] = head;
}

function extremes(series: Numbers, period: number, sign: number): Numbers {
  const tail = tails(series, period, -Infinity);
  return byBlocks([series], period, (out, start, from, to) =>
    fillExtremes(series.data, out, tail, period, sign, start, from, to),
  );
}

export const highest = (series: Numbers, period: number): Numbers => extremes(series, period, 1);
export const lowest = (series: Numbers, period: number): Numbers => extremes(series, period, -1);

interface BandState {
  x: Float64Array;
  sums: Float64Array;
  squares: Float64Array;
  period: number;
  meanWeight: number;
  deviations: number;
}

function fillBand(
  { x, sums, squares, period, meanWeight, deviations }: BandState,
  out: Float64Array,
  start: number,
  from: number,
  to: number,
): void {
  const anchor = x[start];
  const scale = 1 / period;
  if (from === start && start > 0) {
    for (let k = period - 1, total = 0, square = 0; k > 0; k--) {
      const deviation = x[start - period + k] - anchor;
      sums[k - 1] = total += deviation;
      squares[k - 1] = square += deviation * deviation;
    }
  }
  let head = from === start ? 0 : sums[period];
  let headSquares = from === start ? 0 : squares[period];
  for (let bar = from; bar < to; bar++) {
    const deviation = x[bar] - anchor;
    head += deviation;
    headSquares += deviation * deviation;
    const shift = (sums[bar - start] + head) * scale;
    const variance = (squares[bar - start] + headSquares) * scale - shift * shift;
    out[bar] = meanWeight * (anchor + shift) + deviations * Math.sqrt(Math.abs(variance));
  }
  sums[period] = head;
  squares[period] = headSquares;
}

/** `meanWeight` × the mean, plus so many population standard deviations. */
export function band(series: Numbers, period: number, meanWeight: number, deviations: number): Numbers {
  const state = {
    x: series.data,
    sums: tails(series, period, 0),
    squares: tails(series, period, 0),
    period,
    meanWeight,
    deviations,
  };
  return byBlocks([series], period, (out, start, from, to) => fillBand(state, out, start, from, to));
}

export const stdev = (series: Numbers, period: number): Numbers => band(series, period, 0, 1);

/** The population form. */
export function covariance(first: Numbers, second: Numbers, period: number): Numbers {
  const x = first.data;
  const y = second.data;
  const [xs, ys, products] = [0, 0, 0].map(() => tails(first, period, 0));
  return byBlocks([first, second], period, (out, start, from, to) => {
    const accumulate = (bar: number, source: number, target: number): void => {
      const dx = x[bar] - x[start];
      const dy = y[bar] - y[start];
      xs[target] = xs[source] + dx;
      ys[target] = ys[source] + dy;
      products[target] = products[source] + dx * dy;
    };
    if (from === start) xs[period] = ys[period] = products[period] = 0;
    if (from === start && start > 0)
      for (let k = period - 1; k > 0; k--) accumulate(start - period + k, k, k - 1);
    for (let bar = from; bar < to; bar++) {
      accumulate(bar, period, period);
      const k = bar - start;
      out[bar] =
        (products[k] + products[period] - ((xs[k] + xs[period]) * (ys[k] + ys[period])) / period) / period;
    }
  });
}

import { constantNumber, deriveEach, type Numbers } from '../series';
import { change, combine, divide, lag } from './pointwise';
import { covariance, stdev } from './windows';

// Statistics of how a series, such as a spread, returns to its mean.

/** The slope of the least-squares line of `y` on `x`, with an intercept. */
export function regressionSlope(y: Numbers, x: Numbers, period: number): Numbers {
  return divide(covariance(y, x, period), covariance(x, x, period));
}

/** Of `period` values. A series that does not revert has none. */
export function halfLife(series: Numbers, period: number): Numbers {
  const pull = regressionSlope(change(series, 1), lag(series, 1), period - 1);
  return combine([pull], (slope) => (slope < 0 ? -Math.LN2 / slope : NaN));
}

/** The slope of a line whose slope and intercept both wander. They start at 0, with a variance of 1. */
export function kalmanSlope(y: Numbers, x: Numbers, drift: number, noise: number): Numbers {
  const wander = drift / (1 - drift);
  let slope = 0;
  let intercept = 0;
  let slopeVariance = 1;
  let interceptVariance = 1;
  let shared = 0;
  return deriveEach([y, x], 0, (bar) => {
    const input = x.data[bar];
    const error = y.data[bar] - slope * input - intercept;
    if (error !== error) return NaN;
    slopeVariance += wander;
    interceptVariance += wander;
    const slopeLink = slopeVariance * input + shared;
    const interceptLink = shared * input + interceptVariance;
    const errorVariance = slopeLink * input + interceptLink + noise;
    slope += (slopeLink * error) / errorVariance;
    intercept += (interceptLink * error) / errorVariance;
    slopeVariance -= slopeLink ** 2 / errorVariance;
    interceptVariance -= interceptLink ** 2 / errorVariance;
    shared -= (slopeLink * interceptLink) / errorVariance;
    return slope;
  });
}

/** How the deviation of changes grows with their span, from 2 bars to `longest`, on logarithmic scales. */
export function hurst(series: Numbers, period: number, longest: number): Numbers {
  const spans = Array.from({ length: longest - 1 }, (_, index) => index + 2);
  const centre = spans.reduce((total, span) => total + Math.log(span), 0) / spans.length;
  const squares = spans.reduce((total, span) => total + (Math.log(span) - centre) ** 2, 0);
  let exponent = constantNumber(0);
  for (const span of spans) {
    const weight = (Math.log(span) - centre) / squares;
    const deviation = stdev(change(series, span), period - span);
    exponent = combine([exponent, deviation], (total, value) => total + weight * Math.log(value));
  }
  return exponent;
}

/** Takes one variable's part out of the covariances of those after it. */
function eliminate(matrix: Float64Array, size: number, pivot: number): void {
  for (let row = pivot + 1; row < size; row++) {
    const factor = matrix[pivot * size + row] / matrix[pivot * size + pivot];
    for (let column = row; column < size; column++)
      matrix[row * size + column] -= factor * matrix[pivot * size + column];
  }
}

/** The t statistic of the last level, in the regression of the change on it, a constant and `lags` earlier changes. */
export function adfStatistic(series: Numbers, period: number, lags: number): Numbers {
  const count = period - lags - 1;
  const changes = change(series, 1);
  const earlier = Array.from({ length: lags }, (_, index) => lag(changes, index + 1));
  const variables = [...earlier, lag(series, 1), changes];
  const size = variables.length;
  const cells = variables.flatMap((first, row) =>
    variables.slice(row).map((second, offset) => ({
      place: row * size + row + offset,
      series: covariance(first, second, count),
    })),
  );
  const matrix = new Float64Array(size * size);
  return deriveEach(
    cells.map((cell) => cell.series),
    0,
    (bar) => {
      for (const cell of cells) matrix[cell.place] = cell.series.data[bar];
      for (let pivot = 0; pivot < lags; pivot++) eliminate(matrix, size, pivot);
      const levelVariance = matrix[lags * size + lags];
      const link = matrix[lags * size + lags + 1];
      const residual = matrix[size * size - 1] - link ** 2 / levelVariance;
      return link / Math.sqrt((levelVariance * residual) / (count - size));
    },
  );
}

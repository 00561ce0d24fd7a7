import { percentRank } from '../kernels/order';
import { change, combine, divide, lag, multiply, ratioOrZero, subtract } from '../kernels/pointwise';
import { running } from '../kernels/smoothing';
import { covariance, highest, lowest, sma, stdev, sum } from '../kernels/windows';
import type { Numbers } from '../series';
import { define, type BuiltIn } from './define';
import { indicators, overPeriod } from './indicator';
import { period, source } from './params';

const inPane = indicators('Statistics', 'pane');
const onPrice = indicators('Statistics', 'price');

function returnsOf(series: Numbers): Numbers {
  return divide(change(series, 1), lag(series, 1));
}

export const STATISTICS: BuiltIn[] = [
  overPeriod(
    onPrice,
    'highest',
    {
      title: 'Highest',
      subtitle: 'The highest value of the last bars, this one included.',
      label: 'highest',
    },
    { usual: 20 },
    highest,
  ),
  overPeriod(
    onPrice,
    'lowest',
    { title: 'Lowest', subtitle: 'The lowest value of the last bars, this one included.', label: 'lowest' },
    { usual: 20 },
    lowest,
  ),
  overPeriod(
    inPane,
    'sum',
    { title: 'Rolling sum', subtitle: 'The total of the last bars.', label: 'sum' },
    { usual: 20 },
    sum,
  ),
  overPeriod(
    inPane,
    'zscore',
    {
      title: 'Z-score',
      subtitle: 'How many standard deviations the value is from its mean.',
      label: 'z-score',
    },
    { usual: 20, least: 2 },
    (series, bars) => divide(subtract(series, sma(series, bars)), stdev(series, bars)),
  ),
  overPeriod(
    inPane,
    'rank',
    {
      title: 'Percent rank',
      subtitle: 'The share of the previous bars that were at or below this value, from 0 to 100.',
      label: 'rank',
    },
    { usual: 100 },
    percentRank,
  ),
  define(
    inPane,
    'correlation',
    {
      title: 'Correlation',
      subtitle: 'How closely two series move together, from −1 to 1.',
      template: 'correlation of {{A}}<br/>with {{B}} over {{Period}} bars',
    },
    {
      A: source('The first series.'),
      B: source('The second series.', 'this_symbol volume'),
      Period: period(30),
    },
    ({ A, B, Period }) =>
      ratioOrZero(covariance(A, B, Period), multiply(stdev(A, Period), stdev(B, Period)), 1),
  ),
  define(
    inPane,
    'beta',
    {
      title: 'Beta',
      subtitle: "How strongly a price's one-bar returns follow a benchmark's.",
      template: 'beta of {{Value}}<br/>against {{Benchmark}} over {{Period}} bars',
    },
    {
      Value: source('The price to measure.'),
      Benchmark: source('The price to measure against, such as an index.'),
      Period: period(60, undefined, 2),
    },
    ({ Value, Benchmark, Period }) => {
      const market = returnsOf(Benchmark);
      return divide(covariance(returnsOf(Value), market, Period), covariance(market, market, Period));
    },
  ),
  define(
    inPane,
    'drawdown',
    {
      title: 'Drawdown',
      subtitle: 'How far the value is below its highest so far, in percent.',
      template: 'drawdown % of {{Value}}',
    },
    { Value: source() },
    ({ Value }) =>
      combine([Value, running(Value, Math.max)], (value, peak) =>
        peak > 0 ? 100 * (1 - value / peak) : NaN,
      ),
  ),
];

import { badValue } from '../coerce';
import { adfStatistic, halfLife, hurst, kalmanSlope, regressionSlope } from '../kernels/reversion';
import { define, type BuiltIn } from './define';
import { indicators, overPeriod } from './indicator';
import { factor, period, source } from './params';

const pairs = indicators('Pairs', 'pane');
const Value = source('The price to hedge.');
const Hedge = source('The price to hedge it with.', 'this_symbol open');
const Spread = source('A price or a spread.');

function assertAtMost(most: number, value: number, what: string): void {
  if (value > most) throw badValue(`given ${what} of at most ${most}`, value);
}

export const PAIRS: BuiltIn[] = [
  define(
    pairs,
    'hedge_ratio',
    {
      title: 'Hedge ratio',
      subtitle:
        'Shares of the second that offset one of the first: the slope of a least-squares line with an intercept.',
      template: 'hedge ratio of {{Value}}<br/>to {{Hedge}} over {{Period}} bars',
    },
    { Value, Hedge, Period: period(60, undefined, 2) },
    (args) => regressionSlope(args.Value, args.Hedge, args.Period),
  ),
  define(
    pairs,
    'kalman_hedge_ratio',
    {
      title: 'Kalman hedge ratio',
      subtitle: 'A hedge ratio that adapts with each bar, by a Kalman filter on a slope and an intercept.',
      template: 'Kalman hedge ratio of {{Value}}<br/>to {{Hedge}} drift {{Drift}} noise {{Noise}}',
    },
    {
      Value,
      Hedge,
      Drift: factor(0.0001, 'How fast the ratio may change, from 0 to below 1.'),
      Noise: factor(0.001, 'The variance of the prices around the line.'),
    },
    (args) => {
      if (args.Drift >= 1) throw badValue('given a drift below 1', args.Drift);
      return kalmanSlope(args.Value, args.Hedge, args.Drift, args.Noise);
    },
  ),
  overPeriod(
    pairs,
    'half_life',
    {
      title: 'Half-life',
      subtitle:
        'Bars in which half of a move away from the mean is undone. It has no value where moves do not revert.',
      label: 'half-life',
    },
    { usual: 60, least: 4 },
    halfLife,
  ),
  define(
    pairs,
    'hurst',
    {
      title: 'Hurst exponent',
      subtitle:
        'Below 0.5 a series reverts, and above it trends. From the deviation of its changes, not from rescaled ranges.',
      template: 'Hurst exponent of {{Value}}<br/>over {{Period}} bars, changes of up to {{Lags}}',
    },
    {
      Value: Spread,
      Period: period(100, undefined, 6),
      Lags: period(20, 'Bars in the longest change; at most half the period, and 100.', 3),
    },
    (args) => {
      assertAtMost(Math.min(100, Math.floor(args.Period / 2)), args.Lags, 'lags');
      return hurst(args.Value, args.Period, args.Lags);
    },
  ),
  define(
    pairs,
    'adf',
    {
      title: 'ADF statistic',
      subtitle:
        'The augmented Dickey-Fuller test, with a constant. Below about −2.9, a series seems to revert.',
      template: 'ADF statistic of {{Value}}<br/>over {{Period}} bars with {{Lags}} lags',
    },
    {
      Value: Spread,
      Period: period(100, undefined, 6),
      Lags: period(1, 'Earlier changes to allow for; at most 8.', 0),
    },
    (args) => {
      assertAtMost(Math.min(8, Math.floor(args.Period / 2) - 2), args.Lags, 'lags');
      return adfStatistic(args.Value, args.Period, args.Lags);
    },
  ),
];

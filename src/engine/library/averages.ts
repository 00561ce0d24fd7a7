import { dema, hull, kama, tema, trima, wma } from '../kernels/averages';
import { candlesOf } from '../kernels/ranges';
import { adjustedEma, ema, rsi } from '../kernels/smoothing';
import { sma } from '../kernels/windows';
import { DAY } from '../time/clock';
import { define, type BuiltIn } from './define';
import { indicators, overPeriod } from './indicator';
import { period, symbolName } from './params';

const averages = indicators('Averages', 'price');

/** The most used indicators stand outside the groups, where the category opens on them. */
export const FAVOURITES: BuiltIn[] = [
  define(
    indicators(undefined, 'pane'),
    'av_rsi',
    {
      title: 'Daily RSI',
      subtitle:
        'Relative Strength Index of daily closes, from 0 to 100. On shorter bars it still counts finished days.',
      template: '{{Symbol}} RSI {{Period}} days',
    },
    { Period: period(14, 'How many days to look back.'), Symbol: symbolName() },
    ({ Period, Symbol }, frame) => {
      const days = frame.onTimeframe(DAY).timeline(Symbol);
      return { ...frame.align(rsi(candlesOf(days.bars).close, Period), days), coarserSymbol: undefined };
    },
  ),
  overPeriod(
    indicators(undefined, 'pane'),
    'rsi',
    {
      title: 'RSI',
      subtitle:
        'Relative Strength Index, from 0 to 100. Below 30 is often read as oversold, above 70 as overbought. With Wilder smoothing; on flat prices it is 0, as in TA-Lib, and not 50 or 100.',
      label: 'RSI',
    },
    { usual: 14 },
    rsi,
  ),
  overPeriod(
    indicators(undefined, 'price'),
    'sma',
    { title: 'SMA', subtitle: 'Simple moving average: the mean of the last bars.', label: 'SMA' },
    { usual: 20 },
    sma,
  ),
  overPeriod(
    indicators(undefined, 'price'),
    'ema',
    { title: 'EMA', subtitle: 'Exponential moving average: recent bars count for more.', label: 'EMA' },
    { usual: 20 },
    ema,
  ),
];

export const AVERAGES: BuiltIn[] = [
  overPeriod(
    averages,
    'wma',
    {
      title: 'WMA',
      subtitle: 'Weighted moving average: weights fall in a straight line with age.',
      label: 'WMA',
    },
    { usual: 20 },
    wma,
  ),
  overPeriod(
    averages,
    'dema',
    { title: 'DEMA', subtitle: 'Double exponential moving average: lags less than an EMA.', label: 'DEMA' },
    { usual: 20 },
    dema,
  ),
  overPeriod(
    averages,
    'tema',
    { title: 'TEMA', subtitle: 'Triple exponential moving average: lags less than a DEMA.', label: 'TEMA' },
    { usual: 20 },
    tema,
  ),
  overPeriod(
    averages,
    'trima',
    { title: 'TRIMA', subtitle: 'Triangular moving average: the middle bars count most.', label: 'TRIMA' },
    { usual: 20 },
    trima,
  ),
  overPeriod(
    averages,
    'kama',
    {
      title: 'KAMA',
      subtitle: "Kaufman's adaptive moving average: quick in a trend, slow in noise.",
      label: 'KAMA',
    },
    { usual: 30 },
    kama,
  ),
  overPeriod(
    averages,
    'ewm',
    {
      title: 'EWM',
      subtitle:
        'The exponentially weighted mean of pandas, ewm(N).mean(): N is its centre of mass, and it has no warm-up.',
      label: 'EWM',
    },
    { usual: 10 },
    adjustedEma,
  ),
  overPeriod(
    averages,
    'hma',
    { title: 'Hull MA', subtitle: 'Hull moving average: smooth, with little lag.', label: 'Hull MA' },
    { usual: 16, least: 2 },
    hull,
  ),
];

import { dema, hull, kama, tema, trima, wma } from '../kernels/averages';
import { candlesOf } from '../kernels/ranges';
import { ema, rsi } from '../kernels/smoothing';
import { sma } from '../kernels/windows';
import { define, type BuiltIn } from './define';
import { indicators, overPeriod } from './indicator';
import { period, symbolName } from './params';

const averages = indicators('Averages', 'price');

/** The most used indicators stand outside the groups, where the category opens on them. */
export const FAVOURITES: BuiltIn[] = [
  define(
    indicators(undefined, 'pane'),
    'av_rsi',
    [
      'Daily RSI',
      'Relative Strength Index of daily closes, from 0 to 100. On shorter bars it still counts finished days.',
      '{{Symbol}} RSI {{Period}} days',
    ],
    { Period: period(14, 'How many days to look back.'), Symbol: symbolName() },
    ({ Period, Symbol }, frame) => {
      const days = frame.onTimeframe('day').timeline(Symbol);
      return frame.align(rsi(candlesOf(days.bars).close, Period), days);
    },
  ),
  overPeriod(
    indicators(undefined, 'pane'),
    'rsi',
    [
      'RSI',
      'Relative Strength Index, from 0 to 100. Below 30 is often read as oversold, above 70 as overbought.',
      'RSI',
    ],
    [14],
    rsi,
  ),
  overPeriod(
    indicators(undefined, 'price'),
    'sma',
    ['SMA', 'Simple moving average: the mean of the last bars.', 'SMA'],
    [20],
    sma,
  ),
  overPeriod(
    indicators(undefined, 'price'),
    'ema',
    ['EMA', 'Exponential moving average: recent bars count for more.', 'EMA'],
    [20],
    ema,
  ),
];

export const AVERAGES: BuiltIn[] = [
  overPeriod(
    averages,
    'wma',
    ['WMA', 'Weighted moving average: weights fall in a straight line with age.', 'WMA'],
    [20],
    wma,
  ),
  overPeriod(
    averages,
    'dema',
    ['DEMA', 'Double exponential moving average: lags less than an EMA.', 'DEMA'],
    [20],
    dema,
  ),
  overPeriod(
    averages,
    'tema',
    ['TEMA', 'Triple exponential moving average: lags less than a DEMA.', 'TEMA'],
    [20],
    tema,
  ),
  overPeriod(
    averages,
    'trima',
    ['TRIMA', 'Triangular moving average: the middle bars count most.', 'TRIMA'],
    [20],
    trima,
  ),
  overPeriod(
    averages,
    'kama',
    ['KAMA', "Kaufman's adaptive moving average: quick in a trend, slow in noise.", 'KAMA'],
    [30],
    kama,
  ),
  overPeriod(
    averages,
    'hma',
    ['Hull MA', 'Hull moving average: smooth, with little lag.', 'Hull MA'],
    [16, 2],
    hull,
  ),
];

import { rateOfChange } from '../kernels/averages';
import { meanDeviation } from '../kernels/order';
import {
  add,
  change,
  combine,
  divide,
  lag,
  multiply,
  ratioOrZero,
  subtract,
  whereDefined,
} from '../kernels/pointwise';
import { medianPrice, stochastic, trueRange, typicalPrice, type Candles } from '../kernels/ranges';
import { adjustedEma, cmo, ema, macd, rsi } from '../kernels/smoothing';
import { highest, lowest, sma, sum } from '../kernels/windows';
import type { Numbers } from '../series';
import { define, type BuiltIn } from './define';
import { candlesOverPeriod, indicators, onCandles, overPeriod } from './indicator';
import { period, source } from './params';

const momentum = indicators('Momentum', 'pane');
const FAST = 'Bars in the fast average.';
const SLOW = 'Bars in the slow average.';

function macdOutput(
  name: string,
  title: string,
  subtitle: string,
  lineWeight: number,
  signalWeight: number,
): BuiltIn {
  return define(
    momentum,
    name,
    { title, subtitle, template: `${title} of {{Value}}<br/>fast {{Fast}} slow {{Slow}} signal {{Signal}}` },
    {
      Value: source(),
      Fast: period(12, FAST),
      Slow: period(26, SLOW),
      Signal: period(9, 'Bars in the signal line.'),
    },
    ({ Value, Fast, Slow, Signal }) =>
      macd(Value, { fast: Fast, slow: Slow, signal: Signal, lineWeight, signalWeight }),
  );
}

function priceOscillator(
  name: string,
  subtitle: string,
  compute: (fast: Numbers, slow: Numbers) => Numbers,
): BuiltIn {
  const title = name.toUpperCase();
  return define(
    momentum,
    name,
    { title, subtitle, template: `${title} of {{Value}} fast {{Fast}} slow {{Slow}}` },
    { Value: source(), Fast: period(12, FAST), Slow: period(26, SLOW) },
    ({ Value, Fast, Slow }) => compute(ema(Value, Math.min(Fast, Slow)), ema(Value, Math.max(Fast, Slow))),
  );
}

function stochasticLine(line: 'K' | 'D', subtitle: string): BuiltIn {
  return onCandles(
    momentum,
    `stoch_${line.toLowerCase()}`,
    {
      title: `Stochastic %${line}`,
      subtitle,
      template: `stochastic %${line} of {{Symbol}}<br/>over {{Period}} bars, smoothed {{K}} and {{D}}`,
    },
    { Period: period(14), K: period(3, 'Bars that smooth %K.'), D: period(3, 'Bars of %K that make %D.') },
    ({ high, low, close }, { Period, K, D }) => {
      const slowK = sma(stochastic(close, high, low, Period), K);
      return line === 'D' ? sma(slowK, D) : whereDefined(slowK, sma(slowK, D));
    },
  );
}

function cci(candles: Candles, bars: number): Numbers {
  const typical = typicalPrice(candles);
  const mean = sma(typical, bars);
  return ratioOrZero(subtract(typical, mean), meanDeviation(typical, mean, bars), 1 / 0.015);
}

function williams({ high, low, close }: Candles, bars: number): Numbers {
  const top = highest(high, bars);
  return ratioOrZero(subtract(close, top), subtract(top, lowest(low, bars)), 100);
}

function ultimate(candles: Candles, periods: number[]): Numbers {
  const { low, close } = candles;
  const pressure = combine(
    [close, low, lag(close, 1)],
    (now, bottom, before) => now - Math.min(bottom, before),
  );
  const range = trueRange(candles);
  const parts = periods
    .sort((a, b) => a - b)
    .map((bars, index) => ratioOrZero(sum(pressure, bars), sum(range, bars), 4 / 2 ** index));
  return multiply(
    parts.reduce((total, part) => add(total, part)),
    100 / 7,
  );
}

function rsiByEwm(series: Numbers, centre: number): Numbers {
  const moves = change(series, 1);
  const gains = combine([moves], (move) => Math.max(0, move));
  return multiply(divide(adjustedEma(gains, centre), adjustedEma(combine([moves], Math.abs), centre)), 100);
}

export const MOMENTUM: BuiltIn[] = [
  macdOutput('macd', 'MACD', 'Moving average convergence divergence: the fast EMA less the slow one.', 1, 0),
  macdOutput('macd_signal', 'MACD signal', 'An EMA of the MACD line.', 0, 1),
  macdOutput('macd_hist', 'MACD histogram', 'The MACD line less its signal line.', 1, -1),
  stochasticLine('K', 'Where the close stands in the recent range, from 0 to 100.'),
  stochasticLine('D', 'A moving average of stochastic %K.'),
  define(
    momentum,
    'stoch_rsi',
    {
      title: 'Stochastic RSI',
      subtitle: 'Where the RSI stands in its own recent range, from 0 to 100.',
      template: 'stochastic RSI of {{Value}}<br/>RSI over {{Period}} bars, range over {{Range}}',
    },
    {
      Value: source(),
      Period: period(14, 'Bars in the RSI.'),
      Range: period(14, 'Bars of RSI to find the range in.'),
    },
    ({ Value, Period, Range }) => {
      const strength = rsi(Value, Period);
      return stochastic(strength, strength, strength, Range);
    },
  ),
  overPeriod(
    momentum,
    'rsi_ewm',
    {
      title: 'RSI by EWM',
      subtitle: "An RSI whose gains and losses are averaged by pandas' ewm(N), as in many Python examples.",
      label: 'RSI by EWM',
    },
    { usual: 30 },
    rsiByEwm,
  ),
  overPeriod(
    momentum,
    'mom',
    { title: 'Momentum', subtitle: 'The value now less the value some bars ago.', label: 'momentum' },
    { usual: 10 },
    change,
  ),
  overPeriod(
    momentum,
    'roc',
    { title: 'Rate of change', subtitle: 'The change over some bars, in percent.', label: 'ROC' },
    { usual: 10 },
    rateOfChange,
  ),
  overPeriod(
    momentum,
    'cmo',
    {
      title: 'CMO',
      subtitle:
        'Chande momentum oscillator, from −100 to 100. Smoothed as in TA-Lib, so it is 2 × RSI − 100; Chande and TradingView use plain sums.',
      label: 'CMO',
    },
    { usual: 14 },
    cmo,
  ),
  overPeriod(
    momentum,
    'trix',
    { title: 'TRIX', subtitle: 'The one-bar rate of change of a triple EMA.', label: 'TRIX' },
    { usual: 15 },
    (series, bars) => rateOfChange(ema(ema(ema(series, bars), bars), bars), 1),
  ),
  priceOscillator('apo', 'Absolute price oscillator: the fast EMA less the slow one.', subtract),
  priceOscillator(
    'ppo',
    'Percentage price oscillator: the gap between two EMAs, in percent of the slow one.',
    (fast, slow) => ratioOrZero(subtract(fast, slow), slow, 100),
  ),
  candlesOverPeriod(
    momentum,
    'cci',
    {
      title: 'CCI',
      subtitle: 'Commodity channel index: how far the typical price is from its mean.',
      label: 'CCI',
    },
    { usual: 20 },
    cci,
  ),
  candlesOverPeriod(
    momentum,
    'williams_r',
    {
      title: 'Williams %R',
      subtitle: 'Where the close stands below the recent high, from −100 to 0.',
      label: 'Williams %R',
    },
    { usual: 14 },
    williams,
  ),
  onCandles(
    momentum,
    'ultimate_osc',
    {
      title: 'Ultimate oscillator',
      subtitle: 'Buying pressure over three spans, from 0 to 100.',
      template: 'ultimate oscillator of {{Symbol}}<br/>over {{Short}} , {{Medium}} and {{Long}} bars',
    },
    {
      Short: period(7, 'Bars in the short span.'),
      Medium: period(14, 'Bars in the medium span.'),
      Long: period(28, 'Bars in the long span.'),
    },
    (candles, { Short, Medium, Long }) => ultimate(candles, [Short, Medium, Long]),
  ),
  onCandles(
    momentum,
    'awesome_osc',
    {
      title: 'Awesome oscillator',
      subtitle: 'A fast SMA of the median price less a slow one.',
      template: 'awesome oscillator of {{Symbol}}<br/>fast {{Fast}} slow {{Slow}}',
    },
    { Fast: period(5, FAST), Slow: period(34, SLOW) },
    (candles, { Fast, Slow }) => subtract(sma(medianPrice(candles), Fast), sma(medianPrice(candles), Slow)),
  ),
];

import { regression, slope } from '../kernels/averages';
import { barsSinceExtreme } from '../kernels/order';
import { add, combine, lag, multiply, ratioOrZero, subtract } from '../kernels/pointwise';
import { adx, directionalIndicator, midpoint, trueRange, type Candles } from '../kernels/ranges';
import { parabolicSar, supertrend } from '../kernels/trailing';
import { sum } from '../kernels/windows';
import type { Numbers } from '../series';
import type { BuiltIn } from './define';
import { candlesOverPeriod, indicators, onCandles, overPeriod } from './indicator';
import { choice, factor, period } from './params';

const inPane = indicators('Trend', 'pane');
const onPrice = indicators('Trend', 'price');

const SAR_PARAMS = {
  Step: factor(0.02, 'How much faster it gets with each new extreme.'),
  Maximum: factor(0.2, 'The fastest that it gets.'),
};

function aroon(series: Numbers, bars: number, sign: number): Numbers {
  return combine([barsSinceExtreme(series, bars + 1, sign)], (since) => (100 * (bars - since)) / bars);
}

function adxr(candles: Candles, bars: number): Numbers {
  const strength = adx(candles, bars);
  return multiply(add(strength, lag(strength, bars - 1)), 0.5);
}

function vortex(candles: Candles, bars: number, now: Numbers, before: Numbers): Numbers {
  return ratioOrZero(
    sum(combine([subtract(now, lag(before, 1))], Math.abs), bars),
    sum(trueRange(candles), bars),
    1,
  );
}

export const TREND: BuiltIn[] = [
  candlesOverPeriod(
    inPane,
    'adx',
    {
      title: 'ADX',
      subtitle: 'Average directional index: the strength of the trend, from 0 to 100.',
      label: 'ADX',
    },
    { usual: 14, least: 2 },
    adx,
  ),
  candlesOverPeriod(
    inPane,
    'adxr',
    { title: 'ADXR', subtitle: 'The mean of the ADX now and one period ago.', label: 'ADXR' },
    { usual: 14, least: 2 },
    adxr,
  ),
  candlesOverPeriod(
    inPane,
    'plus_di',
    {
      title: '+DI',
      subtitle: 'Plus directional indicator: the share of movement that is upward.',
      label: '+DI',
    },
    { usual: 14, least: 2 },
    (candles, bars) => directionalIndicator(candles, bars, 1),
  ),
  candlesOverPeriod(
    inPane,
    'minus_di',
    {
      title: '−DI',
      subtitle: 'Minus directional indicator: the share of movement that is downward.',
      label: '−DI',
    },
    { usual: 14, least: 2 },
    (candles, bars) => directionalIndicator(candles, bars, -1),
  ),
  candlesOverPeriod(
    inPane,
    'aroon_up',
    { title: 'Aroon up', subtitle: 'How recent the highest high is, from 0 to 100.', label: 'Aroon up' },
    { usual: 25 },
    ({ high }, bars) => aroon(high, bars, 1),
  ),
  candlesOverPeriod(
    inPane,
    'aroon_down',
    { title: 'Aroon down', subtitle: 'How recent the lowest low is, from 0 to 100.', label: 'Aroon down' },
    { usual: 25 },
    ({ low }, bars) => aroon(low, bars, -1),
  ),
  candlesOverPeriod(
    inPane,
    'aroon_osc',
    { title: 'Aroon oscillator', subtitle: 'Aroon up less Aroon down.', label: 'Aroon oscillator' },
    { usual: 25 },
    ({ high, low }, bars) => subtract(aroon(high, bars, 1), aroon(low, bars, -1)),
  ),
  candlesOverPeriod(
    inPane,
    'vortex_plus',
    {
      title: 'Vortex +',
      subtitle: 'Upward reach from the last low, as a share of the true range.',
      label: 'vortex +',
    },
    { usual: 14 },
    (candles, bars) => vortex(candles, bars, candles.high, candles.low),
  ),
  candlesOverPeriod(
    inPane,
    'vortex_minus',
    {
      title: 'Vortex −',
      subtitle: 'Downward reach from the last high, as a share of the true range.',
      label: 'vortex −',
    },
    { usual: 14 },
    (candles, bars) => vortex(candles, bars, candles.low, candles.high),
  ),
  onCandles(
    onPrice,
    'sar',
    {
      title: 'Parabolic SAR',
      subtitle:
        'A stop that speeds up behind the trend, and flips when it is hit. It starts and flips as in TA-Lib; TradingView can differ near the start and at a flip.',
      template: 'parabolic SAR of {{Symbol}}<br/>step {{Step}} up to {{Maximum}}',
    },
    SAR_PARAMS,
    (candles, { Step, Maximum }) => parabolicSar(candles, Step, Maximum),
  ),
  onCandles(
    onPrice,
    'next_sar',
    {
      title: "Next bar's SAR",
      subtitle:
        'The price at which the parabolic SAR would flip on the next bar. It is known at this close, and suits a stop order.',
      template: "next bar's SAR of {{Symbol}}<br/>step {{Step}} up to {{Maximum}}",
    },
    SAR_PARAMS,
    (candles, { Step, Maximum }) => parabolicSar(candles, Step, Maximum, 'next'),
  ),
  onCandles(
    onPrice,
    'supertrend',
    {
      title: 'Supertrend',
      subtitle: 'A line some ATRs below the price in an uptrend, and above it in a downtrend.',
      template: 'supertrend of {{Symbol}}<br/>over {{Period}} bars at {{Multiple}} ATRs',
    },
    {
      Period: period(10, 'Bars in the ATR.'),
      Multiple: factor(3, 'Distance from the median price, in ATRs.'),
    },
    (candles, { Period, Multiple }) => supertrend(candles, Period, Multiple),
  ),
  onCandles(
    onPrice,
    'ichimoku',
    {
      title: 'Ichimoku',
      subtitle:
        'A line of the Ichimoku cloud. The spans are those drawn at this bar, computed a whole base period (26 bars) ago; TradingView shifts by one bar fewer.',
      template: 'Ichimoku {{Line}} of {{Symbol}}<br/>conversion {{Conversion}} base {{Base}} span {{Span}}',
    },
    {
      Conversion: period(9, 'Bars in the conversion line.'),
      Base: period(26, 'Bars in the base line, and how far the spans are shifted.'),
      Span: period(52, 'Bars in span B.'),
      Line: choice('Which line.', {
        'conversion line': 'conversion',
        'base line': 'base',
        'span A': 'span_a',
        'span B': 'span_b',
      }),
    },
    (candles, { Conversion, Base, Span, Line }) => {
      if (Line === 'conversion' || Line === 'base')
        return midpoint(candles, Line === 'base' ? Base : Conversion);
      return lag(
        Line === 'span_b'
          ? midpoint(candles, Span)
          : multiply(add(midpoint(candles, Conversion), midpoint(candles, Base)), 0.5),
        Base,
      );
    },
  ),
  overPeriod(
    onPrice,
    'linear_reg',
    {
      title: 'Linear regression',
      subtitle: 'Where the best straight line through the last bars ends.',
      label: 'regression',
    },
    { usual: 14, least: 2 },
    regression,
  ),
  overPeriod(
    inPane,
    'linear_reg_slope',
    { title: 'Regression slope', subtitle: 'How much that line rises with each bar.', label: 'slope' },
    { usual: 14, least: 2 },
    slope,
  ),
];

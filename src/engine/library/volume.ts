import {
  change,
  combine,
  divide,
  lag,
  multiply,
  ratioOrZero,
  subtract,
  whereDefined,
} from '../kernels/pointwise';
import { typicalPrice, type Candles } from '../kernels/ranges';
import { cumulative, smoothed } from '../kernels/smoothing';
import { sum } from '../kernels/windows';
import { deriveEach, type Numbers } from '../series';
import type { Timeline } from '../time/timeline';
import type { BuiltIn } from './define';
import { candlesOverPeriod, indicators, onCandles } from './indicator';
import { period } from './params';

const inPane = indicators('Volume', 'pane');
const onPrice = indicators('Volume', 'price');

function moneyFlowVolume({ high, low, close, volume }: Candles): Numbers {
  return combine([high, low, close, volume], (h, l, c, v) => (h > l ? ((c - l - (h - c)) / (h - l)) * v : 0));
}

function obv({ close: { data: close }, volume }: Candles): Numbers {
  return cumulative(
    deriveEach([volume], 0, (bar) => volume.data[bar] * (bar ? Math.sign(close[bar] - close[bar - 1]) : 1)),
  );
}

function mfi(candles: Candles, bars: number): Numbers {
  const typical = typicalPrice(candles);
  const inputs = [change(typical, 1), multiply(typical, candles.volume)];
  const [rising, falling] = [1, -1].map((sign) =>
    sum(
      combine(inputs, (move, money) => (sign * move > 0 ? money : 0)),
      bars,
    ),
  );
  // TA-Lib gives 0 wherever less than one unit of money moved, which silences any cheap coin.
  return combine([rising, falling], (up, down) => (up + down === 0 ? 0 : (100 * up) / (up + down)));
}

function sessionVwap(candles: Candles, timeline: Timeline): Numbers {
  const { dates } = timeline.extents();
  const startsDay = (bar: number): boolean => dates[bar] !== dates[bar - 1];
  return divide(
    cumulative(multiply(typicalPrice(candles), candles.volume), startsDay),
    cumulative(candles.volume, startsDay),
  );
}

export const VOLUME: BuiltIn[] = [
  onCandles(
    onPrice,
    'vwap',
    {
      title: 'VWAP',
      subtitle:
        "The day's average price so far, weighted by volume. It restarts with each trading day of the price file.",
      template: "today's VWAP of {{Symbol}}",
    },
    {},
    (candles, _, timeline) => sessionVwap(candles, timeline),
  ),
  candlesOverPeriod(
    onPrice,
    'rolling_vwap',
    {
      title: 'Rolling VWAP',
      subtitle: 'The average price of the last bars, weighted by volume.',
      label: 'VWAP',
    },
    { usual: 20 },
    (candles, bars) =>
      divide(sum(multiply(typicalPrice(candles), candles.volume), bars), sum(candles.volume, bars)),
  ),
  onCandles(
    inPane,
    'obv',
    {
      title: 'OBV',
      subtitle: 'On-balance volume: volume added on up bars and taken off on down bars.',
      template: 'on-balance volume of {{Symbol}}',
    },
    {},
    obv,
  ),
  candlesOverPeriod(
    inPane,
    'mfi',
    { title: 'MFI', subtitle: 'Money flow index: an RSI weighted by volume, from 0 to 100.', label: 'MFI' },
    { usual: 14 },
    mfi,
  ),
  candlesOverPeriod(
    inPane,
    'cmf',
    {
      title: 'Chaikin money flow',
      subtitle: 'Whether bars close near their highs or lows, weighted by volume, from −1 to 1.',
      label: 'money flow',
    },
    { usual: 20 },
    (candles, bars) => ratioOrZero(sum(moneyFlowVolume(candles), bars), sum(candles.volume, bars), 1),
  ),
  onCandles(
    inPane,
    'ad',
    {
      title: 'A/D line',
      subtitle: 'Accumulation and distribution: the running total of money flow volume.',
      template: 'A/D line of {{Symbol}}',
    },
    {},
    (candles) => cumulative(moneyFlowVolume(candles)),
  ),
  onCandles(
    inPane,
    'ad_osc',
    {
      title: 'Chaikin oscillator',
      subtitle: 'A fast EMA of the A/D line less a slow one.',
      template: 'Chaikin oscillator of {{Symbol}}<br/>fast {{Fast}} slow {{Slow}}',
    },
    { Fast: period(3, 'Bars in the fast average.'), Slow: period(10, 'Bars in the slow average.') },
    (candles, { Fast, Slow }) => {
      const line = cumulative(moneyFlowVolume(candles));
      const [fast, slow] = [Fast, Slow].map((bars) => smoothed(line, 1, 2 / (bars + 1)));
      return whereDefined(subtract(fast, slow), lag(line, Math.max(Fast, Slow) - 1));
    },
  ),
];

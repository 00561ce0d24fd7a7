import { add, combine, multiply, ratioOrZero } from '../kernels/pointwise';
import { atr, candlesOf, midpoint, trueRange, typicalPrice } from '../kernels/ranges';
import { ema } from '../kernels/smoothing';
import { band, highest, lowest, stdev } from '../kernels/windows';
import { define, type BuiltIn } from './define';
import { candlesOverPeriod, indicators, onCandles, overPeriod } from './indicator';
import { factor, oneOf, period, source, symbolName, timeframe } from './params';

const inPane = indicators('Volatility', 'pane');
const bands = indicators('Bands and levels', 'price');
const SIDES = { upper: 1, middle: 0, lower: -1 };
const side = oneOf('Which line of the channel.', ['upper', 'middle', 'lower']);

const PIVOTS: Record<string, (pivot: number, high: number, low: number) => number> = {
  pivot: (pivot) => pivot,
  R1: (pivot, _, low) => 2 * pivot - low,
  R2: (pivot, high, low) => pivot + high - low,
  R3: (pivot, high, low) => high + 2 * (pivot - low),
  S1: (pivot, high) => 2 * pivot - high,
  S2: (pivot, high, low) => pivot - (high - low),
  S3: (pivot, high, low) => low - 2 * (high - pivot),
};

function bollinger(line: keyof typeof SIDES, subtitle: string): BuiltIn {
  return define(
    bands,
    `bb_${line}`,
    {
      title: `Bollinger ${line} band`,
      subtitle,
      template: `${line} Bollinger band of {{Value}}<br/>over {{Period}} bars at {{Width}} deviations`,
    },
    { Value: source(), Period: period(20), Width: factor(2, 'Standard deviations from the middle.') },
    ({ Value, Period, Width }) => band(Value, Period, 1, SIDES[line] * Width),
  );
}

export const VOLATILITY: BuiltIn[] = [
  candlesOverPeriod(
    inPane,
    'atr',
    { title: 'ATR', subtitle: 'Average true range: how far the price usually moves in a bar.', label: 'ATR' },
    { usual: 14 },
    atr,
  ),
  candlesOverPeriod(
    inPane,
    'natr',
    {
      title: 'ATR in percent',
      subtitle: 'The ATR as a percentage of the close. It suits stops, which are in percent.',
      label: 'ATR %',
    },
    { usual: 14 },
    (candles, bars) => ratioOrZero(atr(candles, bars), candles.close, 100),
  ),
  onCandles(
    inPane,
    'true_range',
    {
      title: 'True range',
      subtitle: "The bar's range, with any gap from the last close.",
      template: 'true range of {{Symbol}}',
    },
    {},
    trueRange,
  ),
  overPeriod(
    inPane,
    'stdev',
    {
      title: 'Standard deviation',
      subtitle: 'How widely the last values spread (population form).',
      label: 'deviation',
    },
    { usual: 20 },
    stdev,
  ),
];

export const BANDS: BuiltIn[] = [
  bollinger('upper', 'The SMA plus some standard deviations.'),
  bollinger('middle', 'The SMA that the bands lie around.'),
  bollinger('lower', 'The SMA less some standard deviations.'),
  onCandles(
    bands,
    'keltner',
    {
      title: 'Keltner channel',
      subtitle: 'An EMA of the close, with bands some ATRs away.',
      template:
        '{{Line}} Keltner band of {{Symbol}}<br/>over {{Period}} bars at {{Multiple}} ATRs of {{ATR bars}}',
    },
    {
      Period: period(20, 'Bars in the EMA.'),
      'ATR bars': period(10, 'Bars in the ATR.'),
      Multiple: factor(2, 'ATRs from the middle.'),
      Line: side,
    },
    (candles, { Period, 'ATR bars': atrBars, Multiple, Line }) =>
      add(ema(candles.close, Period), multiply(atr(candles, atrBars), SIDES[Line] * Multiple)),
  ),
  onCandles(
    bands,
    'donchian',
    {
      title: 'Donchian channel',
      subtitle: 'The highest high and lowest low of the last bars, this one included.',
      template: '{{Line}} Donchian band of {{Symbol}}<br/>over {{Period}} bars',
    },
    { Period: period(20), Line: side },
    (candles, { Period, Line }) => {
      if (Line === 'middle') return midpoint(candles, Period);
      return Line === 'upper' ? highest(candles.high, Period) : lowest(candles.low, Period);
    },
  ),
  define(
    bands,
    'pivot',
    {
      title: 'Pivot points',
      subtitle: 'Classic support and resistance, from the day, week or month before the current one.',
      template: '{{Level}} of {{Symbol}} from the last {{Timeframe}}',
    },
    {
      Symbol: symbolName(),
      Timeframe: timeframe('week'),
      Level: oneOf('The pivot, a resistance (R) or a support (S).', Object.keys(PIVOTS)),
    },
    ({ Symbol, Timeframe, Level }, frame) => {
      const periods = frame.onTimeframe(Timeframe).periodsOf(Symbol);
      const candles = candlesOf(periods.bars);
      const level = combine([typicalPrice(candles), candles.high, candles.low], PIVOTS[Level]);
      return frame.alignToPeriodBefore(level, periods);
    },
  ),
];

import { own } from '../../../language/json';
import { badValue } from '../coerce';
import { combine, lag, subtract } from '../kernels/pointwise';
import { averagePrice, medianPrice, typicalPrice, type Candles } from '../kernels/ranges';
import { heikinAshi } from '../kernels/trailing';
import { sma } from '../kernels/windows';
import { deriveEach, type Numbers } from '../series';
import type { BuiltIn } from './define';
import { indicators, onCandles } from './indicator';
import { fixedText, oneOf } from './params';

/** One bar. For a bearish pattern it is upside down, so that each pattern is written once. */
interface Candle {
  open: number;
  close: number;
  body: number;
  range: number;
  /** Wicks above and below the body. */
  upper: number;
  lower: number;
}

/** Takes the latest bar first. Its number of params is the number of bars that it needs. */
type Pattern = (now: Candle, before: Candle, first: Candle) => boolean;

const rises = ({ open, close }: Candle): boolean => close > open;
const falls = ({ open, close }: Candle): boolean => close < open;
const middleOf = ({ open, close }: Candle): number => (open + close) / 2;

const hammer: Pattern = (now) => now.range > 0 && now.lower >= 2 * now.body && now.upper <= 0.1 * now.range;
const engulfing: Pattern = (now, before) =>
  falls(before) &&
  rises(now) &&
  now.open <= before.close &&
  now.close >= before.open &&
  now.body > before.body;
const harami: Pattern = (now, before) =>
  falls(before) && rises(now) && now.open > before.close && now.close < before.open;
const piercing: Pattern = (now, before) =>
  falls(before) && now.open < before.close && now.close > middleOf(before) && now.close < before.open;
const marubozu: Pattern = (now) => rises(now) && now.body >= 0.95 * now.range;
const star: Pattern = (now, before, first) =>
  falls(first) &&
  before.body <= 0.3 * first.body &&
  Math.max(before.open, before.close) <= first.close &&
  rises(now) &&
  now.close > middleOf(first);
const advances = (now: Candle, before: Candle): boolean =>
  rises(now) && now.open >= before.open && now.open <= before.close && now.close > before.close;
const soldiers: Pattern = (now, before, first) =>
  rises(first) && advances(before, first) && advances(now, before);

const PATTERNS: Record<string, Record<string, Pattern>> = {
  bullish: {
    engulfing,
    hammer,
    harami,
    'piercing line': piercing,
    'morning star': star,
    'three white soldiers': soldiers,
    marubozu,
  },
  bearish: {
    engulfing,
    'shooting star': hammer,
    harami,
    'dark cloud cover': piercing,
    'evening star': star,
    'three black crows': soldiers,
    marubozu,
  },
  neutral: {
    doji: (now) => now.range > 0 && now.body <= 0.1 * now.range,
    'spinning top': (now) => now.body > 0.1 * now.range && now.upper > now.body && now.lower > now.body,
  },
};

function findPattern(candles: Candles, pattern: Pattern, sign: number): Numbers {
  const candleAt = (bar: number): Candle => {
    const open = sign * candles.open.data[bar];
    const close = sign * candles.close.data[bar];
    const [high, low] =
      sign > 0
        ? [candles.high.data[bar], candles.low.data[bar]]
        : [-candles.low.data[bar], -candles.high.data[bar]];
    return {
      open,
      close,
      body: Math.abs(close - open),
      range: high - low,
      upper: high - Math.max(open, close),
      lower: Math.min(open, close) - low,
    };
  };
  const lookback = pattern.length - 1;
  const valueOn = (bar: number): number =>
    bar < lookback
      ? NaN
      : +pattern(candleAt(bar), candleAt(Math.max(0, bar - 1)), candleAt(Math.max(0, bar - 2)));
  return deriveEach([candles.close], lookback, valueOn, 'boolean');
}

const prices = indicators('Candles', 'price');
const patternOptions = Object.fromEntries(
  Object.entries(PATTERNS).map(([direction, patterns]) => [
    direction,
    Object.fromEntries(Object.keys(patterns).map((name) => [name, name])),
  ]),
);

/** Judges a bar's body and wicks against the ten bars before it, and its place against the last low. */
function talibHammer({ open, high, low, close }: Candles): Numbers {
  const bodies = combine([open, close], (first, last) => Math.abs(last - first));
  const ranges = subtract(high, low);
  const usualBody = lag(sma(bodies, 10), 1);
  const usualRange = lag(sma(ranges, 10), 1);
  const recentRange = lag(sma(ranges, 5), 2);
  const isHammer = (bar: number): boolean => {
    const bottom = Math.min(open.data[bar], close.data[bar]);
    const top = Math.max(open.data[bar], close.data[bar]);
    return (
      bodies.data[bar] < usualBody.data[bar] &&
      bottom - low.data[bar] > bodies.data[bar] &&
      high.data[bar] - top < 0.1 * usualRange.data[bar] &&
      bottom <= low.data[bar - 1] + 0.2 * recentRange.data[bar]
    );
  };
  return deriveEach([usualBody], 1, (bar) => (bar > usualBody.warmUp ? +isHammer(bar) : NaN), 'boolean');
}

export const CANDLES: BuiltIn[] = [
  onCandles(
    indicators('Candles', undefined, 'boolean'),
    'talib_hammer',
    {
      title: 'TA-Lib hammer',
      subtitle:
        "TA-Lib's CDLHAMMER: a small body near the last low, with a long lower wick and hardly an upper one.",
      template: '{{Symbol}} shows a TA-Lib hammer',
    },
    {},
    talibHammer,
  ),
  onCandles(
    indicators('Candles', undefined, 'boolean'),
    'candle_pattern',
    {
      title: 'Candle pattern',
      subtitle: 'True on the bar that completes the pattern. It looks at shape alone, not at the trend.',
      template: '{{Symbol}} shows {{Direction}} {{Pattern}}',
    },
    {
      Direction: oneOf('Which way the pattern points.', Object.keys(PATTERNS)),
      Pattern: fixedText('The pattern to look for.', {
        type: 'dropdown',
        dependsOn: 'Direction',
        options: patternOptions,
      }),
    },
    (candles, { Direction, Pattern }) => {
      const pattern = own(PATTERNS[Direction], Pattern);
      if (!pattern)
        throw badValue(
          `given a ${Direction} pattern (${Object.keys(PATTERNS[Direction]).join(', ')})`,
          Pattern,
        );
      return findPattern(candles, pattern, Direction === 'bearish' ? -1 : 1);
    },
  ),
  onCandles(
    prices,
    'heikin_ashi',
    {
      title: 'Heikin-Ashi',
      subtitle: 'Averaged candles that show the trend with less noise.',
      template: 'Heikin-Ashi {{Part}} of {{Symbol}}',
    },
    { Part: oneOf('Which price of the averaged candle.', ['close', 'open', 'high', 'low']) },
    (candles, { Part }) => heikinAshi(candles, Part),
  ),
  onCandles(
    prices,
    'avg_price',
    {
      title: 'Average price',
      subtitle: 'The mean of open, high, low and close.',
      template: 'average price of {{Symbol}}',
    },
    {},
    averagePrice,
  ),
  onCandles(
    prices,
    'median_price',
    {
      title: 'Median price',
      subtitle: 'Halfway between high and low.',
      template: 'median price of {{Symbol}}',
    },
    {},
    medianPrice,
  ),
  onCandles(
    prices,
    'typical_price',
    {
      title: 'Typical price',
      subtitle: 'The mean of high, low and close.',
      template: 'typical price of {{Symbol}}',
    },
    {},
    typicalPrice,
  ),
  onCandles(
    prices,
    'weighted_close',
    {
      title: 'Weighted close',
      subtitle: 'The mean of high, low and twice the close.',
      template: 'weighted close of {{Symbol}}',
    },
    {},
    ({ high, low, close }) => combine([high, low, close], (h, l, c) => (h + l + c * 2) / 4),
  ),
];

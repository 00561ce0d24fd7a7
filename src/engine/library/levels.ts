import { combine, lag } from '../kernels/pointwise';
import { highest, lowest } from '../kernels/windows';
import { deriveEach, numbers, pickFromBars, type Numbers } from '../series';
import { periodOpenings } from '../time/periods';
import type { Span } from '../time/span';
import type { Timeline } from '../time/timeline';
import { define, type BuiltIn } from './define';
import { indicators, onCandles } from './indicator';
import { oneOf, period, source, timeframe } from './params';
import { barsSince } from './streaks';

const levels = indicators('Bands and levels', 'price');
const SIDES = [
  ['high', 1],
  ['low', -1],
] as const;

/** True on the bar that confirms a swing: `right` bars after one that none of `left` before beat, and none since equalled. */
function confirmsSwing(series: Numbers, left: number, right: number, sign: number): Numbers {
  const extreme = sign > 0 ? highest : lowest;
  const inputs = [lag(series, right), lag(extreme(series, left), right + 1), extreme(series, right)];
  return combine(
    inputs,
    (swing, before, after) => +(sign * swing >= sign * before && sign * swing > sign * after),
    'boolean',
  );
}

function swings(side: 'high' | 'low', sign: number): BuiltIn[] {
  const params = {
    Value: source(`The values to find swings in, such as the ${side}s.`, `this_symbol ${side}`),
    Left: period(5, 'Bars before the swing that must not beat it.'),
    Right: period(5, 'Bars after the swing that must fall short of it. It is known only then.'),
  };
  const inputs = `{{Value}}<br/>{{Left}} bars before, {{Right}} after`;
  return [
    define(
      levels,
      `swing_${side}`,
      {
        title: `Swing ${side}`,
        subtitle: `The latest confirmed swing ${side}, or pivot ${side}.`,
        template: `last swing ${side} of ${inputs}`,
      },
      params,
      ({ Value, Left, Right }) => {
        const since = barsSince(confirmsSwing(Value, Left, Right, sign));
        return pickFromBars(Value, [since], 0, (bar) => bar - since.data[bar] - Right);
      },
    ),
    define(
      indicators('Bands and levels', undefined, 'boolean'),
      `new_swing_${side}`,
      {
        title: `New swing ${side}`,
        subtitle: `True on the bar that confirms a swing ${side}.`,
        template: `new swing ${side} of ${inputs}`,
      },
      params,
      ({ Value, Left, Right }) => confirmsSwing(Value, Left, Right, sign),
    ),
  ];
}

/** The extreme of each period's bars that start within `length` of its first; missing until that time is over. */
function extremeOfPeriod(
  timeline: Timeline,
  span: Span,
  side: 'high' | 'low',
  length: Span = Infinity,
): Numbers {
  const openings = periodOpenings(timeline, span);
  const { starts, ends } = timeline.extents();
  const prices = timeline.bars[side];
  const better = side === 'high' ? Math.max : Math.min;
  let until = NaN;
  let best = NaN;
  return deriveEach([numbers(prices)], 0, (bar) => {
    if (openings[bar] !== 0) {
      until = starts[bar] + length;
      best = prices[bar];
    } else if (starts[bar] < until) best = better(best, prices[bar]);
    return length === Infinity || ends[bar] >= until ? best : NaN;
  });
}

function periodExtreme(side: 'high' | 'low'): BuiltIn {
  return onCandles(
    levels,
    `period_${side}`,
    {
      title: `Period ${side} so far`,
      subtitle: `The ${side} of the current day, week or other period, up to this bar.`,
      template: `${side} of {{Symbol}} so far this {{Timeframe}}`,
    },
    { Timeframe: timeframe('day', 'The period') },
    (_, { Timeframe }, timeline) => extremeOfPeriod(timeline, Timeframe, side),
  );
}

export const LEVELS: BuiltIn[] = [
  ...SIDES.flatMap(([side, sign]) => swings(side, sign)),
  ...SIDES.map(([side]) => periodExtreme(side)),
  onCandles(
    levels,
    'opening_range',
    {
      title: 'Opening range',
      subtitle: "The high or low of a period's first stretch. It has no value until that stretch is over.",
      template: '{{Line}} of {{Symbol}} in the first {{Length}}<br/>of each {{Timeframe}}',
    },
    {
      Length: timeframe('30 minutes', 'How long the opening lasts'),
      Timeframe: timeframe('day', 'The period'),
      Line: oneOf('Which end of the range.', ['high', 'low']),
    },
    (_, { Length, Timeframe, Line }, timeline) => extremeOfPeriod(timeline, Timeframe, Line, Length),
  ),
];

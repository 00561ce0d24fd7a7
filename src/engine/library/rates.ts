import { StrategyError } from '../../../language/errors';
import { preview } from '../../../language/json';
import { backgroundOf } from '../background';
import { countUpTo } from '../bars';
import { asTimes } from '../coerce';
import type { Frame } from '../frame';
import { change, combine, divide, lag, multiply } from '../kernels/pointwise';
import { keyFor, listOfNames } from '../market';
import { constant, deriveEach, numbers, pickFromBars, valueAt, type Numbers, type Series } from '../series';
import { isDateOnly } from '../time/clock';
import type { Timeline } from '../time/timeline';
import { define, type BuiltIn, type Section } from './define';
import { onCandles } from './indicator';
import { anything, everyBar, fixedText, period, source, symbol, timeframe, unevaluated } from './params';

const rates = (returns: string): Section => ({ category: 'Rates', returns });

const FIELDS = {
  close: 'The last price of the bar.',
  open: 'The first price of the bar.',
  high: 'The highest price of the bar.',
  low: 'The lowest price of the bar.',
  volume: 'How much was traded in the bar.',
} as const;

/** The close of the last bar that started by a date and has finished by now. A date without a time means all of that day. */
function priceAt(timeline: Timeline, date: Series, frame: Frame): Series {
  const times = asTimes(date);
  const finished = frame.finishedBars(timeline);
  const now = frame.now.data;
  return deriveEach([finished, times], 0, (bar) => {
    const time = times.data[bar & times.mask];
    const isWholeDay = date.kind === 'json' && isDateOnly(valueAt(date, bar));
    if (!(time <= (isWholeDay ? frame.clock.extents().dates[bar] : now[bar]) || time <= now[bar])) return NaN;
    let started = Infinity;
    if (isWholeDay) started = countUpTo(timeline.extents().dates, time) - 1;
    else if (time !== now[bar]) started = countUpTo(timeline.bars.time, time) - 1;
    return timeline.bars.close[Math.min(started, finished.data[bar])];
  });
}

function columnOf({ bars, symbol: owner }: Timeline, name: string): Numbers {
  const { columns = {} } = backgroundOf(bars);
  const plain = (text: string): string => text.toLowerCase().replace(/[\s_-]/g, '');
  const key = keyFor(name, columns) ?? Object.keys(columns).find((other) => plain(other) === plain(name));
  if (key !== undefined && columns[key].length === bars.time.length) return numbers(columns[key]);
  const others = listOfNames(Object.keys(columns).filter((other) => other !== key)) || 'none';
  throw new StrategyError(
    'unknown-column',
    `${owner} has no column ${preview(name)}. Beside its prices it has: ${others}.`,
  );
}

export const RATES: BuiltIn[] = [
  define(
    rates('number'),
    'price',
    {
      title: 'Price',
      subtitle: 'The closing price at a date. A date after the current bar has no value.',
      template: 'price of {{Symbol}} at {{Date}}',
    },
    { Symbol: symbol(null), Date: anything('A date, or the "now" block.', { type: 'date' }) },
    ({ Symbol, Date }, frame) => priceAt(Symbol, Date, frame),
  ),
  ...Object.entries(FIELDS).map(([field, subtitle]) =>
    onCandles(
      rates('number'),
      field,
      { title: field[0].toUpperCase() + field.slice(1), subtitle, template: `${field} of {{Symbol}}` },
      {},
      (candles) => candles[field as keyof typeof FIELDS],
    ),
  ),
  define(
    { ...rates('number'), plot: 'pane' },
    'column',
    {
      title: 'Column of the file',
      subtitle:
        "Another numeric column of a price file, such as funding or open interest. On longer bars it is the last bar's value.",
      template: 'column {{Name}} of {{Symbol}}',
    },
    { Symbol: symbol(), Name: fixedText("The column's header.", { constraints: ['not empty'] }) },
    ({ Symbol, Name }, frame) => frame.align(columnOf(Symbol, Name), Symbol),
  ),
  define(
    rates('string'),
    'this_symbol',
    {
      title: 'This symbol',
      subtitle: 'The symbol being traded, so that one strategy runs on any price file.',
      template: 'this symbol',
    },
    {},
    (_, frame) => constant(frame.symbol),
  ),
  define(
    rates('any'),
    'bars_ago',
    {
      title: 'Bars ago',
      subtitle: 'What a value was some bars ago.',
      template: '{{Value}} {{Bars}} bars ago',
    },
    {
      Value: everyBar(anything('Any value or condition.', { type: 'disabled', preset: 'this_symbol close' })),
      Bars: period(1, 'How many bars back.', 0),
    },
    ({ Value, Bars }) => pickFromBars(Value, [Value], Bars, (bar) => bar - Bars),
  ),
  define(
    rates('number'),
    'change',
    {
      title: 'Change',
      subtitle: 'The value now less the value some bars ago.',
      template: 'change of {{Value}} in {{Bars}} bars',
    },
    { Value: source(), Bars: period(1) },
    ({ Value, Bars }) => change(Value, Bars),
  ),
  define(
    rates('number'),
    'percent_change',
    {
      title: 'Percent change',
      subtitle:
        'The change since some bars ago, in percent of the value then. A rise is positive, also from a negative value.',
      template: '% change of {{Value}} in {{Bars}} bars',
    },
    { Value: source(), Bars: period(1) },
    ({ Value, Bars }) => multiply(divide(change(Value, Bars), combine([lag(Value, Bars)], Math.abs)), 100),
  ),
  define(
    rates('any'),
    'timeframe',
    {
      title: 'Longer timeframe',
      subtitle: 'Works out any expression on longer bars, such as weeks. Only finished bars count.',
      template: '{{Value}} by {{Timeframe}}',
    },
    { Value: unevaluated('The expression to work out on the longer bars.'), Timeframe: timeframe('week') },
    ({ Value, Timeframe }, frame) => frame.fromLongerBars(Timeframe, Value),
  ),
];

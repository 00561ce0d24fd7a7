import { badValue } from '../coerce';
import { combine } from '../kernels/pointwise';
import { deriveEach, deriveValues, isoTime, numbers, valueAt } from '../series';
import {
  addMonths,
  DAY,
  HOUR,
  MINUTE,
  parseClockTime,
  parseIsoTime,
  sinceMidnight,
  WEEK,
} from '../time/clock';
import { periodOpenings } from '../time/periods';
import { define, type BuiltIn, type ParamSpec, type Section } from './define';
import { choice, fixedText, number, oneOf, time, timeframe, varying, zone } from './params';

const times = (returns: string): Section => ({ category: 'Time', returns });

const PARTS: Record<string, (date: Date) => number> = {
  year: (date) => date.getUTCFullYear(),
  month: (date) => date.getUTCMonth() + 1,
  day: (date) => date.getUTCDate(),
  weekday: (date) => date.getUTCDay() || 7,
  hour: (date) => date.getUTCHours(),
  minute: (date) => date.getUTCMinutes(),
};
const WEEKDAYS = ['Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday', 'Sunday'];
const FIXED_UNITS: Record<string, number> = { minutes: MINUTE, hours: HOUR, days: DAY, weeks: WEEK };
/** Where each code of a format stands in an ISO 8601 time. */
const FORMAT_CODES: Record<string, number> = { YYYY: 0, MM: 5, DD: 8, HH: 11, mm: 14, ss: 17 };

function clockTime(tooltip: string, value: string): ParamSpec<number> {
  const { metadata, read } = fixedText(tooltip, { type: 'time', default: value });
  return {
    metadata,
    read(operand, frame): number {
      const text = read(operand, frame);
      if (Number.isNaN(parseClockTime(text))) throw badValue('a time such as 09:30', text);
      return parseClockTime(text);
    },
  };
}

function later(start: number, amount: number, unit: string): number {
  if (unit in FIXED_UNITS) return start + amount * FIXED_UNITS[unit];
  const months = unit === 'years' ? amount * 12 : amount;
  if (!Number.isInteger(months)) throw badValue('given whole months', months);
  return addMonths(start, months);
}

export const TIMES: BuiltIn[] = [
  define(
    times('time'),
    'now',
    { title: 'Now', subtitle: 'The time of the current bar.', template: 'now' },
    {},
    (_, frame) => frame.now,
  ),
  define(
    times('boolean'),
    'is_new',
    {
      title: 'New period',
      subtitle:
        'True on the first bar of a day, week, month or other period. The very first bar has no value.',
      template: 'a new {{Timeframe}} begins',
    },
    { Timeframe: timeframe('month', 'The period') },
    ({ Timeframe }, { clock }) => numbers(periodOpenings(clock, Timeframe), 'boolean'),
  ),
  define(
    times('number'),
    'date_part',
    {
      title: 'Part of a date',
      subtitle: 'The year, month, day, weekday (Monday is 1), hour or minute.',
      template: '{{Part}} of {{Time}} in {{Zone}}',
    },
    { Time: time(), Part: oneOf('Which part.', Object.keys(PARTS)), Zone: zone('UTC') },
    ({ Time, Part, Zone }) => combine([Time], (moment) => PARTS[Part](new Date(Zone.toLocal(moment)))),
  ),
  define(
    times('boolean'),
    'is_weekday',
    {
      title: 'Weekday',
      subtitle: 'True on one day of the week.',
      template: '{{Time}} is a {{Day}} in {{Zone}}',
    },
    { Time: time(), Day: oneOf('Which day.', WEEKDAYS), Zone: zone('UTC') },
    ({ Time, Day, Zone }) =>
      combine(
        [Time],
        (moment) => +(WEEKDAYS[PARTS.weekday(new Date(Zone.toLocal(moment))) - 1] === Day),
        'boolean',
      ),
  ),
  define(
    times('number'),
    'time_of_day',
    {
      title: 'Time of day',
      subtitle: 'Hours since midnight in a time zone: 9:30 is 9.5.',
      template: 'hours on the clock at {{Time}}<br/>in {{Zone}}',
    },
    { Time: time(), Zone: zone('America/New_York') },
    ({ Time, Zone }) => combine([Time], (moment) => sinceMidnight(Zone.toLocal(moment)) / HOUR),
  ),
  define(
    times('boolean'),
    'time_between',
    {
      title: 'Between two times of day',
      subtitle: 'True from the first time until just before the second. It may span midnight.',
      template: '{{Time}} is from {{From}} until {{Until}}<br/>in {{Zone}}',
    },
    {
      Time: time(),
      From: clockTime('The first time of day.', '09:30'),
      Until: clockTime('The time of day at which it ends.', '16:00'),
      Zone: zone('America/New_York'),
    },
    ({ Time, From, Until, Zone }) =>
      combine(
        [Time],
        (moment) => +(sinceMidnight(Zone.toLocal(moment) - From) < sinceMidnight(Until - From)),
        'boolean',
      ),
  ),
  define(
    times('time'),
    'add_time',
    {
      title: 'Add a duration',
      subtitle: 'A later time, or an earlier one for a negative amount.',
      template: '{{Time}} plus {{Amount}} {{Unit}}',
    },
    {
      Time: time(),
      Amount: number('How many. Negative goes back.', -1),
      Unit: oneOf('The unit.', [...Object.keys(FIXED_UNITS), 'months', 'years'], 'days'),
    },
    ({ Time, Amount, Unit }) =>
      combine([Time, Amount], (start, amount) => later(start, amount, Unit), 'time'),
  ),
  define(
    times('number'),
    'time_since',
    {
      title: 'Time between',
      subtitle: 'How long it is from one time to another.',
      template: '{{Unit}} from {{From}} to {{To}}',
    },
    {
      From: time('The earlier time.', null),
      To: time('The later time.'),
      Unit: choice('The unit.', { days: 'days', minutes: 'minutes', hours: 'hours', weeks: 'weeks' }),
    },
    ({ From, To, Unit }) => combine([From, To], (from, to) => (to - from) / FIXED_UNITS[Unit]),
  ),
  define(
    times('time'),
    'parse_time',
    {
      title: 'Read a time',
      subtitle:
        'Reads ISO 8601 text, such as 2024-03-15 or 2024-03-15T09:30-04:00. Other text gives no value.',
      template: 'time from text {{Text}}',
    },
    { Text: varying('string', 'A date or time in ISO 8601. Without an offset it is UTC.', '2016-01-04') },
    ({ Text }) => deriveEach([Text], 0, (bar) => parseIsoTime(String(valueAt(Text, bar))), 'time'),
  ),
  define(
    times('string'),
    'format_time',
    {
      title: 'Write a time',
      subtitle: 'A time as text.',
      template: '{{Time}} written as {{Format}}<br/>in {{Zone}}',
    },
    {
      Time: time(),
      Format: fixedText('YYYY, MM, DD, HH, mm and ss are replaced; the rest stays.', {
        default: 'YYYY-MM-DD',
      }),
      Zone: zone('UTC'),
    },
    ({ Time, Format, Zone }, frame) =>
      deriveValues([Time], 0, (bar) => {
        const iso = isoTime(Zone.toLocal(Time.data[bar & Time.mask]));
        frame.run.spend(Format.length);
        return iso?.length === 24
          ? Format.replace(/YYYY|MM|DD|HH|mm|ss/g, (code) =>
              iso.slice(FORMAT_CODES[code], FORMAT_CODES[code] + code.length),
            )
          : null;
      }),
  ),
];

import { addMonths, DAY, FIRST_MONDAY, HOUR, MINUTE, WEEK } from './clock';

/** How long a bar lasts, in milliseconds. Whole multiples of `MONTH` stand for calendar months. */
export type Span = number;

/** About the average month, and no whole number of seconds, so that no fixed length is taken for it. */
export const MONTH = 30.4375 * DAY + 0.001953125;

/** What the editor suggests. Any other length may be typed. */
export const USUAL_TIMEFRAMES = [
  '5 minutes',
  '15 minutes',
  '30 minutes',
  'hour',
  '4 hours',
  'day',
  'week',
  'month',
];

const UNITS: [spelling: RegExp, name: string, span: Span][] = [
  [/^(years?|yearly|y)$/, 'year', 12 * MONTH],
  [/^(quarters?|quarterly)$/, 'quarter', 3 * MONTH],
  [/^(months?|monthly|mo)$/, 'month', MONTH],
  [/^(weeks?|weekly|wk|w)$/, 'week', WEEK],
  [/^(days?|daily|d)$/, 'day', DAY],
  [/^(hours?|hourly|hrs?|h)$/, 'hour', HOUR],
  [/^(minutes?|mins?)$/, 'minute', MINUTE],
  [/^(seconds?|secs?|s)$/, 'second', 1000],
];

const LONGEST = 1200 * MONTH;

/** The number of calendar months, or 0 for a fixed length. */
export function monthsIn(span: Span): number {
  return span % MONTH === 0 ? span / MONTH : 0;
}

/** Reads `week`, `2 hours` or `3 days`. NaN for anything else; a bare "m" could be minutes or months. */
export function parseSpan(text: string): Span {
  const [, count = '1', word = ''] = /^(\d+(?:\.\d+)?)?[ -]*([a-z]+)$/.exec(text.trim().toLowerCase()) ?? [];
  const [, , unit = NaN] = UNITS.find(([spelling]) => spelling.test(word)) ?? [];
  const span = Number(count) * unit;
  const isWhole = monthsIn(unit) ? monthsIn(span) > 0 : Math.round(span) % 1000 === 0;
  if (!isWhole || !(span >= 1000 && span <= LONGEST)) return NaN;
  return monthsIn(unit) ? span : Math.round(span);
}

export function writeSpan(span: Span): string {
  const [, name = 'millisecond', unit = 1] = UNITS.find(([, , length]) => span % length === 0) ?? [];
  return span === unit ? name : `${span / unit} ${name}s`;
}

/** The end of a span that starts at a date. */
export function addSpan(date: number, span: Span): number {
  return monthsIn(span) ? addMonths(date, monthsIn(span)) : date + span;
}

/** The start of the period that holds a date. Months count from January, and all else from a Monday. */
export function periodStartOf(date: number, span: Span): number {
  const months = monthsIn(span);
  if (!months) return Math.floor((date - FIRST_MONDAY) / span) * span + FIRST_MONDAY;
  const day = new Date(date);
  const count = day.getUTCFullYear() * 12 + day.getUTCMonth();
  const first = count - (count % months);
  return Date.UTC(Math.floor(first / 12), first % 12);
}

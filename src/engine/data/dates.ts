import { DAY, HOUR, MINUTE, offsetOf, utcDay } from '../time/clock';
import type { RowCursor } from './rows';

export type DateOrder = 'dmy' | 'mdy' | 'ymd';

/** What a clock showed, written as if it were UTC, and that clock's offset where the text gives it. */
export interface Stamp {
  local: number;
  offset?: number;
}

// English, then the short names in German, French, Spanish, Italian and Portuguese that differ.
const MONTHS = [
  'jan|ene|gen',
  'feb|fev',
  'mar|mrz',
  'apr|avr|abr',
  'may|mai|mag',
  'jun|juin|giu',
  'jul|juil|lug',
  'aug|aou|ago',
  'sep|set',
  'oct|okt|ott|out',
  'nov',
  'dec|dez|dic',
].map((names) => new RegExp(`^(${names})`));
const ZONE_OFFSETS: Record<string, number> = {
  est: -5,
  edt: -4,
  cst: -6,
  cdt: -5,
  mst: -7,
  mdt: -6,
  pst: -8,
  pdt: -7,
  cet: 1,
  cest: 2,
};
const CLOCK =
  /(?:^|[T\s,]+)(\d{1,2})(?::(\d\d)(?::(\d\d)([.,]\d+)?)?\s*([ap]\.?m\.?)?|[- ]?([ap]m))\s*((?:Z|UTC|GMT)?\s*[-+]\d\d?(?::?\d\d)?|Z|UTC|GMT|[ECMP][SD]T|CES?T)?$/i;
const NUMERIC_DATE = /^(\d{1,4})([-/. ])\s?(\d{1,2})\2\s?(\d{1,4})\.?$/;
const SPREADSHEET_EPOCH = Date.UTC(1899, 11, 30);

function fullYear(text: string): number {
  if (text.length === 4) return Number(text);
  return text.length === 2 ? Number(text) + (Number(text) < 69 ? 2000 : 1900) : NaN;
}

function splitClock(text: string): [date: string, sinceMidnight: number, offset?: number] {
  const match = CLOCK.exec(text);
  if (!match) return [text, 0];
  const [, hours, minutes = 0, seconds = 0, fraction = '', half = match[6], , zone] = match;
  const hour = half ? (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hours);
  const isValid = Number(hours) < 24 && Number(minutes) < 60 && Number(seconds) < 60;
  const time =
    hour * HOUR +
    Number(minutes) * MINUTE +
    Math.round((Number(seconds) + Number(`0${fraction.replace(',', '.')}`)) * 1000);
  return [
    text.slice(0, match.index),
    isValid ? time : NaN,
    zone ? (ZONE_OFFSETS[zone.toLowerCase()] ?? 0) * HOUR + offsetOf(zone) : undefined,
  ];
}

/** The three numbers of a date whose order the text does not give, such as 03/02/2025. */
export function unorderedParts(text: string): { parts: string[]; separator: string } | undefined {
  const match = NUMERIC_DATE.exec(splitClock(text)[0]);
  return match && match[1].length < 3
    ? { parts: [match[1], match[3], match[4]], separator: match[2] }
    : undefined;
}

function dayWithMonthName(text: string): number {
  const plain = text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();
  const month = (plain.match(/[a-z]{3,}/g) ?? [])
    .map((word) => MONTHS.findIndex((names) => names.test(word)) + 1)
    .findLast(Boolean);
  const [first, second, extra] = plain.match(/\d+/g) ?? [];
  if (!month || !first || !second || extra) return NaN;
  return first.length === 4
    ? utcDay(Number(first), month, Number(second))
    : utcDay(fullYear(second), month, Number(first));
}

function parseDay(text: string, order: DateOrder): number {
  const match = NUMERIC_DATE.exec(text) ?? /^(\d{4})(年?)(\d\d|\d(?=月))月?(\d\d|\d(?=日))日?$/.exec(text);
  if (!match) return dayWithMonthName(text);
  const [, first, , second, third] = match;
  if (first.length > 2 || order === 'ymd') return utcDay(fullYear(first), Number(second), Number(third));
  return order === 'dmy'
    ? utcDay(fullYear(third), Number(second), Number(first))
    : utcDay(fullYear(third), Number(first), Number(second));
}

function parseDigits(text: string): Stamp {
  const number = Number(text.replace(',', '.'));
  const [whole] = text.split(/[.,]/);
  // A spreadsheet's count of days, then Unix seconds, milliseconds, microseconds and nanoseconds.
  if (whole.length === 5) return { local: SPREADSHEET_EPOCH + Math.round((number * DAY) / 1000) * 1000 };
  if (whole.length < 9 || whole.length > 19) return { local: NaN };
  return {
    local: Math.round(number * 1000 ** (1 - Math.max(0, Math.floor((whole.length - 9) / 3)))),
    offset: 0,
  };
}

/** Reads any date that price files use. `local` is NaN where the text is none. */
export function parseStamp(text: string, order: DateOrder): Stamp {
  const compact = /^((?:19|20)\d\d(?:0[1-9]|1[0-2])[0-3]\d)(?:[T ]?(\d\d)(\d\d)(\d\d)?Z?)?$/.exec(text);
  if (compact?.[2])
    return parseStamp(`${compact[1]} ${compact[2]}:${compact[3]}:${compact[4] ?? '00'}`, order);
  if (!compact && /^\d+([.,]\d+)?$/.test(text)) return parseDigits(text);
  if (/^\d{1,3}([,. ]\d{3}){3,5}$/.test(text)) return parseDigits(text.replace(/\D/g, ''));
  const [date, sinceMidnight, offset] = splitClock(text.replace(/\s+/g, ' '));
  return { local: parseDay(date, order) + sinceMidnight, offset };
}

/** A column with the time of day, as `9:30`, `093000` or a spreadsheet's `93000`, written with colons. */
export function clockText(text: string): string {
  return /^\d{1,6}$/.test(text) ? text.padStart(6, '0').replace(/(\d\d)(?=\d)/g, '$1:') : text;
}

function twoDigits(text: string, at: number): number {
  const tens = text.charCodeAt(at) - 48;
  const ones = text.charCodeAt(at + 1) - 48;
  return tens >= 0 && tens <= 9 && ones >= 0 && ones <= 9 ? tens * 10 + ones : -10_000;
}

let lastDayKey = 0;
let lastDay = NaN;

/** A quick way for `2025-03-10` and `2025-03-10 09:30:00`, with any separators. NaN for every other form. */
export function plainIsoIn({ text, starts, ends }: RowCursor, index: number): number {
  const at = starts[index];
  const length = ends[index] - at;
  if (
    (length !== 10 && length !== 16 && length !== 19) ||
    text.charCodeAt(at + 4) > 47 ||
    text.charCodeAt(at + 7) > 47
  )
    return NaN;
  const year = twoDigits(text, at) * 100 + twoDigits(text, at + 2);
  const month = twoDigits(text, at + 5);
  const day = twoDigits(text, at + 8);
  if (year < 1000 || month < 0 || day < 0) return NaN;
  const key = year * 10_000 + month * 100 + day;
  if (key !== lastDayKey) {
    lastDayKey = key;
    lastDay = utcDay(year, month, day);
  }
  if (length === 10) return lastDay;
  const hour = twoDigits(text, at + 11);
  const minute = twoDigits(text, at + 14);
  let second = 0;
  if (length === 19) second = text.charCodeAt(at + 16) === 58 ? twoDigits(text, at + 17) : -1;
  const isValid =
    text.charCodeAt(at + 13) === 58 &&
    hour >= 0 &&
    hour < 24 &&
    minute >= 0 &&
    minute < 60 &&
    second >= 0 &&
    second < 60;
  return isValid ? lastDay + hour * HOUR + minute * MINUTE + second * 1000 : NaN;
}

export function isDate(text: string): boolean {
  return (['dmy', 'mdy', 'ymd'] as const).some((order) => !Number.isNaN(parseStamp(text, order).local));
}

import { DAY, HOUR, MINUTE, utcDay } from '../time/clock';
import type { RowCursor } from './rows';
import { readZoneName } from './zone-names';

export type DateOrder = 'dmy' | 'mdy' | 'ymd';

/** What a clock showed, written as if it were UTC, and that clock's offset or zone where the text gives it. */
export interface Stamp {
  local: number;
  offset?: number;
  zone?: string;
}

// English, then the short names in German, French, Spanish, Italian, Portuguese, Indonesian and Russian that differ.
const MONTHS = [
  'jan|ene|gen|янв',
  'feb|fev|peb|фев',
  'mar|mrz|мар',
  'apr|avr|abr|апр',
  'may|mai|mag|mei|ма[ия]',
  'jun|juin|giu|июн',
  'jul|juil|lug|июл',
  'aug|aou|ago|agu|agt|ags|авг',
  'sep|set|сен',
  'oct|okt|ott|out|окт',
  'nov|nop|ноя',
  'dec|dez|dic|des|дек',
].map((names) => new RegExp(`^(${names})`));

const CLOCK =
  /(?:^|[T\s,;]+)(\d{1,2})(?::(\d\d)(?::(\d\d)([.,]\d+)?)?\s*([ap]\.?m\.?(?!\p{L}))?|[- ]?([ap]m))\s*((?:Z|UTC?|GMT)?\s*[-+]\d\d?(?::?\d\d)?|\p{L}[\p{L}\d/_+-]*)?\s*(?:[([]([^)\]]*)[)\]])?$/iu;
const YEAR_AND_MONTH = /^(?<year>\d{4})(?:[-/]|M)(?<month>\d\d?)$|^(?<year2>\d{4})\.(?<month2>\d\d)$/;
const MONTH_AND_YEAR = /^(\d\d?)[-/](\d{4})$/;
const EAST_ASIAN_DATE = /^(\d{4}) ?[年년] ?(\d\d?) ?[月월](?: ?(\d\d?) ?[日일])?(?: ?\(.\))?$/;
const NUMERIC_DATE = /^(\d{1,4})([-/. ])\s?(\d{1,2})\2\s?(\d{1,4})\.?$/;
const SPREADSHEET_EPOCH = Date.UTC(1899, 11, 30);

function fullYear(text: string): number {
  if (text.length === 4) return Number(text);
  return text.length === 2 ? Number(text) + (Number(text) < 69 ? 2000 : 1900) : NaN;
}

function splitClock(text: string): [date: string, sinceMidnight: number, place?: Omit<Stamp, 'local'>] {
  const match = CLOCK.exec(text);
  if (!match) return [text, 0];
  const [, hours, minutes = 0, seconds = 0, fraction = '', half = match[6], , written, aside = ''] = match;
  // As in "-0500 (EST)", what stands in brackets counts only by itself.
  const place = readZoneName(written ?? aside);
  const hour = half ? (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hours);
  const isValid = Number(hours) < 24 && Number(minutes) < 60 && Number(seconds) < 60 && (!written || place);
  const time =
    hour * HOUR +
    Number(minutes) * MINUTE +
    Math.round((Number(seconds) + Number(`0${fraction.replace(',', '.')}`)) * 1000);
  return [text.slice(0, match.index), isValid ? time : NaN, place];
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
  const month = (plain.match(/\p{L}{3,}/gu) ?? [])
    .map((word) => MONTHS.findIndex((names) => names.test(word)) + 1)
    .findLast(Boolean);
  const [first, second, extra] = plain.match(/\d+/g) ?? [];
  if (!month || !first || extra) return NaN;
  if (!second) return first.length === 4 || /^\p{L}/u.test(plain) ? utcDay(fullYear(first), month, 1) : NaN;
  return first.length === 4
    ? utcDay(Number(first), month, Number(second))
    : utcDay(fullYear(second), month, Number(first));
}

/** The first day of `2024-08`, `08/2024`, `2024M08` or `2024-Q3`; else NaN. */
function parseMonth(text: string): number {
  const { year, month, year2, month2 } = YEAR_AND_MONTH.exec(text)?.groups ?? {};
  if (year ?? year2) return utcDay(Number(year ?? year2), Number(month ?? month2), 1);
  const [, quarterYear, quarter] = /^(\d{4})[- ]?Q([1-4])$/.exec(text) ?? [];
  if (quarter) return utcDay(Number(quarterYear), 3 * Number(quarter) - 2, 1);
  const [, first, last] = MONTH_AND_YEAR.exec(text) ?? [];
  return utcDay(Number(last), Number(first), 1);
}

function parseDay(text: string, order: DateOrder): number {
  const [, year, month, day = 1] = EAST_ASIAN_DATE.exec(text) ?? [];
  if (year) return utcDay(Number(year), Number(month), Number(day));
  const match = NUMERIC_DATE.exec(text) ?? /^(\d{4})()(\d\d)(\d\d)$/.exec(text);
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
  const month = text.length < 9 ? parseMonth(text) : NaN;
  if (!Number.isNaN(month)) return { local: month };
  if (!compact && /^\d+([.,]\d+)?$/.test(text)) return parseDigits(text);
  if (/^\d{1,3}([,. ]\d{3}){3,5}$/.test(text)) return parseDigits(text.replace(/\D/g, ''));
  const [date, sinceMidnight, place] = splitClock(text.replace(/\s+/g, ' '));
  return { local: parseDay(date, order) + sinceMidnight, ...place };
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

export function hasTimeOfDay(text: string): boolean {
  return CLOCK.test(text) || /^\d{9,}|^\d{8}[T ]\d|^\d{5}[.,]\d/.test(text);
}

export function isDate(text: string): boolean {
  return (['dmy', 'mdy', 'ymd'] as const).some((order) => !Number.isNaN(parseStamp(text, order).local));
}

export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;
export const WEEK = 7 * DAY;
export const FIRST_MONDAY = 4 * DAY;
export const FRIDAY = 5;
export const SATURDAY = 6;
export const SUNDAY = 7;

const ISO_TIME =
  /^(\d{4})-(\d\d)-(\d\d)(?:[T ](\d\d):(\d\d)(?::(\d\d)(\.\d+)?)?\s*(Z|[-+]\d\d(?::?\d\d)?)?)?$/i;

/** Midnight UTC of a day, or NaN where the calendar has no such day. */
export function utcDay(year: number, month: number, day: number): number {
  if (!(month >= 1 && month <= 12 && day >= 1 && year >= 100)) return NaN;
  const time = Date.UTC(year, month - 1, day);
  return day <= 28 || time < Date.UTC(year, month, 1) ? time : NaN;
}

/** Reads `Z`, `+05:30`, `-0400` or `+02`. */
export function offsetOf(text: string): number {
  const [, sign, hours = 0, minutes = 0] = /([-+])(\d\d?):?(\d\d)?$/.exec(text) ?? [];
  return (sign === '-' ? -1 : 1) * (Number(hours) * HOUR + Number(minutes) * MINUTE);
}

export function isDateOnly(text: unknown): boolean {
  return typeof text === 'string' && text.trim().length === 10;
}

/** An ISO 8601 date or time, in UTC unless it says otherwise. NaN for anything else. */
export function parseIsoTime(text: string): number {
  const [, year, month, day, hour = 0, minute = 0, second = 0, fraction = 0, zone = ''] =
    ISO_TIME.exec(text.trim()) ?? [];
  if (+hour > 23 || +minute > 59 || +second > 59) return NaN;
  return (
    utcDay(+year, +month, +day) +
    +hour * HOUR +
    +minute * MINUTE +
    Math.round((+second + +fraction) * 1000) -
    offsetOf(zone)
  );
}

/** Milliseconds after midnight for `HH:MM` or `HH:MM:SS`, else NaN. */
export function parseClockTime(text: string): number {
  return parseIsoTime(`1970-01-01T${text.trim().replace(/^\d:/, '0$&')}Z`);
}

export function addMonths(time: number, months: number): number {
  const date = new Date(time);
  const year = date.getUTCFullYear();
  const month = date.getUTCMonth() + months;
  const lastDay = new Date(Date.UTC(year, month + 1, 0)).getUTCDate();
  return Date.UTC(year, month, Math.min(date.getUTCDate(), lastDay)) + sinceMidnight(time);
}

export function sinceMidnight(time: number): number {
  return time - Math.floor(time / DAY) * DAY;
}

export function writeClockTime(sinceDayStart: number): string {
  return new Date(sinceDayStart).toISOString().slice(11, 16);
}

export function isoDate(time: number): string {
  return new Date(time).toISOString().slice(0, -14);
}

/** Monday is 1, and Sunday 7. */
export function weekdayOf(date: number): number {
  const sinceMonday = Math.floor((date - FIRST_MONDAY) / DAY) % 7;
  return sinceMonday < 0 ? sinceMonday + 8 : sinceMonday + 1;
}

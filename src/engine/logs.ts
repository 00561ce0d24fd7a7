import { preview, type Json } from '../../language/json';
import { countUpTo } from './bars';
import { textOf } from './coerce';
import type { LogSource } from './frame';
import { isoTime, valueAt } from './series';

export interface LogRecord {
  time: string;
  level: string;
  message: string;
  value: Json;
  /** In a universe. */
  symbol?: string;
}

const MOST_RECORDS = 10_000;
const LONGEST_VALUE = 500;

/** What the `log` blocks saw between two times, oldest first: the latest 10,000 records, with long values cut short. */
export function logRecords(
  sources: LogSource[],
  from: number = -Infinity,
  to: number = Infinity,
): LogRecord[] {
  const records = sources.flatMap(({ value, level, message, times, symbol }) => {
    const end = countUpTo(times, to);
    const start = Math.max(countUpTo(times, from - 1), end - Math.ceil(MOST_RECORDS / sources.length));
    let last: Json = null;
    let shown: Json = null;
    return Array.from(times.subarray(start, end), (time, offset) => {
      const current = valueAt(value, start + offset);
      if (current !== last) {
        last = current;
        shown = JSON.stringify(current).length > LONGEST_VALUE ? preview(current, LONGEST_VALUE) : current;
      }
      return {
        time: isoTime(time)!,
        level,
        message: textOf(valueAt(message, start + offset)).slice(0, LONGEST_VALUE),
        value: shown,
        ...(symbol !== undefined && { symbol }),
      };
    });
  });
  return records.sort((a, b) => {
    if (a.time < b.time) return -1;
    return a.time > b.time ? 1 : 0;
  });
}

import { StrategyError } from '../../../language/errors';
import { preview } from '../../../language/json';
import { DAY, HOUR, offsetOf, writeClockTime } from './clock';

export interface Zone {
  name: string;
  /** What a clock there shows, written as if it were UTC. */
  toLocal(time: number): number;
  /** In the hour that repeats, the first such moment. */
  fromLocal(local: number): number;
  /** In the hour that repeats, the second such moment. */
  lastFromLocal(local: number): number;
}

const FIXED_OFFSET = /^(?:UTC|GMT)?[-+]\d\d?(?::?\d\d)?$/i;
const MOST_KEPT = 100;
const zones = new Map<string, Zone>();

function offsetsIn(name: string): (time: number) => number {
  if (/^(UTC|GMT|Z)$/i.test(name)) return () => 0;
  const fixed = FIXED_OFFSET.test(name) ? offsetOf(name) : NaN;
  if (Math.abs(fixed) <= 14 * HOUR) return () => fixed;
  let format: Intl.DateTimeFormat;
  try {
    format = new Intl.DateTimeFormat('en-US', { timeZone: name, timeZoneName: 'longOffset' });
  } catch {
    throw new StrategyError(
      'unknown-zone',
      `${preview(name)} is no time zone. Use a name such as America/New_York or UTC.`,
    );
  }
  const exactOffset = (time: number): number =>
    Math.abs(time) < 8e15 ? offsetOf(format.format(time).replace(/.*GMT|(?<=:\d\d):\d\d$/g, '')) : NaN;
  // Asking Intl is slow, and clocks change at most once a day.
  const offsets = new Map<number, number>();
  const offsetOnDay = (day: number): number => {
    if (!offsets.has(day)) offsets.set(day, exactOffset(day * DAY));
    return offsets.get(day)!;
  };
  return (time) => {
    const day = Math.floor(time / DAY);
    const offset = offsetOnDay(day);
    return offset === offsetOnDay(day + 1) ? offset : exactOffset(time);
  };
}

function createZone(name: string): Zone {
  const offsetAt = offsetsIn(name);
  const fromLocal = (local: number, preferred: number, other: number): number => {
    if (preferred === other || offsetAt(local - preferred) === preferred) return local - preferred;
    if (offsetAt(local - other) === other) return local - other;
    // The clock skipped this time.
    return local - Math.min(preferred, other);
  };
  return {
    name,
    toLocal: (time) => time + offsetAt(time),
    fromLocal: (local) => fromLocal(local, offsetAt(local - DAY), offsetAt(local + DAY)),
    lastFromLocal: (local) => fromLocal(local, offsetAt(local + DAY), offsetAt(local - DAY)),
  };
}

/** Takes a name such as `America/New_York`, or a fixed offset such as `UTC+05:30`. */
export function zoneNamed(name: string): Zone {
  if (zones.size > MOST_KEPT) zones.clear();
  if (!zones.has(name)) zones.set(name, createZone(name));
  return zones.get(name)!;
}

export function nameOfOffset(offset: number): string {
  if (offset === 0) return 'UTC';
  return `UTC${offset < 0 ? '-' : '+'}${writeClockTime(Math.abs(offset))}`;
}

import { StrategyError } from '../../../language/errors';
import { preview } from '../../../language/json';
import { DAY, offsetOf } from './clock';

export interface Zone {
  /** What a clock there shows, written as if it were UTC. */
  toLocal(time: number): number;
  fromLocal(local: number): number;
}

export function zoneNamed(name: string): Zone {
  let format: Intl.DateTimeFormat;
  try {
    format = new Intl.DateTimeFormat('en-US', { timeZone: name, timeZoneName: 'longOffset' });
  } catch {
    throw new StrategyError(
      'unknown-zone',
      `${preview(name)} is no time zone. Use a name such as America/New_York or UTC.`,
    );
  }
  // Asking Intl is slow, and clocks change at most once a day.
  const offsets = new Map<number, number>();
  const exactOffset = (time: number): number =>
    Math.abs(time) < 8e15 ? offsetOf(format.format(time).replace(/.*GMT|(?<=:\d\d):\d\d$/g, '')) : NaN;
  const offsetOnDay = (day: number): number =>
    offsets.get(day) ?? offsets.set(day, exactOffset(day * DAY)).get(day)!;
  const offsetAt = (time: number): number => {
    const day = Math.floor(time / DAY);
    return offsetOnDay(day) === offsetOnDay(day + 1) ? offsetOnDay(day) : exactOffset(time);
  };
  return {
    toLocal: (time) => time + offsetAt(time),
    fromLocal: (local) => local - offsetAt(local - offsetAt(local)),
  };
}

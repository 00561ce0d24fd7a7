import { StrategyError } from '../../../language/errors';
import { preview } from '../../../language/json';
import { DAY, HOUR, parseClockTime, writeClockTime } from './clock';
import { zoneNamed, type Zone } from './zones';

/** What a market calls a day. A trading date is written as that date's midnight in UTC. */
export interface Calendar {
  zone: Zone;
  /** `HH:MM`. */
  dayStart: string;
  dateOf(time: number): number;
  /** The moment at which a trading date starts. */
  startOf(date: number): number;
}

/** A day that starts at noon or later bears the date on which it ends, as a currency day does. */
export function calendarOf(zoneName: string = 'UTC', dayStart: string = '00:00'): Calendar {
  const zone = zoneNamed(zoneName);
  const start = parseClockTime(dayStart);
  if (Number.isNaN(start))
    throw new StrategyError(
      'bad-setting',
      `The day start must be a time such as 17:00, but it is ${preview(dayStart)}.`,
    );
  const shift = start >= 12 * HOUR ? start - DAY : start;
  return {
    zone,
    dayStart: writeClockTime(start),
    dateOf: (time) => Math.floor((zone.toLocal(time) - shift) / DAY) * DAY,
    startOf: (date) => zone.fromLocal(date + shift),
  };
}

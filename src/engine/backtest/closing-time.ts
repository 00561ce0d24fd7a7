import { DAY, parseClockTime, sinceMidnight } from '../time/clock';
import type { Timeline } from '../time/timeline';
import { zoneNamed } from '../time/zones';
import type { BacktestSettings } from './settings';

export enum Session {
  /** The closing time went by since the bar before began, and that bar did not reach it. */
  Missed = 1,
  /** The bar starts at or after the day's closing time. */
  Closed = 2,
  /** The bar runs up to or over the closing time. */
  Closing = 4,
}

/** `Session` flags for each bar. Nothing where there is no closing time, or the bars last a day or more. */
export function sessionFlags(
  { closeAt, zone = 'UTC' }: BacktestSettings,
  clock: Timeline,
): Uint8Array | undefined {
  if (closeAt === undefined) return undefined;
  const { toLocal } = zoneNamed(zone);
  const { starts, ends, lengths } = clock.extents();
  if (lengths.every((length) => length >= DAY)) return undefined;
  const closing = parseClockTime(closeAt) || DAY;
  const closingsBy = (local: number): number => Math.floor((local - closing) / DAY);
  let before = Infinity;
  return Uint8Array.from(starts, (time, bar) => {
    const start = toLocal(time);
    const missed = closingsBy(start) > before;
    before = closingsBy(start + ends[bar] - time);
    return (
      (missed ? Session.Missed : 0) |
      (sinceMidnight(start) >= closing ? Session.Closed : 0) |
      (before > closingsBy(start) ? Session.Closing : 0)
    );
  });
}

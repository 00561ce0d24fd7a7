import { countUpTo } from '../bars';
import { DAY, isDateOnly, parseIsoTime } from './clock';
import type { Extents } from './extents';
import type { Periods } from './periods';
import type { Span } from './span';
import type { Timeline } from './timeline';

const STALE_AFTER = 7 * DAY;
const STALE_AFTER_BARS = 3;

/** For each moment, the last of some bars that has ended by then, or -1. Where both sides have dates, those decide. */
function lastEndedBy(moments: Float64Array, dates: Float64Array, { ends, endDates }: Extents): Float64Array {
  const indices = new Float64Array(moments.length);
  let next = 0;
  for (let bar = 0; bar < moments.length; bar++) {
    for (; next < ends.length; next++) {
      const byDate = endDates[next] - dates[bar];
      if (byDate === byDate ? byDate > 0 : ends[next] > moments[bar]) break;
    }
    indices[bar] = next - 1;
  }
  return indices;
}

/** For each bar of `clock`, the last bar of `other` that has finished when it does, or -1. */
export function lastFinished(clock: Timeline, other: Timeline): Float64Array {
  const { ends, endDates } = clock.extents();
  if (clock.calendar.zone.name !== 'UTC' || other.calendar.zone.name === 'UTC')
    return lastEndedBy(ends, endDates, other.extents());
  // Dates without a zone may well be those of the other's market, whose next day can open before midnight UTC.
  const earlier = ends.map((end, bar) => Math.min(end, other.calendar.startOf(endDates[bar]) || end));
  return lastEndedBy(earlier, endDates, other.extents());
}

/** For each bar of `clock`, the last period that was over before it started, or -1. */
export function periodBefore(clock: Timeline, periods: Periods): Float64Array {
  const { starts, dates, endDates } = clock.extents();
  const datesOfLongBars = dates.map((date, bar) => (Number.isNaN(endDates[bar]) ? NaN : date));
  return lastEndedBy(starts, datesOfLongBars, periods.fullExtents);
}

export function isStale(age: number, barLength: Span): boolean {
  return age > STALE_AFTER && age > STALE_AFTER_BARS * barLength;
}

/** How many bars lie before, or up to, an ISO date or time. A date is a trading date of the market. */
export function barsUpTo(timeline: Timeline, text: string, isIncluded: boolean): number {
  const times = timeline.bars.time;
  const time = parseIsoTime(text);
  if (!isDateOnly(text)) return countUpTo(times, isIncluded ? time : time - 1);
  const { dates, lengths } = timeline.extents();
  const written = times.map((stamp, bar) => (lengths[bar] > DAY ? stamp : dates[bar]));
  return countUpTo(written, isIncluded ? time + DAY - 1 : time - 1);
}

/** Sets to -1 each of `indices` that points at a bar too old to count. Gives the first such bar of `other`, or -1. */
export function dropStale(indices: Float64Array, clock: Timeline, other: Timeline): number {
  const now = clock.extents();
  const then = other.extents();
  let firstStale = -1;
  for (let bar = 0; bar < indices.length; bar++) {
    const index = indices[bar];
    if (index < 0) continue;
    const byDate = now.endDates[bar] - then.endDates[index];
    const age = byDate === byDate ? byDate : now.ends[bar] - then.ends[index];
    if (!isStale(age, then.lengths[index])) continue;
    if (firstStale < 0) firstStale = index;
    indices[bar] = -1;
  }
  return firstStale;
}

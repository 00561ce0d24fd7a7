import { barLengths } from './bar-lengths';
import type { Calendar } from './calendar';
import { addMonths, DAY, FRIDAY, SATURDAY, sinceMidnight, WEEK, weekdayOf } from './clock';
import { addSpan, MONTH, monthsIn, periodStartOf, type Span } from './span';

/** When each bar starts and ends. A bar never ends after the next one starts. */
export interface Extents {
  lengths: Float64Array;
  starts: Float64Array;
  ends: Float64Array;
  /** The trading date on which each bar starts. */
  dates: Float64Array;
  /** For a bar of a day or more, the trading date after its last. NaN for a shorter one. */
  endDates: Float64Array;
}

export type Stamps = 'start' | 'end';

const SAMPLED_BARS = 24;

export function emptyExtents(count: number): Extents {
  const column = (): Float64Array => new Float64Array(count);
  return { lengths: column(), starts: column(), ends: column(), dates: column(), endDates: column() };
}

/** Midnight UTC is how a plain date is written, in any zone. */
function dateOfStamp(time: number, calendar: Calendar, stamps: Stamps | undefined): number {
  if (sinceMidnight(time) === 0) return time;
  return calendar.dateOf(stamps === 'end' ? time - 1 : time);
}

/** Weeks dated Friday or Saturday, and months dated by their last days, are dated by their end. */
export function stampsOfLongBars(time: Float64Array, lengths: Float64Array, calendar: Calendar): Stamps {
  let votes = 0;
  for (let bar = 0, seen = 0; bar < time.length && seen < SAMPLED_BARS; bar++) {
    if (lengths[bar] < WEEK) continue;
    const date = dateOfStamp(time[bar], calendar, undefined);
    const isEnd = monthsIn(lengths[bar])
      ? new Date(date).getUTCDate() >= 25
      : weekdayOf(date) === FRIDAY || weekdayOf(date) === SATURDAY;
    votes += isEnd ? 1 : -1;
    seen++;
  }
  return votes > 0 ? 'end' : 'start';
}

function firstDateOfBarEnding(lastDate: number, length: Span): number {
  const months = monthsIn(length);
  if (months) return addMonths(periodStartOf(lastDate, MONTH), 1 - months);
  const isWorkingWeek = length % WEEK === 0 && weekdayOf(lastDate) >= FRIDAY - 1;
  return isWorkingWeek ? periodStartOf(lastDate, WEEK) + WEEK - length : lastDate + DAY - length;
}

/** A month's bar is dated by its first trading day, and a week's may be too, yet both end with the calendar's. */
function endDateOfBarStarting(date: number, length: Span): number {
  if (monthsIn(length) && new Date(date).getUTCDate() <= 7)
    return addSpan(periodStartOf(date, MONTH), length);
  return addSpan(date, length);
}

export function extentsOf(time: Float64Array, calendar: Calendar, stamps: Stamps | undefined): Extents {
  const lengths = barLengths(time);
  const extents = { ...emptyExtents(time.length), lengths };
  const { starts, ends, dates, endDates } = extents;
  const longStamps = stamps ?? stampsOfLongBars(time, lengths, calendar);
  let date = NaN;
  let dayEnd = -Infinity;
  let tradesSaturdays = false;
  for (let bar = 0; bar < time.length; bar++) {
    const length = lengths[bar];
    if (length < DAY) {
      starts[bar] = stamps === 'end' ? Math.max(time[bar] - length, time[bar - 1] ?? -Infinity) : time[bar];
      ends[bar] = stamps === 'end' ? time[bar] : time[bar] + length;
      if (starts[bar] >= dayEnd) {
        date = calendar.dateOf(starts[bar]);
        dayEnd = calendar.startOf(date + DAY);
      }
      dates[bar] = date;
      endDates[bar] = NaN;
    } else {
      const written = dateOfStamp(time[bar], calendar, stamps);
      const isEnd = (length < WEEK ? stamps : longStamps) === 'end';
      dates[bar] = isEnd ? firstDateOfBarEnding(written, length) : written;
      if (isEnd && dates[bar] < endDates[bar - 1]) dates[bar] = Math.min(written, endDates[bar - 1]);
      endDates[bar] = isEnd ? written + DAY : endDateOfBarStarting(written, length);
      starts[bar] = calendar.startOf(dates[bar]);
      ends[bar] = calendar.startOf(endDates[bar]);
      // A market that never closes has whole days from whatever hour its bars carry.
      tradesSaturdays ||= length === DAY && weekdayOf(written) === SATURDAY;
      if (tradesSaturdays && !isEnd && sinceMidnight(time[bar]) !== 0 && time[bar] > starts[bar]) {
        starts[bar] = time[bar];
        ends[bar] = time[bar] + length;
      }
    }
    if (bar > 0) endBefore(extents, bar - 1, time[bar]);
  }
  return extents;
}

function endBefore({ starts, ends, dates, endDates }: Extents, bar: number, nextTime: number): void {
  const next = bar + 1;
  // Two bars that were taken for days may share a date.
  if (starts[next] <= starts[bar]) {
    starts[next] = Math.max(nextTime, starts[bar]);
    ends[next] = Math.max(ends[next], starts[next]);
    endDates[bar] = NaN;
  }
  if (ends[bar] > starts[next]) ends[bar] = starts[next];
  if (endDates[bar] > dates[next]) endDates[bar] = dates[next] > dates[bar] ? dates[next] : NaN;
}

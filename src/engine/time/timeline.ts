import { backgroundOf } from '../background';
import type { Bars } from '../bars';
import { barLengths, openingLength } from './bar-lengths';
import { calendarOf, type Calendar } from './calendar';
import { DAY, FRIDAY, HOUR, isoDate, sinceMidnight, SUNDAY, WEEK, weekdayOf, writeClockTime } from './clock';
import { extentsOf, stampsOfLongBars, type Extents, type Stamps } from './extents';
import { writeSpan } from './span';
import { zoneNamed } from './zones';

/** Bars, with the moments at which each starts and is known in full. */
export interface Timeline {
  bars: Bars;
  symbol: string;
  /** Names the bars in messages: "AAPL", or "AAPL by week". */
  name: string;
  calendar: Calendar;
  /** Worked out when first asked for, as most expressions need none. */
  extents(): Extents;
}

/** How a price series was placed in time. */
export interface TimingReport {
  zone: string;
  dayStart: string;
  stamps: Stamps;
  /** Of the first bars, such as "day" or "5 minutes". */
  barLength: string;
  /** Whether its times have an hour that matters. */
  isIntraday: boolean;
  adjusted: boolean;
}

const SAMPLED_BARS = 40;

/** Daily bars from Sunday to Thursday evening are the weekdays of a market whose day starts then. */
function impliedDayStart(time: Float64Array, zoneName: string | undefined): string | undefined {
  const sample = time.subarray(0, SAMPLED_BARS);
  if (openingLength(time) !== DAY || sample.some((stamp) => sinceMidnight(stamp) === 0)) return undefined;
  const local = sample.map(zoneNamed(zoneName ?? 'UTC').toLocal);
  const weekdays = local.map(weekdayOf);
  const hour = Math.min(...local.map(sinceMidnight));
  if (!weekdays.includes(SUNDAY) || weekdays.includes(FRIDAY) || hour < 13 * HOUR) return undefined;
  // An hour early, since the clocks may change later in the file.
  return writeClockTime(hour - HOUR);
}

function keepSameTime(first: Bars, second: Bars): boolean {
  const [ours, theirs] = [first, second].map(backgroundOf);
  if (ours.zone !== theirs.zone || ours.dayStart !== theirs.dayStart || ours.stamps !== theirs.stamps)
    return false;
  const { time } = first;
  const other = second.time;
  if (time.length !== other.length) return false;
  for (let bar = 0; bar < time.length && time !== other; bar++) if (time[bar] !== other[bar]) return false;
  return true;
}

/** Most symbols of a market have the same times. Where one of `others` has these, its work is shared. */
export function timelineOf(bars: Bars, symbol: string, others: Timeline[] = []): Timeline {
  const twin = others.find((other) => keepSameTime(bars, other.bars));
  if (twin) return { ...twin, bars, symbol, name: symbol };
  const { zone, dayStart, stamps } = backgroundOf(bars);
  const calendar = calendarOf(
    zone,
    dayStart ?? (stamps === 'end' ? undefined : impliedDayStart(bars.time, zone)),
  );
  let extents: Extents | undefined;
  return {
    bars,
    symbol,
    name: symbol,
    calendar,
    extents: () => (extents ??= extentsOf(bars.time, calendar, stamps)),
  };
}

export function timingOf({ bars, calendar }: Timeline): TimingReport {
  const { stamps, isAdjusted = false } = backgroundOf(bars);
  const sample = bars.time.subarray(0, SAMPLED_BARS);
  const length = openingLength(sample);
  return {
    zone: calendar.zone.name,
    dayStart: calendar.dayStart,
    stamps: stamps ?? stampsOfLongBars(sample, barLengths(sample), calendar),
    barLength: writeSpan(length),
    isIntraday: length < DAY || openingLength(bars.time.subarray(-SAMPLED_BARS)) < DAY,
    adjusted: isAdjusted,
  };
}

/** For weeks and months whose stamps the user has not stated: how they were read. */
export function stampsNote(timeline: Timeline): string | undefined {
  const { time } = timeline.bars;
  if (backgroundOf(timeline.bars).stamps || time.length < 2 || openingLength(time) < WEEK) return undefined;
  const { stamps, barLength } = timingOf(timeline);
  const other = stamps === 'end' ? 'start' : 'end';
  return `The bars (each: ${barLength}) were read as dated by their ${stamps}. If that is wrong, set the stamps to "${other}".`;
}

/** A bar's time as its market would write it. */
export function writeBarTime({ bars, calendar }: Timeline, bar: number): string {
  const time = bars.time[bar];
  if (sinceMidnight(time) === 0 && openingLength(bars.time.subarray(Math.max(0, bar - 4))) >= DAY)
    return isoDate(time);
  const local = calendar.zone.toLocal(time);
  return `${isoDate(local)} ${writeClockTime(sinceMidnight(local))}`;
}

import { addMonths, DAY, HOUR, MINUTE, WEEK } from './time/clock';

/** Price history, oldest first. A bar's time is its start, in milliseconds since 1970. Unknown volume is NaN. */
export interface Bars {
  time: Float64Array;
  open: Float64Array;
  high: Float64Array;
  low: Float64Array;
  close: Float64Array;
  volume: Float64Array;
}

export const BAR_FIELDS = ['time', 'open', 'high', 'low', 'close', 'volume'] as const;

export function mapBars(change: (field: keyof Bars) => Float64Array): Bars {
  return Object.fromEntries(BAR_FIELDS.map((field) => [field, change(field)])) as unknown as Bars;
}

/** How long a bar lasts: a fixed time, or calendar months. */
export type Span = { milliseconds: number } | { months: number };

export const TIMEFRAMES: Record<string, Span> = {
  '5 minutes': { milliseconds: 5 * MINUTE },
  '15 minutes': { milliseconds: 15 * MINUTE },
  '30 minutes': { milliseconds: 30 * MINUTE },
  hour: { milliseconds: HOUR },
  '4 hours': { milliseconds: 4 * HOUR },
  day: { milliseconds: DAY },
  week: { milliseconds: WEEK },
  month: { months: 1 },
};

const AVERAGE_MONTH = 30.4375 * DAY;
const SAMPLED_GAPS = 200;
const FIRST_MONDAY = 4 * DAY;

export function roughLength(span: Span): number {
  return 'months' in span ? span.months * AVERAGE_MONTH : span.milliseconds;
}

/** The usual gap between the first bars. Nights, weekends, holidays and clock changes do not count. */
function spanOf({ time }: Bars): Span {
  const gaps = Array.from(time.subarray(1, SAMPLED_GAPS + 1), (next, index) => next - time[index]).sort(
    (a, b) => a - b,
  );
  const gap = gaps[Math.floor((gaps.length - 1) / 4)] ?? DAY;
  if (gap >= 26 * DAY) return { months: Math.round(gap / AVERAGE_MONTH) };
  if (gap >= 5 * DAY) return { milliseconds: Math.round(gap / WEEK) * WEEK };
  return { milliseconds: gap >= 23 * HOUR ? DAY : gap };
}

function endOfBar(time: number, span: Span): number {
  return 'months' in span ? addMonths(time, span.months) : time + span.milliseconds;
}

/** Days start at midnight UTC, and weeks on Monday. */
function startOfPeriod(time: number, span: Span): number {
  if ('months' in span) return Date.UTC(new Date(time).getUTCFullYear(), new Date(time).getUTCMonth());
  return Math.floor((time - FIRST_MONDAY) / span.milliseconds) * span.milliseconds + FIRST_MONDAY;
}

/** Joins bars into longer ones. The last may be unfinished; `lastFinished` never points at it too early. */
function resample(bars: Bars, span: Span): Bars {
  const out = mapBars(() => new Float64Array(bars.time.length));
  let last = -1;
  let periodEnd = -Infinity;
  for (let bar = 0; bar < bars.time.length; bar++) {
    if (bars.time[bar] >= periodEnd) {
      out.time[++last] = startOfPeriod(bars.time[bar], span);
      periodEnd = endOfBar(out.time[last], span);
      out.open[last] = bars.open[bar];
      out.high[last] = -Infinity;
      out.low[last] = Infinity;
    }
    out.high[last] = Math.max(out.high[last], bars.high[bar]);
    out.low[last] = Math.min(out.low[last], bars.low[bar]);
    out.close[last] = bars.close[bar];
    out.volume[last] += bars.volume[bar];
  }
  return mapBars((field) => out[field].slice(0, last + 1));
}

/** Bars, with the moment at which each is known in full. */
export interface Timeline {
  bars: Bars;
  span: Span;
  /** Names the bars in messages: "AAPL", or "AAPL by week". */
  name: string;
  endOf(bar: number): number;
}

export function timelineOf(bars: Bars, name: string): Timeline {
  const span = spanOf(bars);
  return { bars, span, name, endOf: (bar) => endOfBar(bars.time[bar], span) };
}

export function longerTimeline(source: Timeline, span: Span, spanName: string): Timeline {
  const bars = resample(source.bars, span);
  // A source bar that starts in a period and ends after it delays the period's end.
  const ends = bars.time.map((time) => endOfBar(time, span));
  for (let bar = 0, period = 0; bar < source.bars.time.length; bar++) {
    if (source.bars.time[bar] >= bars.time[period + 1]) period++;
    ends[period] = Math.max(ends[period], source.endOf(bar));
  }
  return { bars, span, name: `${source.name} by ${spanName}`, endOf: (bar) => ends[bar] };
}

/** For each bar of `clock`, the last bar of `other` that has finished when it does, or -1. */
export function lastFinished(clock: Timeline, other: Timeline): Int32Array {
  const indices = new Int32Array(clock.bars.time.length);
  const count = other.bars.time.length;
  for (let bar = 0, next = 0; bar < indices.length; bar++) {
    const end = clock.endOf(bar);
    while (next < count && other.endOf(next) <= end) next++;
    indices[bar] = next - 1;
  }
  return indices;
}

/** How many of the sorted times are at or before `time`. */
export function countUpTo(times: Float64Array, time: number): number {
  let low = 0;
  let high = times.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (times[middle] <= time) low = middle + 1;
    else high = middle;
  }
  return low;
}

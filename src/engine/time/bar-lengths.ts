import { DAY, HOUR, WEEK } from './clock';
import { MONTH, type Span } from './span';

// A file does not say how long its bars last. The gaps between their times do, once nights, weekends and holidays
// are set aside. Each bar is judged by the gaps before it, so that a longer history changes nothing in a shorter one.

const REMEMBERED_GAPS = 24;
/** The first bars have no gaps before them, and are judged by this many. */
const OPENING_GAPS = 8;
const GAPS_OF_A_NEW_LENGTH = 12;
const FEWEST_GAPS_OF_A_NEW_LENGTH = 6;

/** Clock changes, holidays and months of unequal length make long gaps uneven. */
function evenGap(gap: number): Span {
  if (gap < 23 * HOUR) return gap;
  if (gap >= 26 * DAY) return Math.round(gap / MONTH) * MONTH;
  return gap >= 5 * DAY - HOUR ? Math.round(gap / WEEK) * WEEK : Math.round(gap / DAY) * DAY;
}

/** The shortest gap that makes up a third of these, or NaN where the bars keep no rhythm. */
function usualGap(time: Float64Array, from: number, to: number, scratch: Float64Array): Span {
  const gaps = scratch.subarray(0, to - from);
  for (let bar = from; bar < to; bar++) gaps[bar - from] = evenGap(time[bar + 1] - time[bar]);
  gaps.sort();
  const share = Math.ceil(gaps.length / 3);
  const usual = gaps.find((gap, index) => gap === gaps[index + share - 1]) ?? NaN;
  const isSeveralDays = gaps.length >= 4 && gaps[0] === gaps[gaps.length - 1];
  // Otherwise a few days between bars are a weekend or a holiday.
  if ((usual || gaps[0]) >= DAY && (usual || gaps[0]) < WEEK && !isSeveralDays) return DAY;
  return gaps.length < 4 ? gaps[0] : usual;
}

/** Where longer bars follow shorter ones, the first of them must not be taken to end early. */
function startsLongerBars(time: Float64Array, first: number, length: Span): boolean {
  const end = Math.min(time.length - 1, first + GAPS_OF_A_NEW_LENGTH);
  for (let bar = first; bar < end; bar++) if (evenGap(time[bar + 1] - time[bar]) <= length) return false;
  return end - first >= FEWEST_GAPS_OF_A_NEW_LENGTH;
}

/** How long each bar lasts, unless the next one starts sooner. */
export function barLengths(time: Float64Array): Float64Array {
  const last = time.length - 1;
  const lengths = new Float64Array(time.length);
  if (last < 1) return lengths.fill(DAY);
  const scratch = new Float64Array(REMEMBERED_GAPS);
  let first = 0;
  let length = NaN;
  for (let bar = 0; bar <= last; bar++) {
    if (
      bar > first + OPENING_GAPS &&
      time[bar + 1] - time[bar] > length &&
      startsLongerBars(time, bar, length)
    )
      first = bar;
    const isOpening = bar <= first + OPENING_GAPS;
    if (bar === first) length = usualGap(time, first, Math.min(last, first + OPENING_GAPS), scratch);
    else if (!isOpening && time[bar] - time[bar - 1] !== length)
      length = usualGap(time, Math.max(first, bar - REMEMBERED_GAPS), bar, scratch);
    // Without a rhythm, a bar lasts until the next.
    lengths[bar] = length || evenGap(bar < last ? time[bar + 1] - time[bar] : time[bar] - time[bar - 1]);
  }
  return lengths;
}

/** The length of the first bars. */
export function openingLength(time: Float64Array): Span {
  return barLengths(time.subarray(0, OPENING_GAPS + 1))[0] ?? DAY;
}

/** Price history, oldest first. A bar's time is as its file gave it, in milliseconds since 1970. Unknown volume is NaN. */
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

/** How many of the sorted times are at or before `time`. */
export function countUpTo(times: Float64Array | Int32Array, time: number): number {
  let low = 0;
  let high = times.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (times[middle] <= time) low = middle + 1;
    else high = middle;
  }
  return low;
}

import { BAR_FIELDS, mapBars, type Bars } from '../bars';
import { isoTime } from '../series';
import { needs } from './option-errors';

/** Sorts bars by time and drops repeats. `lines` gives each bar's row in the file. */
export function orderBars(
  bars: Bars,
  lines: Float64Array,
  keep: 'first' | 'last' | undefined,
  skip: (line: number, cause: string) => void,
): Bars {
  const { time } = bars;
  let isOrdered = true;
  for (let bar = 1; bar < time.length && isOrdered; bar++) isOrdered = time[bar] > time[bar - 1];
  if (isOrdered) return bars;

  const kept: number[] = [];
  for (const bar of Array.from(time, (_, index) => index).sort((a, b) => time[a] - time[b] || a - b)) {
    const earlier = kept[kept.length - 1];
    if (time[earlier] !== time[bar]) {
      kept.push(bar);
      continue;
    }
    if (!keep && !BAR_FIELDS.every((field) => Object.is(bars[field][earlier], bars[field][bar]))) {
      const cause = `Row ${lines[earlier]} and row ${lines[bar]} give different prices for ${isoTime(time[bar])}.`;
      throw needs('duplicates', cause);
    }
    if (keep === 'last') kept[kept.length - 1] = bar;
    skip(lines[keep === 'last' ? earlier : bar], 'another row has the same time');
  }
  const order = Float64Array.from(kept);
  return mapBars((field) => order.map((bar) => bars[field][bar]));
}

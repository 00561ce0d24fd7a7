import { StrategyError } from '../../../language/errors';
import { BAR_FIELDS } from '../bars';
import { isoTime } from '../series';
import { HOUR, sinceMidnight, SUNDAY, weekdayOf } from '../time/clock';
import { needs } from './option-errors';
import type { Table } from './table';

/** Rows that give different prices for one time. */
export interface Conflicts {
  /** The two rows of each, in the file. */
  lines: [number, number][];
  firstTime: number;
  /** So many, or so far apart, that they are likelier two instruments than corrections. */
  areMany: boolean;
}

function isOrdered(time: Float64Array): boolean {
  for (let bar = 1; bar < time.length; bar++) if (time[bar] <= time[bar - 1]) return false;
  return true;
}

export function sortByTime(table: Table): void {
  const { time } = table.bars;
  if (isOrdered(time)) return;
  table.keep(Array.from(time, (_, index) => index).sort((a, b) => time[a] - time[b] || a - b));
}

/** Of a sorted table. */
export function conflictsIn({ bars, lines, count }: Table): Conflicts | undefined {
  const rows: number[] = [];
  for (let bar = 1; bar < count; bar++) {
    if (bars.time[bar] !== bars.time[bar - 1]) continue;
    if (!BAR_FIELDS.every((field) => Object.is(bars[field][bar - 1], bars[field][bar]))) rows.push(bar);
  }
  if (!rows.length) return undefined;
  const farApart = rows.filter((bar) => Math.abs(bars.close[bar] / bars.close[bar - 1] - 1) > 0.1);
  return {
    lines: rows.map((bar) => [lines[bar - 1], lines[bar]]),
    firstTime: bars.time[rows[0]],
    areMany:
      (rows.length > 2 && rows.length > count / 4) || (rows.length > 1 && farApart.length > rows.length / 2),
  };
}

function mayBeRepeatedHour(time: number): boolean {
  const isAutumn = [3, 9, 10].includes(new Date(time).getUTCMonth());
  return isAutumn && weekdayOf(time) === SUNDAY && sinceMidnight(time) > 0 && sinceMidnight(time) < 4 * HOUR;
}

function conflictError({ lines: [[first, second]], firstTime, areMany }: Conflicts): StrategyError {
  const cause = `Row ${first} and row ${second} give different prices for ${isoTime(firstTime)}.`;
  if (mayBeRepeatedHour(firstTime))
    return needs('zone', `${cause} That may be the hour that repeats in autumn.`);
  if (!areMany) return needs('duplicates', cause);
  return new StrategyError(
    'contradictory-rows',
    `${cause} So do other rows. The file seems to hold several instruments, or to lack its times of day: split it, or add a "symbol" or "time" column.`,
  );
}

/** Leaves one row for each time of a sorted table. */
export function dropRepeats(table: Table, keep: 'first' | 'last' | undefined): void {
  const { time } = table.bars;
  if (isOrdered(time)) return;
  const conflicts = conflictsIn(table);
  if (conflicts && !keep) throw conflictError(conflicts);
  if (conflicts?.areMany)
    table.notes.push(
      'Many times have two sets of prices. If they belong to two instruments, these bars mix them.',
    );
  const kept: number[] = [];
  for (let bar = 0; bar < time.length; bar++) {
    const earlier = kept[kept.length - 1];
    if (time[earlier] !== time[bar]) {
      kept.push(bar);
      continue;
    }
    if (keep === 'last') kept[kept.length - 1] = bar;
    table.skip(table.lines[keep === 'last' ? earlier : bar], 'another row has the same time');
  }
  table.keep(kept);
}

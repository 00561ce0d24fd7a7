import { mapBars, type Bars } from '../bars';
import type { Columns } from './column-names';

const NAMED_SKIPS = 5;
/** Of the other numeric columns together, as they take as much room as prices. */
const MOST_OTHER_CELLS = 50_000_000;

/** One instrument's bars in file order, with what is still to be settled about each. */
export class Table {
  count: number = 0;
  bars: Bars;
  lines: Float64Array;
  /** NaN where the row names no offset. */
  offsets: Float64Array;
  /** By the column's place in the file. */
  others: Float64Array[];
  /** The zone that the rows name. */
  zone?: string;
  skipped: number = 0;
  readonly notes: string[] = [];
  /** The places of `others`. */
  readonly otherColumns: number[];

  constructor(
    readonly columns: Columns,
    numeric: number[],
    capacity: number,
  ) {
    const { tickVolume, adjustedClose, split } = columns;
    const kept = numeric.slice(0, Math.floor(MOST_OTHER_CELLS / capacity));
    if (kept.length < numeric.length)
      this.notes.push(
        `Of the file's ${numeric.length} other numeric columns, only the first ${kept.length} are kept.`,
      );
    this.otherColumns = [...new Set([...kept, tickVolume, adjustedClose, split])].filter(
      (column) => column >= 0,
    );
    this.bars = mapBars(() => new Float64Array(capacity));
    this.lines = new Float64Array(capacity);
    this.offsets = new Float64Array(capacity);
    this.others = this.otherColumns.map(() => new Float64Array(capacity));
  }

  skip(line: number, cause: string): void {
    this.skipped++;
    if (this.skipped <= NAMED_SKIPS) this.notes.push(`Row ${line} was skipped: ${cause}.`);
  }

  other(column: number): Float64Array | undefined {
    return this.others[this.otherColumns.indexOf(column)];
  }

  makeRoom(): void {
    if (this.count < this.lines.length) return;
    this.change((column) => {
      const longer = new Float64Array(2 * column.length);
      longer.set(column);
      return longer;
    });
  }

  trim(): void {
    this.change((column) => column.subarray(0, this.count));
  }

  /** Keeps these rows, in this order. */
  keep(rows: number[]): void {
    const order = Float64Array.from(rows);
    this.change((column) => order.map((row) => column[row]));
    this.count = rows.length;
  }

  private change(changed: (column: Float64Array) => Float64Array): void {
    this.bars = mapBars((field) => changed(this.bars[field]));
    this.lines = changed(this.lines);
    this.offsets = changed(this.offsets);
    this.others = this.others.map(changed);
  }
}

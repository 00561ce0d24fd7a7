import type { Timing } from '../background';
import type { TimingReport } from '../time/timeline';

/** Settles what a price file leaves open. A file that needs one of these says so. */
export interface PriceOptions extends Timing {
  /** For dates such as 03/02/2025. */
  dateOrder?: 'dmy' | 'mdy' | 'ymd';
  /** For numbers such as 1,234. */
  decimal?: '.' | ',';
  /** Which row counts where one time has two sets of prices. */
  duplicates?: 'first' | 'last';
  /** The market's zone, and that of times of day that name none. Default: the zone that the file names, else UTC. */
  zone?: string;
  /** Scales the prices by the file's adjusted close or split column. */
  adjust?: boolean;
  /** The columns in order, such as `date,open,high,low,close,volume`; `-` skips one. */
  columns?: string;
  /** Picks the rows or columns of one instrument from a file that holds several. */
  symbol?: string;
}

/** In place of a symbol: every instrument of a file. */
export const ALL_SYMBOLS = '*';

/** How a price file was read. */
export interface PriceReport {
  /** For each of date, open, high, low, close and volume that the file has: its header, or its column's number. */
  columns: Record<string, string>;
  skipped: number;
  /** The first few skipped rows, and anything else that the user should know. */
  notes: string[];
  timing: TimingReport;
  /** The headers that the `column` operator can read. */
  otherColumns: string[];
  /** Whether the file has a split that `adjust` would take out. */
  needsAdjusting: boolean;
}

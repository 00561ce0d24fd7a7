/** Settles what a price file leaves open. A file that needs one of these says so. */
export interface PriceOptions {
  /** For dates such as 03/02/2025. */
  dateOrder?: 'dmy' | 'mdy' | 'ymd';
  /** For numbers such as 1,234. */
  decimal?: '.' | ',';
  /** Which row counts where one time has two sets of prices. */
  duplicates?: 'first' | 'last';
  /** The zone of times of day that name none. Default UTC. */
  zone?: string;
  /** The columns in order, such as `date,open,high,low,close,volume`; `-` skips one. */
  columns?: string;
  /** Picks the rows or columns of one instrument from a file that holds several. */
  symbol?: string;
}

/** How a price file was read. */
export interface PriceReport {
  /** For each of date, open, high, low, close and volume that the file has: its header, or its column's number. */
  columns: Record<string, string>;
  skipped: number;
  /** The first few skipped rows, and anything else that the user should know. */
  notes: string[];
}

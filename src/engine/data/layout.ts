import { StrategyError } from '../../../language/errors';
import { preview } from '../../../language/json';
import { columnsNamed, noColumns, plainName, roleNamed, ROLES, type Columns } from './column-names';
import { isDate } from './dates';
import { isBlank, parseAmount } from './numbers';
import { needs } from './option-errors';
import type { PriceOptions } from './price-options';
import { RowCursor } from './rows';
import { byCompoundHeaders, byTickerHeaders, byTickerRow, type WideColumns } from './wide-layouts';

/** Where the bars are in a file. */
export interface Layout {
  separator: string;
  columns: Columns;
  /** Where instruments stand side by side. `columns` then has the first one's. */
  wide?: WideColumns;
  /** Columns without a role that hold numbers. */
  numeric: number[];
  /** Empty for a file without a header. */
  headers: string[];
  /** Cells in a row. */
  width: number;
  firstLine: number;
}

interface Row {
  line: number;
  cells: string[];
}

const SEPARATORS = ['\t', ';', '|', ',', ':', ' '];
const ROWS_SEARCHED = 200;
const STATED_ROLES: readonly string[] = ROLES.map((role) => role.toLowerCase());

function isAmount(text: string): boolean {
  return !Number.isNaN(parseAmount(text, '.')) || !Number.isNaN(parseAmount(text, ','));
}

function isData({ cells }: Row, date: number): boolean {
  return cells.length > 1 && isDate(cells[date] ?? '');
}

function statedColumns(names: string): Columns {
  const columns = noColumns();
  names.split(',').forEach((written, index) => {
    const role = ROLES[STATED_ROLES.indexOf(written.trim().toLowerCase())];
    if (role) columns[role] = index;
    else if (!/^-?$/.test(written.trim())) throw needs('columns', `${preview(written)} is no column.`);
  });
  if (columns.date < 0 || columns.close < 0) throw needs('columns', 'A date and a close are needed.');
  return columns;
}

function namedColumns(names: string[]): Columns {
  const columns = noColumns();
  for (const role of ROLES) columns[role] = columnsNamed(role, names)[0] ?? -1;
  // "T" may be a ticker, and "data" or "day" anything.
  const isLate = columns.date > 1 && names[columns.date] === 't' && !names.includes('o');
  if (columns.date < 0 || isLate) {
    columns.date = [columns.time, columns.unix, 0].find((index) => index >= 0)!;
    columns.time = -1;
  }
  if (columns.symbol === columns.date) columns.symbol = -1;
  if (columns.close === columns.date) columns.close = -1;
  if (columns.upVolume < 0 || columns.downVolume < 0 || columns.volume >= 0) {
    columns.upVolume = -1;
    columns.downVolume = -1;
  }
  return columns;
}

function refuseRepeatedHeaders({ cells, line }: Row, names: string[]): void {
  for (const role of ['open', 'high', 'low', 'close', 'volume'] as const) {
    const candidates = columnsNamed(role, names);
    const spellings = new Set(candidates.map((index) => cells[index].replace(/\.\d+$/, '')));
    if (candidates.length > 1 && spellings.size === 1)
      throw needs(
        'columns',
        `the column ${preview(cells[candidates[0]])} is there ${candidates.length} times.`,
        line,
      );
  }
}

/** Kraken puts the average price between the close and the volume. */
function hasAveragePrice(rows: Row[], first: number): boolean {
  return rows.every(({ cells }) => {
    const [high, low, , average] = cells.slice(first + 1).map(Number);
    return cells.length === first + 7 && (average === 0 || (average >= low && average <= high));
  });
}

/** MetaTrader and Binance write no header: perhaps a symbol, a date, perhaps a time, then open, high, low, close and volume. */
function unnamedColumns(cells: string[], date: number, rows: Row[]): Columns | undefined {
  const [day, clock = ''] = cells.slice(date);
  const hasTime =
    /^\d\d?:\d\d/.test(clock) || (cells.length === date + 7 && /^\d{6}$/.test(clock) && /^\d{8}$/.test(day));
  const first = date + (hasTime ? 2 : 1);
  const values = cells.slice(first, first + 4);
  if (!values.every(isAmount) || (values.length !== 1 && values.length !== 4)) return undefined;
  const columns = { ...noColumns(), symbol: date - 1, date, time: hasTime ? date + 1 : -1 };
  if (values.length === 1) return { ...columns, close: first };
  const volume = hasAveragePrice(rows, first) ? first + 5 : first + 4;
  const prices = { open: first, high: first + 1, low: first + 2, close: first + 3 };
  return { ...columns, ...prices, volume: volume < cells.length ? volume : -1 };
}

function headerlessLayout(
  row: Row,
  rows: Row[],
  stated: Columns | undefined,
): Omit<Layout, 'separator'> | undefined {
  const date = stated?.date ?? (isData(row, 0) ? 0 : 1);
  const data = rows.filter((other) => isData(other, date));
  const columns = stated ?? unnamedColumns(row.cells, date, data);
  const width = Math.max(...data.map(({ cells }) => cells.length));
  return columns && { columns, numeric: [], headers: [], width, firstLine: row.line };
}

function numericColumns(headers: string[], columns: Columns, data: Row[]): number[] {
  const taken = ROLES.filter((role) => role !== 'adjustedClose' && role !== 'split').map(
    (role) => columns[role],
  );
  return [...headers.keys()].filter((index) => {
    if (!headers[index] || taken.includes(index)) return false;
    const filled = data.map(({ cells }) => cells[index] ?? '').filter((cell) => !isBlank(cell));
    return filled.slice(0, 20).every((cell) => isAmount(cell.replace(/\s*%$/, '')));
  });
}

function layoutUnder(
  header: Row,
  rows: Row[],
  symbol: string | undefined,
): Omit<Layout, 'separator'> | undefined {
  const { cells: headers, line } = header;
  const names = headers.map(plainName);
  const columns = namedColumns(names);
  const data = rows.filter((other) => other.line > line && isData(other, columns.date));
  const above = rows.filter((other) => other.line < (data[0]?.line ?? 0) && other !== header);
  const isLastHeader = !above.some((other) => other.line > line && other.cells.length > 1);
  if (!isLastHeader && /^(ticker|symbols?)$/i.test(headers[0])) return undefined;
  const neighbours = above.map(({ cells }) => cells);
  let wide = byTickerRow(headers, neighbours);
  if (!wide && data.length && isLastHeader) {
    wide = columns.close < 0 ? byCompoundHeaders(headers) : undefined;
    wide ??= byTickerHeaders(headers, columns, symbol);
  }
  const isLoneValue =
    names.length === 2 && columns.date === 0 && !/adj|prev|vol|open|high|low|time/.test(names[1]);
  if (!wide && isLoneValue && (roleNamed(names[0]) === 'date' || (data.length && isLastHeader)))
    columns.close = 1;
  if (!wide && columns.close < 0) return undefined;
  if (!wide) refuseRepeatedHeaders(header, names);
  // A time column may hold the whole stamp; then the date adds nothing.
  const clock = data[0]?.cells[columns.time] ?? '';
  if (clock.length > 8 && isDate(clock)) columns.date = columns.time;
  if (columns.date === columns.time || (wide && !/:|^\d{6}$/.test(clock))) columns.time = -1;
  const headerRows = above.filter(
    ({ line: other, cells }) => other > line && (wide || /^(ticker|symbols?|date|datetime)$/i.test(cells[0])),
  );
  const layout = { headers, width: headers.length, firstLine: (headerRows.at(-1) ?? header).line + 1 };
  if (!wide) return { ...layout, columns, numeric: numericColumns(headers, columns, data) };
  const shared = { ...noColumns(), date: columns.date, time: columns.time };
  return { ...layout, wide, columns: { ...shared, ...wide.values().next().value }, numeric: [] };
}

function layoutOf(
  rows: Row[],
  options: PriceOptions,
  isSpaced: boolean,
): Omit<Layout, 'separator'> | undefined {
  const stated = options.columns ? statedColumns(options.columns) : undefined;
  let hasOtherHeader = false;
  for (const row of rows) {
    const startsWithSymbol = !stated && /^[A-Z]/.test(row.cells[0]) && row.cells.length > 5 && isData(row, 1);
    if (isData(row, stated?.date ?? 0) || startsWithSymbol) {
      const layout = hasOtherHeader ? undefined : headerlessLayout(row, rows, stated);
      if (layout) return layout;
    } else if (!stated && row.cells.length > 1) {
      const layout = layoutUnder(row, rows, options.symbol);
      const words = row.cells.filter((cell) => /\p{L}/u.test(cell));
      hasOtherHeader ||= words.length >= rows.at(-1)!.cells.length;
      if (!layout) continue;
      const data = rows.find((other) => other.line > row.line && isData(other, layout.columns.date));
      return isSpaced && data?.cells.length !== layout.width ? undefined : layout;
    }
  }
  return undefined;
}

/** Finds the separator, the header if there is one, and what each column holds. */
export function findLayout(chunks: string[], options: PriceOptions): Layout {
  for (const separator of SEPARATORS) {
    const cursor = new RowCursor([chunks[0].slice(0, 1_000_000)], separator);
    const rows: Row[] = [];
    while (rows.length < ROWS_SEARCHED && cursor.next()) {
      const cells = cursor.cells();
      if (cells.length) rows.push({ line: cursor.line, cells });
    }
    const layout = layoutOf(rows, options, separator === ' ');
    if (layout) return { ...layout, separator };
  }
  const [firstLine] = /\S.*/.exec(chunks[0].slice(0, 10_000)) ?? [];
  if (!firstLine) throw new StrategyError('no-prices', 'The file is empty.');
  const aside = /adj|prev/i.test(firstLine) ? ' An adjusted or previous close is not the close.' : '';
  throw needs(
    'columns',
    `No date and close columns were found; the file starts with ${preview(firstLine, 80)}.${aside}`,
  );
}

import { StrategyError } from '../../../language/errors';
import { preview } from '../../../language/json';
import { columnsNamed, plainName, ROLES, type Role } from './column-names';
import { isDate } from './dates';
import { parseAmount } from './numbers';
import { needs } from './option-errors';
import type { PriceOptions } from './price-options';
import { RowCursor } from './rows';

/** Where the bars are in a file. */
export interface Layout {
  separator: string;
  /** The column of each role, or -1. */
  columns: Record<Role, number>;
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

function noColumns(): Layout['columns'] {
  return Object.fromEntries(ROLES.map((role) => [role, -1])) as Layout['columns'];
}

function isAmount(text: string): boolean {
  return !Number.isNaN(parseAmount(text, '.')) || !Number.isNaN(parseAmount(text, ','));
}

function statedColumns(names: string): Layout['columns'] {
  const columns = noColumns();
  names.split(',').forEach((written, index) => {
    const name = written.trim().toLowerCase() as Role;
    if (ROLES.includes(name)) columns[name] = index;
    else if (!/^-?$/.test(name)) throw needs('columns', `${preview(written)} is no column.`);
  });
  if (columns.date < 0 || columns.close < 0) throw needs('columns', 'A date and a close are needed.');
  return columns;
}

/** yfinance repeats each header for every ticker, and names the tickers in a row of their own. */
function pickColumn(candidates: number[], header: Row, rows: Row[], symbol: string | undefined): number {
  const tickers = rows.find(({ cells }) => /^(ticker|symbols?)$/i.test(cells[0]))?.cells;
  const spellings = new Set(candidates.map((index) => header.cells[index].replace(/\.\d+$/, '')));
  if (candidates.length < 2 || (!tickers && spellings.size > 1)) return candidates[0] ?? -1;
  const chosen = candidates.find(
    (index) => symbol && tickers?.[index]?.toLowerCase() === symbol.toLowerCase(),
  );
  if (chosen !== undefined) return chosen;
  const reason = `the column ${preview(header.cells[candidates[0]])} is there ${candidates.length} times.`;
  if (!tickers) throw needs('columns', reason, header.line);
  const advice = `Load it under one of its symbols: ${candidates.map((index) => tickers[index]).join(', ')}.`;
  throw new StrategyError('price-columns', `Row ${header.line}: ${reason} ${advice}`);
}

function namedColumns(header: Row, rows: Row[], symbol: string | undefined): Layout['columns'] | undefined {
  const names = header.cells.map(plainName);
  const isLoneValue =
    names.length === 2 &&
    columnsNamed('date', names)[0] === 0 &&
    !/adj|prev|vol|open|high|low|time/.test(names[1]);
  if (!isLoneValue && !columnsNamed('close', names).length) return undefined;
  const columns = noColumns();
  for (const role of ROLES) {
    const candidates = columnsNamed(role, names);
    columns[role] = ['open', 'high', 'low', 'close', 'volume'].includes(role)
      ? pickColumn(candidates, header, rows, symbol)
      : (candidates[0] ?? -1);
  }
  if (isLoneValue) columns.close = 1;
  if (columns.date < 0) {
    columns.date = [columns.time, columns.unix, 0].find((index) => index >= 0)!;
    columns.time = -1;
  }
  if (columns.symbol === columns.date) columns.symbol = -1;
  return columns.date === columns.close ? undefined : columns;
}

/** MetaTrader and Binance write no header: a date, perhaps a time, then open, high, low, close and volume. */
function unnamedColumns(cells: string[]): Layout['columns'] | undefined {
  const hasTime =
    /^\d\d?:\d\d/.test(cells[1] ?? '') ||
    (cells.length === 7 && /^\d{6}$/.test(cells[1]) && /^\d{8}$/.test(cells[0]));
  const first = hasTime ? 2 : 1;
  const values = cells.slice(first, first + 4);
  if (!values.every(isAmount) || (values.length !== 1 && values.length !== 4)) return undefined;
  const prices =
    values.length === 1
      ? { close: first }
      : {
          open: first,
          high: first + 1,
          low: first + 2,
          close: first + 3,
          volume: cells.length > first + 4 ? first + 4 : -1,
        };
  return { ...noColumns(), date: 0, time: hasTime ? 1 : -1, ...prices };
}

function layoutWith(separator: string, rows: Row[], options: PriceOptions): Layout | undefined {
  const stated = options.columns ? statedColumns(options.columns) : undefined;
  const isData = ({ cells }: Row, date: number): boolean => cells.length > 1 && isDate(cells[date] ?? '');
  let hasOtherHeader = false;
  for (const row of rows) {
    const { cells, line } = row;
    if (isData(row, stated?.date ?? 0)) {
      const columns = stated ?? (hasOtherHeader ? undefined : unnamedColumns(cells));
      const width = Math.max(
        ...rows.filter((other) => isData(other, columns?.date ?? 0)).map((other) => other.cells.length),
      );
      if (columns) return { separator, columns, headers: [], width, firstLine: line };
    } else if (!stated && cells.length > 1) {
      const columns = namedColumns(row, rows, options.symbol);
      hasOtherHeader ||=
        cells.filter((cell) => /\p{L}/u.test(cell)).length >= (rows.at(-1)?.cells.length ?? 0);
      if (!columns) continue;
      const data = rows.find((other) => other.line > line && isData(other, columns.date));
      // A time column may hold the whole stamp; then the date adds nothing.
      if (
        data &&
        columns.time >= 0 &&
        data.cells[columns.time]?.length > 8 &&
        isDate(data.cells[columns.time])
      ) {
        columns.date = columns.time;
        columns.time = -1;
      }
      if (separator === ' ' && data?.cells.length !== cells.length) return undefined;
      const headerRows = rows.filter(
        (other) =>
          other.line >= line &&
          /^(ticker|symbols?|date|datetime)$/i.test(other.cells[0]) &&
          other.line < (data?.line ?? 0),
      );
      return {
        separator,
        columns,
        headers: cells,
        width: cells.length,
        firstLine: (headerRows.at(-1) ?? row).line + 1,
      };
    }
  }
  return undefined;
}

/** Finds the separator, the header if there is one, and what each column holds. */
export function findLayout(chunks: string[], options: PriceOptions): Layout {
  for (const separator of SEPARATORS) {
    const cursor = new RowCursor([chunks[0].slice(0, 200_000)], separator);
    const rows: Row[] = [];
    while (rows.length < ROWS_SEARCHED && cursor.next())
      if (cursor.cells().length) rows.push({ line: cursor.line, cells: cursor.cells() });
    const layout = layoutWith(separator, rows, options);
    if (layout) return layout;
  }
  const [firstLine] = /\S.*/.exec(chunks[0].slice(0, 10_000)) ?? [];
  if (!firstLine) throw new StrategyError('no-prices', 'The file is empty.');
  const aside = /adj|prev/i.test(firstLine) ? ' An adjusted or previous close is not the close.' : '';
  throw needs(
    'columns',
    `No date and close columns were found; the file starts with ${preview(firstLine, 80)}.${aside}`,
  );
}

import { StrategyError } from '../../../language/errors';
import { listOfNames } from '../market';
import { noColumns, plainName } from './column-names';
import { dataRows } from './conventions';
import { isDate } from './dates';
import type { Layout } from './layout';
import { parseAmount } from './numbers';
import type { Conflicts } from './order-bars';
import { ALL_SYMBOLS } from './price-options';
import type { PriceText } from './price-text';
import { readRows, type Reading } from './read-rows';
import type { RowCursor } from './rows';
import { Table } from './table';

// Sorts a file's rows or columns into its instruments.

/** Headers that may name the instrument, and do where rows that differ in them share a time. */
const MAY_NAME_INSTRUMENT =
  /name|company|code|instrument|pair|asset|stock|security|isin|coin|market|contract|id$|permno|key|名|종목|код|saham/;
const SMALL_TABLE = 256;

function severalSymbols(symbols: string[]): StrategyError {
  return new StrategyError(
    'several-symbols',
    `The file holds several symbols. Load it under one of them: ${listOfNames(symbols)}.`,
  );
}

function valuesIn(column: number, chunks: string[], layout: Layout): string[] {
  const values = new Set<string>();
  let last = '';
  for (const row of column < 0 ? [] : dataRows(chunks, layout)) {
    if (row.holds(column, last)) continue;
    const value = row.cell(column).toUpperCase();
    if (value && !values.has(value) && isDate(row.cell(layout.columns.date))) values.add(value);
    if (values.has(value)) last = row.cell(column);
  }
  return [...values];
}

function wideTables({ wide, columns }: Layout, capacity: number, wanted: string): Map<string, Table> {
  const names = [...wide!.keys()];
  const isOnly = wanted === ALL_SYMBOLS || names.length === 1;
  const chosen = isOnly ? names : names.filter((name) => name.toUpperCase() === wanted);
  if (!chosen.length) throw severalSymbols(names);
  const shared = { ...noColumns(), date: columns.date, time: columns.time };
  return new Map(chosen.map((name) => [name, new Table({ ...shared, ...wide!.get(name) }, [], capacity)]));
}

/** The bars of the wanted instrument, or of all, by name. A file that names none gives one under the empty name. */
export function readTables(
  { chunks, lines }: PriceText,
  reading: Reading,
  symbol: string = '',
): Map<string, Table> {
  const { layout } = reading;
  const { columns, numeric } = layout;
  const wanted = symbol.toUpperCase();
  const symbols = valuesIn(columns.symbol, chunks, layout);
  if (symbols.length > 1 && wanted !== ALL_SYMBOLS && !symbols.includes(wanted))
    throw severalSymbols(symbols);
  const isLong = symbols.length > 1;
  let names = isLong ? [wanted] : [symbols[0] ?? ''];
  if (isLong && wanted === ALL_SYMBOLS) names = symbols;
  const tables = layout.wide
    ? wideTables(layout, lines, wanted)
    : new Map(names.map((name) => [name, new Table(columns, numeric, isLong ? SMALL_TABLE : lines)]));
  const all = [...tables.values()];
  const alone = new Map([...tables].map(([name, table]) => [name, [table]]));
  // NSE's ordinary shares are series EQ.
  const series = valuesIn(columns.series, chunks, layout);
  const onlyShares = series.length > 1 && series.includes('EQ');
  const tablesFor = (row: RowCursor): Table[] => {
    const isShare = !onlyShares || row.cell(columns.series).toUpperCase() === 'EQ';
    const found = isLong ? alone.get(row.cell(columns.symbol).toUpperCase()) : all;
    if (found && isShare) return found;
    if (all.length === 1 && row.cells().length) all[0].skip(row.line, 'it is for another symbol or series');
    return [];
  };
  const zone = readRows(chunks, reading, tablesFor);
  for (const table of all) {
    table.zone = zone;
    table.trim();
  }
  return tables;
}

/** The column that tells apart rows with one time and different prices, where they are different instruments'. */
export function instrumentColumn(
  chunks: string[],
  layout: Layout,
  conflicts: Conflicts,
  wanted: string = '',
): number {
  const pairs = conflicts.lines.slice(0, 500);
  const rows = new Map<number, string[]>(pairs.flat().map((line) => [line, []]));
  for (const row of dataRows(chunks, layout)) if (rows.has(row.line)) rows.set(row.line, row.cells());
  const taken = Object.values(layout.columns).filter((column) => column !== layout.columns.series);
  const scores = Array.from({ length: layout.width }, (_, column): number => {
    const cellOf = (line: number): string => rows.get(line)![column] ?? '';
    const cells = pairs.flat().map(cellOf);
    const differing = pairs.filter(([first, second]) => cellOf(first) !== cellOf(second));
    if (taken.includes(column) || differing.length < 0.9 * pairs.length) return 0;
    const isNamed = MAY_NAME_INSTRUMENT.test(plainName(layout.headers[column] ?? '').normalize());
    const isText = cells.every(
      (cell) => /\p{L}/u.test(cell) && !isDate(cell) && Number.isNaN(parseAmount(cell, '.')),
    );
    const isCode =
      isNamed && cells.every((cell) => /^\w+$/.test(cell)) && !/cap/i.test(layout.headers[column]);
    if (!isText && !(isCode && conflicts.areMany)) return 0;
    if (cells.some((cell) => cell.toUpperCase() === wanted.toUpperCase())) return 3;
    if (isNamed) return 2;
    return conflicts.areMany ? 1 : 0;
  });
  const best = Math.max(...scores);
  return best ? scores.indexOf(best) : -1;
}

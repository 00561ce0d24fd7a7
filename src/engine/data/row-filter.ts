import { StrategyError } from '../../../language/errors';
import { dataRows } from './conventions';
import { isDate } from './dates';
import type { Layout } from './layout';
import type { RowCursor } from './rows';

function valuesIn(column: number, chunks: string[], layout: Layout): string[] {
  const values = new Set<string>();
  for (const row of column < 0 ? [] : dataRows(chunks, layout)) {
    const value = row.cell(column).toUpperCase();
    if (value && !values.has(value) && isDate(row.cell(layout.columns.date))) values.add(value);
  }
  return [...values];
}

/** For a file with several instruments: a test for the rows of the wanted one. NSE's ordinary shares are series EQ. */
export function rowFilter(
  chunks: string[],
  layout: Layout,
  symbol: string = '',
): ((row: RowCursor) => boolean) | undefined {
  const wanted: [column: number, value: string][] = [];
  const symbols = valuesIn(layout.columns.symbol, chunks, layout);
  if (symbols.length > 1) {
    if (!symbols.includes(symbol.toUpperCase())) {
      throw new StrategyError(
        'several-symbols',
        `The file holds several symbols. Load it under one of them: ${symbols.slice(0, 20).join(', ')}.`,
      );
    }
    wanted.push([layout.columns.symbol, symbol.toUpperCase()]);
  }
  const series = valuesIn(layout.columns.series, chunks, layout);
  if (series.length > 1 && series.includes('EQ')) wanted.push([layout.columns.series, 'EQ']);
  return wanted.length
    ? (row) => wanted.every(([column, value]) => row.cell(column).toUpperCase() === value)
    : undefined;
}

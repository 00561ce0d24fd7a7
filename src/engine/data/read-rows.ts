import { StrategyError } from '../../../language/errors';
import { preview } from '../../../language/json';
import { enforce } from '../../../language/limits';
import { zoneNamed } from '../time/zones';
import { clockText, isDate, parseStamp, plainIsoIn, type DateOrder } from './dates';
import type { Layout } from './layout';
import { amountIn, isBlank, markProvedBy, parseAmount, type DecimalMark } from './numbers';
import { needs } from './option-errors';
import { RowCursor } from './rows';
import type { Table } from './table';

/** How to read a file's cells. */
export interface Reading {
  layout: Layout;
  mark: DecimalMark;
  order: DateOrder;
}

/** One object for all rows, since there are millions. */
interface RowTime {
  local: number;
  offset: number;
  zone?: string;
}

/** Reads the row's time, or says why it has none. Throws where skipping would hide a misreading. */
function readTime(
  row: RowCursor,
  into: RowTime,
  { layout: { columns }, order }: Reading,
): string | undefined {
  into.local = columns.time < 0 && columns.date < row.count ? plainIsoIn(row, columns.date) : NaN;
  into.offset = NaN;
  if (into.local === into.local) return undefined;
  const date = row.cell(columns.date);
  const clock = row.cell(columns.time);
  const text = clock ? `${date.replace(/[ T]00:00(:00)?$/, '')} ${clockText(clock)}` : date;
  const { local, offset = NaN, zone } = parseStamp(text, order);
  if (local !== local && isDate(text) && Number.isNaN(parseStamp(text, 'ymd').local))
    throw needs('dateOrder', `${preview(text)} does not fit the order ${order}.`, row.line);
  if (/^\d[.,]\d+E\+\d+$/i.test(text)) {
    throw new StrategyError(
      'rounded-time',
      `Row ${row.line}: a spreadsheet rounded the time to ${text}, and its digits are lost. Use the original download.`,
    );
  }
  if (local !== local) return `${preview(text, 30)} is no date`;
  into.local = local;
  into.zone ??= zone;
  into.offset = zone && zone !== into.zone ? local - zoneNamed(zone).fromLocal(local) : offset;
  return undefined;
}

function whyNoAmount(row: RowCursor, column: number, mark: DecimalMark): string {
  const text = row.cell(column);
  if (markProvedBy(text) && !text.endsWith('%')) {
    const cause = `${preview(text)} does not have "${mark}" as its decimal mark. Use one mark throughout.`;
    throw needs('decimal', cause, row.line);
  }
  return isBlank(text) ? 'a price is missing' : `${preview(text, 30)} is no number`;
}

/** Also reads a percentage, and a split written as `4:1`. */
function otherAmountIn(row: RowCursor, column: number, mark: DecimalMark): number {
  const amount = amountIn(row, column, mark);
  if (amount === amount || row.holds(column, '')) return amount;
  const [top, bottom = '1'] = row.cell(column).replace(/\s*%$/, '').split(/[:/]/);
  return parseAmount(top, mark) / parseAmount(bottom, mark);
}

/** Adds the row's bar to the table, or says why it has none. */
function readBar(row: RowCursor, time: RowTime, table: Table, mark: DecimalMark): string | undefined {
  const { columns } = table;
  const close = amountIn(row, columns.close, mark);
  const open = columns.open < 0 ? close : amountIn(row, columns.open, mark);
  const high = columns.high < 0 ? Math.max(open, close) : amountIn(row, columns.high, mark);
  const low = columns.low < 0 ? Math.min(open, close) : amountIn(row, columns.low, mark);
  const volume =
    columns.upVolume < 0
      ? amountIn(row, columns.volume, mark)
      : amountIn(row, columns.upVolume, mark) + amountIn(row, columns.downVolume, mark);
  if (Number.isNaN(open + high + low + close)) {
    const column = [columns.close, columns.open, columns.high, columns.low].find(
      (index) => index >= 0 && Number.isNaN(amountIn(row, index, mark)),
    );
    return whyNoAmount(row, column!, mark);
  }
  if (volume !== volume && columns.volume >= 0 && !isBlank(row.cell(columns.volume)))
    return whyNoAmount(row, columns.volume, mark);
  if (columns.open >= 0 && (open === 0 || close === 0) && low >= 0) return 'a price is 0';
  table.makeRoom();
  const { bars, others, otherColumns } = table;
  const bar = table.count++;
  bars.time[bar] = time.local;
  bars.open[bar] = open;
  bars.high[bar] = high;
  bars.low[bar] = low;
  bars.close[bar] = close;
  bars.volume[bar] = volume;
  table.offsets[bar] = time.offset;
  table.lines[bar] = row.line;
  for (let index = 0; index < others.length; index++)
    others[index][bar] = otherAmountIn(row, otherColumns[index], mark);
  return undefined;
}

/** Reads each row into the tables that `tablesFor` gives for it. */
export function readRows(
  chunks: string[],
  reading: Reading,
  tablesFor: (row: RowCursor) => Table[],
): string | undefined {
  const { layout, mark } = reading;
  const row = new RowCursor(chunks, layout.separator);
  const time: RowTime = { local: NaN, offset: NaN, zone: undefined };
  let bars = 0;
  while (row.next()) {
    if (row.line < layout.firstLine) continue;
    const tables = tablesFor(row);
    const timeFault = tables.length ? readTime(row, time, reading) : undefined;
    if (!timeFault && tables.length && row.count > layout.width && row.cells().length > layout.width) {
      throw new StrategyError(
        'price-columns',
        `Row ${row.line} has ${row.cells().length} cells where the header has ${layout.width}. Put quotes around values that hold the separator.`,
      );
    }
    for (let index = 0; index < tables.length; index++) {
      const table = tables[index];
      // In a wide file, an instrument has empty cells wherever it did not trade.
      if (
        layout.wide &&
        !timeFault &&
        (table.columns.close >= row.count || row.holds(table.columns.close, ''))
      )
        continue;
      const fault = timeFault ?? readBar(row, time, table, mark);
      if (!fault) enforce('priceRows', ++bars);
      else if (row.cells().length) table.skip(row.line, fault);
    }
  }
  return time.zone;
}

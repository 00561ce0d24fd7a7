import { StrategyError } from '../../../language/errors';
import { preview } from '../../../language/json';
import { enforce } from '../../../language/limits';
import { mapBars, type Bars } from '../bars';
import { sinceMidnight } from '../time/clock';
import { zoneNamed } from '../time/zones';
import { findDateOrder, findDecimalMark } from './conventions';
import { clockText, isDate, parseStamp, plainIsoIn, type DateOrder } from './dates';
import { findLayout, type Layout } from './layout';
import { amountIn, isBlank, markProvedBy, type DecimalMark } from './numbers';
import { needs } from './option-errors';
import { orderBars } from './order-bars';
import type { PriceOptions, PriceReport } from './price-options';
import { priceText } from './price-text';
import { rowFilter } from './row-filter';
import { RowCursor } from './rows';

const NAMED_SKIPS = 5;

/** The bars in file order, with what is still to be settled about each. */
interface Table extends Bars {
  count: number;
  lines: Float64Array;
  /** NaN where the row names no zone. */
  offsets: Float64Array;
  tickVolume: Float64Array;
}

interface Reading {
  layout: Layout;
  mark: DecimalMark;
  order: DateOrder;
  wants?(row: RowCursor): boolean;
  skip(line: number, cause: string): void;
}

/** Reads the row's time into the table, or says why the row has none. Throws where skipping would hide a misreading. */
function readTime(row: RowCursor, table: Table, { layout: { columns }, order }: Reading): string | undefined {
  let time = columns.time < 0 && columns.date < row.count ? plainIsoIn(row, columns.date) : NaN;
  let offset = NaN;
  if (time !== time) {
    const date = row.cell(columns.date);
    const text = row.cell(columns.time)
      ? `${date.replace(/[ T]00:00(:00)?$/, '')} ${clockText(row.cell(columns.time))}`
      : date;
    ({ local: time, offset = NaN } = parseStamp(text, order));
    if (time !== time && isDate(text) && Number.isNaN(parseStamp(text, 'ymd').local)) {
      throw needs('dateOrder', `${preview(text)} does not fit the order ${order}.`, row.line);
    }
    if (/^\d[.,]\d+E\+\d+$/i.test(text)) {
      throw new StrategyError(
        'rounded-time',
        `Row ${row.line}: a spreadsheet rounded the time to ${text}, and its digits are lost. Use the original download.`,
      );
    }
    if (time !== time) return `${preview(text, 30)} is no date`;
  }
  table.time[table.count] = time;
  table.offsets[table.count] = offset;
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

function readAmounts(
  row: RowCursor,
  table: Table,
  { layout: { columns, width }, mark }: Reading,
): string | undefined {
  if (row.count > width && row.cells().length > width) {
    throw new StrategyError(
      'price-columns',
      `Row ${row.line} has ${row.cells().length} cells where the header has ${width}. Put quotes around values that hold the separator.`,
    );
  }
  const close = amountIn(row, columns.close, mark);
  const open = columns.open < 0 ? close : amountIn(row, columns.open, mark);
  const high = columns.high < 0 ? Math.max(open, close) : amountIn(row, columns.high, mark);
  const low = columns.low < 0 ? Math.min(open, close) : amountIn(row, columns.low, mark);
  const volume = amountIn(row, columns.volume, mark);
  if (Number.isNaN(open + high + low + close)) {
    const column = [columns.close, columns.open, columns.high, columns.low].find(
      (index) => index >= 0 && Number.isNaN(amountIn(row, index, mark)),
    );
    return whyNoAmount(row, column!, mark);
  }
  if (volume !== volume && columns.volume >= 0 && !isBlank(row.cell(columns.volume)))
    return whyNoAmount(row, columns.volume, mark);
  if (columns.open >= 0 && (open === 0 || close === 0) && low >= 0) return 'a price is 0';
  const bar = table.count;
  table.open[bar] = open;
  table.high[bar] = high;
  table.low[bar] = low;
  table.close[bar] = close;
  table.volume[bar] = volume;
  if (columns.tickVolume >= 0) table.tickVolume[bar] = amountIn(row, columns.tickVolume, mark);
  return undefined;
}

function readTable(chunks: string[], lines: number, reading: Reading): Table {
  const column = (): Float64Array => new Float64Array(lines);
  const table: Table = {
    ...mapBars(column),
    count: 0,
    lines: column(),
    offsets: column(),
    tickVolume: column(),
  };
  const row = new RowCursor(chunks, reading.layout.separator);
  while (row.next()) {
    if (row.line < reading.layout.firstLine) continue;
    if (table.count >= lines)
      throw new StrategyError(
        'no-prices',
        `Row ${row.line}: the file mixes two kinds of line ending. Save it again.`,
      );
    const fault =
      reading.wants?.(row) === false
        ? 'it is for another symbol or series'
        : (readTime(row, table, reading) ?? readAmounts(row, table, reading));
    if (!fault) table.lines[table.count++] = row.line;
    else if (row.cells().length) reading.skip(row.line, fault);
  }
  enforce('priceRows', table.count);
  return table;
}

/** Moves times to UTC. Bars that all start at midnight are days, and keep their dates whatever the zone. */
function settleTimes(time: Float64Array, offsets: Float64Array, zoneName: string | undefined): void {
  const zone = zoneName ? zoneNamed(zoneName) : undefined;
  if (time.every((local) => sinceMidnight(local) === 0)) return;
  for (let bar = 0; bar < time.length; bar++) {
    if (offsets[bar] === offsets[bar]) time[bar] -= offsets[bar];
    else if (zone) time[bar] = zone.fromLocal(time[bar]);
  }
}

function oddBarsNote({ open, high, low, close }: Bars, lines: Float64Array, isNamed: boolean): string[] {
  let odd = 0;
  let first = 0;
  for (let bar = 0; bar < close.length; bar++) {
    const isOdd =
      high[bar] < open[bar] || high[bar] < close[bar] || low[bar] > open[bar] || low[bar] > close[bar];
    if (isOdd && odd++ === 0) first = lines[bar];
  }
  const cause = `${odd} rows have an open or close outside their high and low; the first is row ${first}.`;
  if (odd > close.length / 2 && !isNamed) throw needs('columns', cause);
  return odd ? [`${cause} They are kept as they are.`] : [];
}

/** Reads a price file as brokers, data sites and spreadsheets write them. What is ambiguous is refused, never guessed. */
export function readPrices(
  source: string | Uint8Array,
  options: PriceOptions = {},
): { bars: Bars; report: PriceReport } {
  const { chunks, lines } = priceText(source);
  const layout = findLayout(chunks, options);
  const { columns, headers } = layout;
  const report: PriceReport = { columns: {}, skipped: 0, notes: [] };
  const skip = (line: number, cause: string): void => {
    if (++report.skipped <= NAMED_SKIPS) report.notes.push(`Row ${line} was skipped: ${cause}.`);
  };
  const order = options.dateOrder ?? findDateOrder(chunks, layout);
  if (!order) {
    columns.date = columns.unix;
    columns.time = -1;
  }
  const mark = options.decimal ?? findDecimalMark(chunks, layout);
  const table = readTable(chunks, lines, {
    layout,
    mark,
    order: order ?? 'dmy',
    skip,
    wants: rowFilter(chunks, layout, options.symbol),
  });
  if (!table.count)
    throw new StrategyError(
      'no-prices',
      ['The file has no rows with a date and prices.', ...report.notes.slice(0, 1)].join(' '),
    );

  if (columns.tickVolume >= 0 && !table.volume.some((volume) => volume > 0)) {
    columns.volume = columns.tickVolume;
    table.volume = table.tickVolume;
  }
  const inFileOrder = mapBars((field) => table[field].subarray(0, table.count));
  settleTimes(inFileOrder.time, table.offsets, options.zone);
  const oddBars = oddBarsNote(inFileOrder, table.lines, headers.length > 0 || !!options.columns);
  const bars = orderBars(inFileOrder, table.lines, options.duplicates, skip);

  for (const role of ['date', 'time', 'open', 'high', 'low', 'close', 'volume'] as const) {
    if (columns[role] >= 0) report.columns[role] = headers[columns[role]] || `column ${columns[role] + 1}`;
  }
  const absent = (['open', 'high', 'low'] as const).filter((role) => columns[role] < 0);
  if (absent.length)
    report.notes.push(
      `The file has no ${absent.join(', ')}; ${columns.open < 0 ? 'the close stands' : 'open and close stand'} in.`,
    );
  report.notes.push(...oddBars);
  return { bars, report };
}

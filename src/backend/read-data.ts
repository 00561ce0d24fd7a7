import { BAR_FIELDS, type Bars } from '../engine/bars';
import { fewOf } from '../engine/data-notes';
import type { Prices } from '../engine/data/finish-prices';
import { symbolOfFileName } from '../engine/data/packing';
import { ALL_SYMBOLS } from '../engine/data/price-options';
import { readFeed } from '../engine/data/read-feed';
import { readAllPrices, readPrices } from '../engine/data/read-prices';
import type { Market } from '../engine/market';
import { isoTime, type Feed } from '../engine/series';
import type { DataFile, DataSummary } from './data-file';

export interface ReadData {
  name: string;
  /** By symbol. */
  prices?: Record<string, Bars>;
  feed?: Feed;
  summary: DataSummary;
}

const ROWS_AT_EACH_END = 3;

function extentOf(
  times: Float64Array,
  rowAt: (index: number) => DataSummary['rows'][0],
): Pick<DataSummary, 'count' | 'from' | 'to' | 'rows'> {
  const count = times.length;
  const shown = Math.min(count, 2 * ROWS_AT_EACH_END);
  return {
    count,
    from: isoTime(times[0]) ?? undefined,
    to: isoTime(times[count - 1]) ?? undefined,
    rows: Array.from({ length: shown }, (_, row) =>
      rowAt(row < ROWS_AT_EACH_END ? row : count - shown + row),
    ),
  };
}

function summaryOf({ bars, report }: Prices): DataSummary {
  const values = BAR_FIELDS.slice(1);
  const extent = extentOf(bars.time, (bar) => [
    isoTime(bars.time[bar]),
    ...values.map((field) => (Number.isNaN(bars[field][bar]) ? null : bars[field][bar])),
  ]);
  const columns = ['date', ...values].map((role): [string, string?] => [role, report.columns[role]]);
  return { ...extent, skipped: report.skipped, notes: report.notes, columns, report };
}

/** The summary shows the first symbol's rows. A note that all symbols share is given once. */
function readAllSymbols({ name, content, options }: DataFile): ReadData {
  const { prices, errors } = readAllPrices(content, { ...options, symbol: symbolOfFileName(name) });
  const all = Object.entries(prices);
  if (!all.length) throw Object.values(errors)[0];
  const shared = all[0][1].report.notes.filter((note) =>
    all.every(([, { report }]) => report.notes.includes(note)),
  );
  const own = all.flatMap(([symbol, { report }]) =>
    report.notes.filter((note) => !shared.includes(note)).map((note) => `${symbol}: ${note}`),
  );
  const first = summaryOf(all[0][1]);
  return {
    name,
    prices: Object.fromEntries(all.map(([symbol, { bars }]) => [symbol, bars])),
    summary: {
      ...first,
      report: { ...first.report!, needsAdjusting: all.some(([, { report }]) => report.needsAdjusting) },
      skipped: all.reduce((total, [, { report }]) => total + report.skipped, 0),
      notes: [...shared, ...fewOf(own, 'notes')],
      symbols: Object.keys(prices),
      failures: Object.entries(errors).map(([symbol, { message }]) => `${symbol}: ${message}`),
    },
  };
}

export function readData({ kind, name, content, options }: DataFile): ReadData {
  if (kind === 'feed') {
    const { feed, skipped, notes } = readFeed(content);
    const extent = extentOf(feed.times, (index) => [feed.items[index].time, feed.items[index].title]);
    if (skipped) notes.push('An item without a readable time cannot be placed in the history.');
    return { name, feed, summary: { ...extent, skipped, notes, columns: [['date'], ['title']] } };
  }
  if (options?.symbol === ALL_SYMBOLS) return readAllSymbols({ kind, name, content, options });
  const prices = readPrices(content, { symbol: name, ...options });
  return { name, prices: { [name]: prices.bars }, summary: summaryOf(prices) };
}

/** The first prices are the traded ones, unless `symbol` names others. Of two files with one symbol, the later counts. */
export function marketOf(data: Omit<ReadData, 'summary'>[], symbol?: string): Market {
  const bySymbol = data.flatMap(({ prices = {} }) => Object.entries(prices));
  const distinct = new Map(bySymbol.map((entry) => [entry[0].toLowerCase(), entry]));
  const feeds = data.flatMap(({ name, feed }) => (feed ? [[name, feed]] : []));
  return {
    prices: Object.fromEntries(distinct.values()),
    feeds: Object.fromEntries(feeds),
    symbol: symbol ?? bySymbol[0]?.[0],
  };
}

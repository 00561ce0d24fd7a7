import { setOwn } from '../../language/json';
import { BAR_FIELDS, type Bars } from '../engine/bars';
import { readFeed } from '../engine/data/read-feed';
import { readPrices } from '../engine/data/read-prices';
import type { Market } from '../engine/market';
import { isoTime, type Feed } from '../engine/series';
import type { DataFile, DataSummary } from './data-file';

export interface ReadData {
  name: string;
  bars?: Bars;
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

export function readData({ kind, name, content, options }: DataFile): ReadData {
  if (kind === 'feed') {
    const { feed, skipped, notes } = readFeed(content);
    const extent = extentOf(feed.times, (index) => [feed.items[index].time, feed.items[index].title]);
    if (skipped) notes.push('An item without a readable time cannot be placed in the history.');
    return { name, feed, summary: { ...extent, skipped, notes, columns: [['date'], ['title']] } };
  }
  const { bars, report } = readPrices(content, { symbol: name, ...options });
  const values = BAR_FIELDS.slice(1);
  const extent = extentOf(bars.time, (bar) => [
    isoTime(bars.time[bar]),
    ...values.map((field) => (Number.isNaN(bars[field][bar]) ? null : bars[field][bar])),
  ]);
  const columns = ['date', ...values].map((role): [string, string?] => [role, report.columns[role]]);
  return {
    name,
    bars,
    summary: { ...extent, skipped: report.skipped, notes: report.notes, columns, report },
  };
}

/** The first prices are the traded ones, unless `symbol` names others. */
export function marketOf(data: ReadData[], symbol?: string): Market {
  const market = { prices: {}, feeds: {}, symbol: symbol ?? data.find(({ bars }) => bars)?.name };
  for (const { name, bars, feed } of data) setOwn(bars ? market.prices : market.feeds, name, bars ?? feed);
  return market;
}

import { StrategyError } from '../../../language/errors';
import { preview } from '../../../language/json';
import { withBackground, type Oddity } from '../background';
import type { Bars } from '../bars';
import { stampsNote, timelineOf, timingOf, writeBarTime } from '../time/timeline';
import { isVolumeInUnit, plainName, type Columns } from './column-names';
import type { Layout } from './layout';
import { needs } from './option-errors';
import { dropRepeats } from './order-bars';
import type { PriceOptions, PriceReport } from './price-options';
import { adjust, adjustmentsOf, odditiesIn } from './splits';
import type { Table } from './table';

export interface Prices {
  bars: Bars;
  report: PriceReport;
}

const NAMED_ODDITIES = 5;
/** Where more bars than this have ticks and no real volume, the real volume is not whole. */
const PATCHY_SHARE = 0.02;

/** Settles which column is the volume, and says so where that is a guess. */
function settleVolume(table: Table, { headers }: Layout, isStated: boolean): string[] {
  const { columns, bars } = table;
  const ticks = table.other(columns.tickVolume);
  const lacking = ticks?.filter((count, bar) => count > 0 && !(bars.volume[bar] > 0)).length ?? 0;
  if (ticks && lacking > PATCHY_SHARE * table.count) {
    bars.volume = ticks;
    columns.volume = columns.tickVolume;
    return ['The real volume is absent on some or all bars, so the count of ticks stands in throughout.'];
  }
  if (columns.upVolume >= 0)
    return [`The volume was taken to be ${headers[columns.upVolume]} plus ${headers[columns.downVolume]}.`];
  if (columns.volume < 0) return ['The file has no volume, so that and all that is made from it is missing.'];
  if (!bars.volume.some((volume) => volume > 0)) return ['The volume is 0 or empty on every bar.'];
  if (isStated) return [];
  if (!headers.length)
    return [`The file has no header; column ${columns.volume + 1} was taken to be the volume.`];
  const header = headers[columns.volume];
  return isVolumeInUnit(plainName(header)) ? [`${preview(header)} was taken to be the volume.`] : [];
}

function oddBarsNotes({ bars, lines }: Table, isNamed: boolean): string[] {
  const { open, high, low, close } = bars;
  let odd = 0;
  let first = Infinity;
  for (let bar = 0; bar < close.length; bar++) {
    if (high[bar] >= open[bar] && high[bar] >= close[bar] && low[bar] <= open[bar] && low[bar] <= close[bar])
      continue;
    odd++;
    first = Math.min(first, lines[bar]);
  }
  const cause = `${odd} rows have an open or close outside their high and low; the first is row ${first}.`;
  if (odd > close.length / 2 && !isNamed) throw needs('columns', cause);
  return odd ? [`${cause} They are kept as they are.`] : [];
}

function absentPricesNotes(columns: Columns): string[] {
  const absent = (['open', 'high', 'low'] as const).filter((role) => columns[role] < 0);
  const standIn = columns.open < 0 ? 'the close stands' : 'open and close stand';
  return absent.length ? [`The file has no ${absent.join(', ')}; ${standIn} in.`] : [];
}

function oddityNotes(oddities: Oddity[]): string[] {
  const splitsFirst = oddities.toSorted((a, b) => Number(b.kind === 'split') - Number(a.kind === 'split'));
  const notes = splitsFirst.slice(0, NAMED_ODDITIES).map(({ message }) => message);
  const more = oddities.length - notes.length;
  return more ? [...notes, `${more} more rows have a jump or a bad tick.`] : notes;
}

/** Makes bars of a sorted table whose times are settled, and reports all that the user should know of them. */
export function finishPrices(table: Table, layout: Layout, options: PriceOptions): Prices {
  const { columns } = table;
  const { headers } = layout;
  if (!table.count)
    throw new StrategyError(
      'no-prices',
      ['The file has no rows with a date and prices.', ...table.notes.slice(0, 1)].join(' '),
    );
  dropRepeats(table, options.duplicates);
  const { zone, dayStart, stamps } = options;
  const volumeNotes = settleVolume(table, layout, !!options.columns);
  const factors = adjustmentsOf(table);
  const isAdjusted = !!options.adjust && !!factors;
  if (isAdjusted) adjust(table, factors);
  const bars = withBackground(table.bars, { zone, dayStart, stamps, isAdjusted });
  const timeline = timelineOf(bars, '');
  const oddities = odditiesIn(table, isAdjusted ? undefined : factors, (bar) => writeBarTime(timeline, bar));
  const notes = [
    ...table.notes,
    ...absentPricesNotes(columns),
    ...volumeNotes,
    ...oddBarsNotes(table, headers.length > 0 || !!options.columns),
    options.adjust &&
      !factors &&
      'The file has no adjusted close or split column, so its prices stay as written.',
    stampsNote(timeline),
    ...oddityNotes(oddities),
  ];
  const headerOf = (column: number): string => headers[column] || `column ${column + 1}`;
  const roles = (['date', 'time', 'open', 'high', 'low', 'close', 'volume'] as const).filter(
    (role) => columns[role] >= 0,
  );
  const others = Object.fromEntries(
    table.otherColumns.map((column, index) => [headerOf(column), table.others[index]]),
  );
  return {
    bars: withBackground(bars, { columns: others, oddities }),
    report: {
      columns: Object.fromEntries(roles.map((role) => [role, headerOf(columns[role])])),
      skipped: table.skipped,
      notes: notes.filter((note) => typeof note === 'string'),
      timing: timingOf(timeline),
      otherColumns: Object.keys(others),
      needsAdjusting: oddities.some(({ kind }) => kind === 'split'),
    },
  };
}

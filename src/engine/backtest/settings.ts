import { StrategyError } from '../../../language/errors';
import { preview } from '../../../language/json';
import { countUpTo } from '../bars';
import { DAY, isDateOnly, parseClockTime, parseIsoTime } from '../time/clock';
import type { Timeline } from '../time/timeline';

/** Saved with a strategy. Everything is optional. */
export interface BacktestSettings {
  /** The traded symbol. Default: the first that is loaded. */
  symbol?: string;
  /** ISO 8601 dates or times, both included. Earlier bars still warm up the indicators. */
  from?: string;
  to?: string;
  /** Default 10,000. */
  cash?: number;
  /** A fraction of each fill's value: 0.001 is 0.1%. */
  commission?: number;
  /** A fraction of the price by which each market fill is worse. */
  slippage?: number;
  fractional?: boolean;
  /** `HH:MM` in `zone`, at which intraday positions are closed. */
  closeAt?: string;
  /** Default UTC. */
  zone?: string;
}

export const DEFAULT_CASH = 10_000;

const isFraction = (value: unknown): boolean => typeof value === 'number' && value >= 0 && value < 1;
const isText = (value: unknown): value is string => typeof value === 'string';
const isTime = (value: unknown): boolean => isText(value) && !Number.isNaN(parseIsoTime(value));

const DEMANDS: Record<keyof BacktestSettings, [holds: (value: unknown) => boolean, wanted: string]> = {
  symbol: [isText, 'text'],
  from: [isTime, 'a date such as 2024-03-15'],
  to: [isTime, 'a date such as 2024-03-15'],
  cash: [(value) => Number.isFinite(value) && (value as number) > 0, 'a number above 0'],
  commission: [isFraction, 'a fraction from 0 to below 1, such as 0.001 for 0.1%'],
  slippage: [isFraction, 'a fraction from 0 to below 1, such as 0.001 for 0.1%'],
  fractional: [(value) => typeof value === 'boolean', 'true or false'],
  closeAt: [(value) => isText(value) && !Number.isNaN(parseClockTime(value)), 'a time such as 15:55'],
  zone: [isText, 'the name of a time zone'],
};

export function assertSettings(settings: BacktestSettings): void {
  for (const [name, [holds, wanted]] of Object.entries(DEMANDS)) {
    const value = settings[name as keyof BacktestSettings];
    if (value !== undefined && !holds(value)) {
      throw new StrategyError(
        'bad-setting',
        `The setting "${name}" must be ${wanted}, but it is ${preview(value)}.`,
      );
    }
  }
}

/** The bars to trade on, from `start` up to but not including `end`. */
export interface BarRange {
  start: number;
  end: number;
}

/** A date is a trading date of the market, and a time is a moment. */
export function rangeOf({ from, to }: BacktestSettings, timeline: Timeline): BarRange {
  const times = timeline.bars.time;
  const barsUpTo = (text: string, isIncluded: boolean): number => {
    const time = parseIsoTime(text);
    if (!isDateOnly(text)) return countUpTo(times, isIncluded ? time : time - 1);
    const { dates, lengths } = timeline.extents();
    const written = times.map((stamp, bar) => (lengths[bar] > DAY ? stamp : dates[bar]));
    return countUpTo(written, isIncluded ? time + DAY - 1 : time - 1);
  };
  const start = from === undefined ? 0 : barsUpTo(from, false);
  const end = to === undefined ? times.length : barsUpTo(to, true);
  if (start < end) return { start, end };
  const [first, last] = [times[0], times[times.length - 1]].map((time) =>
    new Date(time).toISOString().slice(0, 10),
  );
  throw new StrategyError(
    'bad-setting',
    `No bars lie between the chosen dates. The prices run from ${first} to ${last}.`,
  );
}

import { StrategyError } from '../../../language/errors';
import type { Market } from '../market';
import { timelineOf } from '../time/timeline';
import { timetableOf } from '../time/timetable';
import { timesOf } from './clock';
import type { RuleCodes } from './rules';
import { simulate, tradedMarket } from './run';
import { assertSettings, rangeOf, type BacktestSettings, type StepRange } from './settings';
import { attempt } from './study';

export interface Trial {
  returnPct: number;
  sharpe: number | null;
  tradeCount: number;
}

export interface Sweep {
  /** The time of the first held-out bar. */
  splitTime: number;
  outcomes: ({ training: Trial; heldOut: Trial } | { error: string })[];
}

const TRAINING_SHARE = 0.7;

/** Tests each variant on the first part of the history, and again on the rest. */
export function sweep(
  variants: RuleCodes[],
  settings: BacktestSettings,
  market: Market,
  onProgress?: (fraction: number) => void,
): Sweep {
  assertSettings(settings);
  const timelines = tradedMarket(market, settings).universe.map((symbol) =>
    timelineOf(market.prices[symbol], symbol),
  );
  const timetable = timetableOf(timelines);
  const { start, end } = rangeOf(settings, timelines, timetable);
  if (end - start < 10)
    throw new StrategyError(
      'short-history',
      `Trying a range needs 10 bars of history, but there are ${end - start}.`,
    );
  const split = start + Math.floor((end - start) * TRAINING_SHARE);
  const outcomes = variants.map((rules, index) => {
    onProgress?.(index / variants.length);
    const trial = (range: StepRange): Trial => {
      const { returnPct, sharpe, tradeCount } = simulate(rules, market, settings, {
        narrow: () => range,
      }).statistics;
      return { returnPct, sharpe, tradeCount };
    };
    return attempt(() => ({ training: trial({ start, end: split }), heldOut: trial({ start: split, end }) }));
  });
  return {
    splitTime: timesOf(
      timetable,
      timelines.map(({ bars }) => bars.time),
    )[split],
    outcomes,
  };
}

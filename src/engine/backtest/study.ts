import { messageOf, StrategyError } from '../../../language/errors';
import { preview, type Json } from '../../../language/json';
import { mapBars, type Bars } from '../bars';
import type { Evaluator } from '../evaluator';
import { symbolIn, type Market } from '../market';
import { expanded, isNumbers, valueAt, type Series } from '../series';
import { timelineOf } from '../time/timeline';
import { resultOf, type BacktestResult } from './backtest';
import { simulate, type RuleCodes } from './run';
import { assertSettings, rangeOf, type BacktestSettings } from './settings';

// What the editor asks of the simulator, beyond a plain result.

export interface BacktestJob {
  rules: RuleCodes;
  settings: BacktestSettings;
}

/** A result with what its charts need. Each column runs from bar `start`. */
export interface Study {
  result: BacktestResult;
  start: number;
  bars: Bars;
  equity: Float64Array;
  buyAndHold: Float64Array;
  /** For each code asked for; null where it is no number. */
  lines: (Float64Array | null)[];
}

/** A value on one bar, cut short if it is long, or why there is none. */
export type Reading = { value: Json } | { error: string };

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

function attempt<T>(action: () => T): T | { error: string } {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof StrategyError)) throw error;
    return { error: messageOf(error) };
  }
}

/** Runs a job, and evaluates more codes in the same run, so that they see its position. */
function simulateWith(
  { rules, settings }: BacktestJob,
  market: Market,
  codes: string[],
  onProgress?: (fraction: number) => void,
): [ReturnType<typeof simulate>, (Series | { error: string })[]] {
  let extras: (Series | { error: string })[] = [];
  const prepare = (evaluator: Evaluator): void => {
    extras = codes.map((code) => attempt(() => evaluator.seriesOf(evaluator.add(code))));
  };
  return [simulate(rules, market, settings, { prepare, onProgress }), extras];
}

export function study(
  job: BacktestJob,
  market: Market,
  plotted: string[],
  onProgress?: (fraction: number) => void,
): Study {
  const [run, extras] = simulateWith(job, market, plotted, onProgress);
  const { start, end, firstTradable } = run;
  const { clock, length } = run.evaluator.frame;
  const equity = run.simulator.equity.slice(0, end - start);
  const bars = mapBars((field) => clock.bars[field].slice(start, end));
  return {
    result: resultOf(run, job.settings, () => run),
    start,
    bars,
    equity,
    buyAndHold: bars.close.map(
      (close, offset) =>
        equity[0] * (start + offset < firstTradable ? 1 : close / clock.bars.open[firstTradable]),
    ),
    lines: extras.map((series) =>
      'error' in series || !isNumbers(series) ? null : expanded(series, length).data.slice(start, end),
    ),
  };
}

/** The value of each code on one bar of a backtest. */
export function explain(job: BacktestJob, market: Market, bar: number, codes: string[]): Reading[] {
  return simulateWith(job, market, codes)[1].map((series) => {
    if ('error' in series) return series;
    const value = valueAt(series, bar);
    return { value: typeof value === 'object' && value ? preview(value, 80) : value };
  });
}

/** The value of some code on every bar of a backtest. */
export function valuesInBacktest(job: BacktestJob, market: Market, code: string): Json[] {
  let series: Series | undefined;
  const prepare = (evaluator: Evaluator): void => {
    series = evaluator.seriesOf(evaluator.add(code));
  };
  const { length } = simulate(job.rules, market, job.settings, { prepare }).evaluator.frame;
  return Array.from({ length }, (_, bar) => valueAt(series!, bar));
}

/** Tests each variant on the first part of the history, and again on the rest. */
export function sweep(
  variants: RuleCodes[],
  settings: BacktestSettings,
  market: Market,
  onProgress?: (fraction: number) => void,
): Sweep {
  assertSettings(settings);
  const symbol = symbolIn(market, settings.symbol);
  const { time } = market.prices[symbol];
  const { start, end } = rangeOf(settings, timelineOf(market.prices[symbol], symbol));
  if (end - start < 10)
    throw new StrategyError(
      'short-history',
      `Trying a range needs 10 bars of history, but there are ${end - start}.`,
    );
  const split = start + Math.floor((end - start) * TRAINING_SHARE);
  const outcomes = variants.map((rules, index) => {
    onProgress?.(index / variants.length);
    const trial = (from: number, to: number): Trial => {
      const { returnPct, sharpe, tradeCount } = simulate(rules, market, settings, {
        range: { start: from, end: to },
      }).statistics;
      return { returnPct, sharpe, tradeCount };
    };
    return attempt(() => ({ training: trial(start, split), heldOut: trial(split, end) }));
  });
  return { splitTime: time[split], outcomes };
}

import { entryPrinter, readEntries } from '../../../language/strategy';
import { builtInLanguage } from '../library';
import { logRecords, type LogRecord } from '../logs';
import type { Market } from '../market';
import { isoTime } from '../series';
import { timingOf, type TimingReport } from '../time/timeline';
import type { ClosedTrade, OpenTrade } from './account';
import { sessionFlags } from './closing-time';
import { runNotes } from './notes';
import { simulate, type RuleCodes, type Run } from './run';
import type { BacktestSettings } from './settings';
import type { CancelledOrder } from './simulator';
import type { Statistics } from './statistics';
import { whyNoTrades } from './why-no-trades';

export interface Trade extends ClosedTrade {
  entryTime: string;
  exitTime: string;
}

/** As `backtest --json` prints it. Bars count from 0, in the whole price file. */
export interface BacktestResult extends Statistics {
  symbol: string;
  from: string;
  to: string;
  /** The bar at whose open buy and hold starts. */
  buyAndHoldFrom: string | null;
  /** How the traded prices lie in time. */
  timing: TimingReport;
  trades: Trade[];
  /** A position that is still open, marked at the last close. */
  openTrade: (OpenTrade & { entryTime: string; profit: number }) | null;
  cancelled: (CancelledOrder & { time: string })[];
  /** Why no trade closed, and anything else that the reader should know. */
  notes: string[];
  logs: LogRecord[];
}

/** Writing times as text costs more than the whole simulation, so it waits until they are read. */
function lazily<T extends object, K extends keyof T>(target: T, key: K, compute: () => T[K]): T {
  const settle = (value: T[K]): T[K] => Object.defineProperty(target, key, { value, writable: true })[key];
  return Object.defineProperty(target, key, {
    enumerable: true,
    configurable: true,
    get: () => settle(compute()),
    set: settle,
  });
}

/** `withAllSeries` gives the same run with every series kept. */
export function resultOf(run: Run, settings: BacktestSettings, withAllSeries: () => Run): BacktestResult {
  const { account, simulator, start, end } = run;
  const { clock, symbol, run: state } = run.evaluator.frame;
  const { time, close } = clock.bars;
  const timeOf = (bar: number): string => isoTime(time[bar])!;
  const notes = account.trades.length ? [] : whyNoTrades(withAllSeries());
  notes.push(...runNotes(run));
  if (simulator.ruined) notes.push(`The equity ran out on ${timeOf(end - 1)}, and the run ended there.`);
  if (settings.closeAt && !sessionFlags(settings, clock))
    notes.push('The closing time does not apply, as these bars last a day or more.');
  const { openTrade: open, trades } = account;
  const result: BacktestResult = {
    symbol,
    from: timeOf(start),
    to: timeOf(end - 1),
    buyAndHoldFrom: run.firstTradable < end ? timeOf(run.firstTradable) : null,
    timing: timingOf(clock),
    ...run.statistics,
    trades: [],
    openTrade: open
      ? {
          ...open,
          entryTime: timeOf(open.entryBar),
          profit: open.shares * (close[end - 1] - open.entryPrice) - open.fees,
        }
      : null,
    cancelled: simulator.cancelled.map((order) => ({ ...order, time: timeOf(order.bar) })),
    notes,
    logs: logRecords(state.logs, time[start], time[end - 1]),
  };
  return lazily(result, 'trades', () =>
    trades.map((trade) => ({ ...trade, entryTime: timeOf(trade.entryBar), exitTime: timeOf(trade.exitBar) })),
  );
}

export function backtestCodes(
  codes: RuleCodes,
  market: Market,
  settings: BacktestSettings,
  onProgress?: (fraction: number) => void,
): BacktestResult {
  return resultOf(simulate(codes, market, settings, { onProgress }), settings, () =>
    simulate(codes, market, settings, { prepare: () => {} }),
  );
}

/** Simulates a strategy, of code or trees, on past prices. Loose expressions play no part. */
export function backtest(strategy: object, market: Market, settings: BacktestSettings = {}): BacktestResult {
  const language = builtInLanguage();
  const printEntry = entryPrinter(language);
  const entries = readEntries({ ...strategy, expressions: undefined }, language);
  return backtestCodes(
    Object.fromEntries(entries.map((entry) => [entry.path, printEntry(entry)])),
    market,
    settings,
  );
}

import { StrategyError } from '../../language/errors';
import { preview, type Json } from '../../language/json';
import { dataNotes, fewOf } from './data-notes';
import { Evaluator, shortageMessage } from './evaluator';
import { symbolsIn, type Market, type Universe } from './market';
import { isNumbers, isoTime, valueAt, type Numbers, type Series } from './series';
import { barsUpTo, isStale } from './time/align';
import { parseIsoTime } from './time/clock';
import { timingOf, type TimingReport } from './time/timeline';

export interface ScanOptions {
  /** An ISO date or time. Each symbol is read on its last bar up to then. Default: the latest of all bars. */
  on?: string;
  /** Default: all symbols. */
  universe?: Universe;
  /** Code for a number by which to order the symbols that meet a condition. */
  rank?: string;
}

export interface ScanRow {
  symbol: string;
  /** Of the bar that was read. */
  time: string;
  value: Json;
}

export interface ScanResult {
  /** The latest of the bars that were read. */
  time: string;
  /** For a condition, the symbols for which it holds. For a number, all that have one, highest first. */
  results: ScanRow[];
  /** Symbols with no value, or no recent bar. */
  missing: string[];
  scanned: number;
  timing: TimingReport;
  notes: string[];
}

function numbersOf(series: Series, what: string): Numbers {
  if (isNumbers(series)) return series;
  throw new StrategyError('bad-value', `${what} must be a condition or a number.`);
}

/** The symbols for which a condition holds on a date, or their ranking by a number. */
export function scan(code: string, market: Market, options: ScanOptions = {}): ScanResult {
  const { on, rank, universe = market.universe ?? 'all' } = options;
  if (on !== undefined && Number.isNaN(parseIsoTime(on)))
    throw new StrategyError(
      'bad-setting',
      `The date must be one such as 2024-03-15, but it is ${preview(on)}.`,
    );
  const symbols = symbolsIn(market, universe);
  const evaluator = new Evaluator({ ...market, universe: symbols, symbol: symbols[0] });
  const expressions = [code, ...(rank === undefined ? [] : [rank])].map((text) => evaluator.add(text));
  const { run } = evaluator.frame;
  const latest = symbols.map(run.frameOf).map((frame) => {
    const bar = (on === undefined ? frame.length : barsUpTo(frame.clock, on, true)) - 1;
    const { ends, lengths } = frame.clock.extents();
    return { frame, bar, end: ends[bar] ?? -Infinity, length: lengths[bar] };
  });
  const last = latest.reduce((best, other) => (other.end > best.end ? other : best));
  if (last.bar < 0) throw new StrategyError('bad-setting', `No symbol has a bar by ${on}.`);
  const now = Math.max(last.end, on === undefined ? -Infinity : parseIsoTime(on));
  const missing: string[] = [];
  const rows = latest.flatMap(({ frame, bar, end, length }) => {
    const [test, measure = test] = expressions.map((expression) =>
      numbersOf(evaluator.seriesOf(expression, frame), 'What is scanned'),
    );
    const outcome = bar < 0 || isStale(now - end, length) ? null : valueAt(test, bar);
    if (outcome === null) missing.push(frame.symbol);
    if (outcome === null || outcome === false) return [];
    const order = measure.data[bar & measure.mask];
    const row = { symbol: frame.symbol, time: isoTime(frame.now.data[bar])!, value: valueAt(measure, bar) };
    return [{ row, order: Number.isNaN(order) ? -Infinity : order }];
  });
  const shortages = evaluator.shortages.map(shortageMessage);
  return {
    time: isoTime(last.frame.now.data[last.bar])!,
    results: rows.sort((a, b) => b.order - a.order || 0).map(({ row }) => row),
    missing,
    scanned: symbols.length,
    timing: timingOf(last.frame.clock),
    notes: [...fewOf(shortages, 'notes on history'), ...dataNotes(run, -Infinity, now)],
  };
}

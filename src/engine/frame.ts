import { StrategyError } from '../../language/errors';
import { countUpTo } from './bars';
import { symbolIn, type Market } from './market';
import { numbers, pickFromBars, type Numbers, type Series } from './series';
import { dropStale, lastFinished, periodBefore } from './time/align';
import { periodsOf, type Periods } from './time/periods';
import type { Span } from './time/span';
import { timelineOf, writeBarTime, type Timeline } from './time/timeline';

export type PositionField =
  'inPosition' | 'shares' | 'entryPrice' | 'barsHeld' | 'openProfit' | 'openProfitPercent' | 'equity';

export interface Shortage {
  needed: number;
  timeline: Timeline;
}

export interface LogSource {
  value: Series;
  level: string;
  message: Series;
  times: Float64Array;
}

/** What the frames of one run share. */
export interface RunState {
  market: Market;
  logs: LogSource[];
  /** What the user should know about how the values came about. */
  notes: Set<string>;
  /** Of each symbol that was read. */
  timelines: Map<string, Timeline>;
  /** Present in a backtest. */
  position?(field: PositionField): Numbers;
  /** Hears of a series that never gets past its warm-up. */
  onShortage(shortage: Shortage): void;
  /** Counts characters and list items that operators make, and stops a run that makes too many. */
  spend(amount: number): void;
}

interface LongerBars {
  parent: Frame;
  span: Span;
  /** Leaves out the bars that start at this moment or later. */
  until?: number;
}

/** The bars that an expression has a value on: the traded symbol's, or those of a longer timeframe. */
export class Frame {
  readonly symbol: string;
  readonly clock: Timeline;
  private readonly periods = new Map<string, Periods>();
  private readonly alignments = new Map<Timeline, Numbers>();
  private readonly longerFrames = new Map<Span, Frame>();

  constructor(
    readonly run: RunState,
    private readonly longer?: LongerBars,
  ) {
    this.symbol = symbolIn(run.market, run.market.symbol);
    this.clock = this.timeline(this.symbol);
  }

  get length(): number {
    return this.clock.bars.time.length;
  }

  get now(): Numbers {
    return numbers(this.clock.bars.time, 'time');
  }

  timeline(wanted: string): Timeline {
    if (this.longer) return this.periodsOf(wanted);
    const { market, timelines } = this.run;
    const symbol = symbolIn(market, wanted);
    if (!timelines.has(symbol)) timelines.set(symbol, timelineOf(market.prices[symbol], symbol));
    return timelines.get(symbol)!;
  }

  /** A symbol's bars on a frame of longer ones. */
  periodsOf(wanted: string): Periods {
    const { parent, span, until } = this.longer!;
    const source = parent.timeline(wanted);
    if (!this.periods.has(source.symbol)) this.periods.set(source.symbol, periodsOf(source, span, until));
    return this.periods.get(source.symbol)!;
  }

  onTimeframe(span: Span): Frame {
    if (!this.longerFrames.has(span))
      this.longerFrames.set(span, new Frame(this.run, { parent: this, span }));
    return this.longerFrames.get(span)!;
  }

  /**
   * What `compute` gives on longer bars, brought onto this frame's. A week that seemed finished on a Friday stays so
   * until it truly is, even though the market's first weekend bar shows that it was not.
   */
  fromLongerBars(span: Span, compute: (longer: Frame) => Series): Series {
    const longer = this.onTimeframe(span);
    const result = this.align(compute(longer), longer.clock);
    const reopenings = new Map(
      [...longer.periods.values()].map(({ reopened }) => [reopened?.from, reopened]),
    );
    for (const reopened of result.mask ? reopenings.values() : []) {
      if (!reopened) continue;
      const quietRun = { ...this.run, logs: [], notes: new Set<string>(), onShortage: (): void => {} };
      const before = new Frame(quietRun, { parent: this, span, until: reopened.from });
      if (!before.length) continue;
      const earlier = this.bringOver(compute(before), lastFinished(this.clock, before.clock));
      const { ends } = this.clock.extents();
      for (let bar = countUpTo(ends, reopened.from - 1); ends[bar] < reopened.until; bar++)
        result.data[bar] = earlier.data[bar];
      result.warmUp = Math.min(result.warmUp, earlier.warmUp);
    }
    return result;
  }

  /** For each of this frame's bars, the last finished bar of another timeline, or -1. */
  finishedBars(timeline: Timeline): Numbers {
    if (!this.alignments.has(timeline))
      this.alignments.set(timeline, numbers(this.withoutStale(lastFinished(this.clock, timeline), timeline)));
    return this.alignments.get(timeline)!;
  }

  /** Brings a series from another timeline onto this frame's bars. Only finished bars show. */
  align(series: Series, timeline: Timeline): Series {
    if (timeline === this.clock || !series.mask) return series;
    const aligned = this.alignBy(series, timeline, this.finishedBars(timeline).data);
    const isCoarser =
      timeline.symbol !== this.symbol &&
      timeline.extents().lengths.at(-1)! > this.clock.extents().lengths.at(-1)!;
    return isCoarser ? { ...aligned, coarserSymbol: timeline.symbol } : aligned;
  }

  /** Brings over the value of the period before each bar's own. */
  alignToPeriodBefore(series: Series, periods: Periods): Series {
    return this.alignBy(series, periods, this.withoutStale(periodBefore(this.clock, periods), periods));
  }

  position(field: PositionField): Numbers {
    if (this.longer)
      throw new StrategyError('needs-backtest', 'The position cannot be read on another timeframe.');
    if (!this.run.position) throw new StrategyError('needs-backtest', 'This has a value only in a backtest.');
    return this.run.position(field);
  }

  private alignBy(series: Series, timeline: Timeline, indices: Float64Array): Series {
    if (series.warmUp >= timeline.bars.time.length && series.warmUp < Infinity)
      this.run.onShortage({ needed: series.warmUp + 1, timeline });
    return this.bringOver(series, indices);
  }

  private bringOver(series: Series, indices: Float64Array): Series {
    const first = indices.findIndex((bar) => bar >= series.warmUp);
    const picked = pickFromBars(
      series,
      [numbers(indices)],
      first < 0 ? Infinity : first,
      (bar) => indices[bar],
    );
    return { ...picked, coarserSymbol: undefined };
  }

  private withoutStale(indices: Float64Array, timeline: Timeline): Float64Array {
    const stale = timeline.symbol === this.symbol ? -1 : dropStale(indices, this.clock, timeline);
    if (stale >= 0) {
      this.run.notes.add(
        `${timeline.name} is stale after its bar of ${writeBarTime(timeline, stale)}. It has no value while its last bar is over 7 days and 3 bars old.`,
      );
    }
    return indices;
  }
}

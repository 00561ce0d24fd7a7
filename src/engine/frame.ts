import { StrategyError } from '../../language/errors';
import { countUpTo } from './bars';
import { symbolIn, type Market } from './market';
import { numbers, pickFromBars, type Numbers, type Series } from './series';
import { dropStale, lastFinished, periodBefore } from './time/align';
import { periodsOf, type Periods } from './time/periods';
import type { Span } from './time/span';
import { timelineOf, writeBarTime, type Timeline } from './time/timeline';

export type PositionField =
  | 'inPosition'
  | 'shares'
  | 'entryPrice'
  | 'barsHeld'
  | 'openProfit'
  | 'openProfitPercent'
  | 'lots'
  | 'entryBar'
  | 'signalBar'
  | 'lastFillPrice'
  | 'lastProfit'
  | 'lastProfitPercent'
  | 'barsSinceExit'
  | 'equity'
  | 'netProfit'
  | 'todaysProfit'
  | 'drawdown';

export interface Shortage {
  needed: number;
  timeline: Timeline;
}

export interface LogSource {
  value: Series;
  level: string;
  message: Series;
  times: Float64Array;
  /** In a universe. */
  symbol?: string;
}

/** What the frames of one run share. */
export interface RunState {
  market: Market;
  logs: LogSource[];
  /** What the user should know about how the values came about. */
  notes: Set<string>;
  /** Of each symbol that was read. */
  timelines: Map<string, Timeline>;
  /** The symbols that are compared with each other, by name. */
  universe: string[];
  /** The frame of a symbol's own bars. */
  frameOf(symbol: string): Frame;
  /** Present in a backtest. */
  position?(field: PositionField, symbol: string): Numbers;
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

interface Memory {
  parent: Frame;
  previous: Numbers;
}

/** Timelines that a new one is compared with. */
const LIKELY_TWINS = 3;

/** The bars that an expression has a value on: a traded symbol's, or those of a longer timeframe. */
export class Frame {
  readonly clock: Timeline;
  /** How many `running` blocks it lies in. */
  readonly depth: number;
  private readonly longer?: LongerBars;
  private readonly memory?: Memory;
  private readonly periods = new Map<string, Periods>();
  private readonly alignments = new Map<Timeline, Numbers>();
  private readonly longerFrames = new Map<string, Frame>();
  private readonly crossSections = new Map<string, Series>();

  constructor(
    readonly run: RunState,
    readonly symbol: string,
    { longer, memory }: { longer?: LongerBars; memory?: Memory } = {},
  ) {
    this.longer = longer;
    this.memory = memory;
    this.depth = memory ? memory.parent.depth + 1 : 0;
    this.clock = this.timeline(symbol);
  }

  /** False for the frame of a week that only seemed finished, which is to leave no logs or notes. */
  get isFinal(): boolean {
    const parent = (this.memory ?? this.longer)?.parent;
    return this.longer?.until === undefined && (parent?.isFinal ?? true);
  }

  get length(): number {
    return this.clock.bars.time.length;
  }

  get now(): Numbers {
    return numbers(this.clock.bars.time, 'time');
  }

  timeline(wanted: string): Timeline {
    if (this.memory) return this.memory.parent.timeline(wanted);
    if (this.longer) return this.periodsOf(wanted);
    const { market, timelines } = this.run;
    const symbol = symbolIn(market, wanted);
    if (!timelines.has(symbol)) {
      const others = this.run.universe.slice(0, LIKELY_TWINS).flatMap((other) => timelines.get(other) ?? []);
      timelines.set(symbol, timelineOf(market.prices[symbol], symbol, others));
    }
    return timelines.get(symbol)!;
  }

  /** A symbol's bars on a frame of longer ones. */
  periodsOf(wanted: string): Periods {
    const { parent, span, until } = this.longer!;
    const source = parent.timeline(wanted);
    if (!this.periods.has(source.symbol)) this.periods.set(source.symbol, periodsOf(source, span, until));
    return this.periods.get(source.symbol)!;
  }

  onTimeframe(span: Span, until?: number): Frame {
    if (this.memory) return this.memory.parent.onTimeframe(span, until);
    const key = `${span} ${until}`;
    if (!this.longerFrames.has(key))
      this.longerFrames.set(key, new Frame(this.run, this.symbol, { longer: { parent: this, span, until } }));
    return this.longerFrames.get(key)!;
  }

  /** The same bars, on which the `previous` block has this value. */
  remembering(previous: Numbers): Frame {
    return new Frame(this.run, this.symbol, { memory: { parent: this, previous } });
  }

  previous(): Numbers {
    if (this.memory) return this.memory.previous;
    throw new StrategyError(
      'needs-running',
      'This has a value only inside a "Running value" (running) block, with no timeframe or universe block between them.',
    );
  }

  /** This symbol's part of what `compute` gives for the like frames of the whole universe. It is computed once for all. */
  acrossUniverse(key: string, compute: (frames: Frame[]) => Series[]): Series {
    const own = this.sibling(this.symbol);
    if (!own.crossSections.has(key)) {
      const frames = this.run.universe.map((symbol) => this.sibling(symbol));
      compute(frames).forEach((series, index) => frames[index].crossSections.set(key, series));
    }
    return own.crossSections.get(key)!;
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
      const before = this.onTimeframe(span, reopened.from);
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
    if (this.memory) return this.memory.parent.position(field);
    if (this.longer)
      throw new StrategyError('needs-backtest', 'The position cannot be read on another timeframe.');
    if (!this.run.position) throw new StrategyError('needs-backtest', 'This has a value only in a backtest.');
    return this.run.position(field, this.symbol);
  }

  private sibling(symbol: string): Frame {
    if (this.memory) return this.memory.parent.sibling(symbol);
    if (!this.longer) return this.run.frameOf(symbol);
    const { parent, span, until } = this.longer;
    return parent.sibling(symbol).onTimeframe(span, until);
  }

  private alignBy(series: Series, timeline: Timeline, indices: Float64Array): Series {
    if (this.isFinal && series.warmUp >= timeline.bars.time.length && series.warmUp < Infinity)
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
    if (stale >= 0 && this.isFinal) {
      this.run.notes.add(
        `${timeline.name} is stale after its bar of ${writeBarTime(timeline, stale)}. It has no value while its last bar is over 7 days and 3 bars old.`,
      );
    }
    return indices;
  }
}

import { optionError, StrategyError } from '../../language/errors';
import { preview } from '../../language/json';
import {
  lastFinished,
  longerTimeline,
  roughLength,
  TIMEFRAMES,
  timelineOf,
  type Bars,
  type Timeline,
} from './bars';
import { numbers, pickFromBars, type Feed, type Numbers, type Series } from './series';

/** What expressions run on. Names match in any letter case. */
export interface Market {
  /** By symbol. The first is traded, unless `symbol` names another. */
  prices: Record<string, Bars>;
  feeds?: Record<string, Feed>;
  symbol?: string;
}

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
  /** Present in a backtest. */
  position?(field: PositionField): Numbers;
  /** Hears of a series that never gets past its warm-up. */
  onShortage(shortage: Shortage): void;
  /** Counts characters and list items that operators make, and stops a run that makes too many. */
  spend(amount: number): void;
}

function keyFor(name: string, record: object): string | undefined {
  const keys = Object.keys(record);
  return (
    keys.find((key) => key === name) ?? keys.find((key) => key.toLowerCase() === name.trim().toLowerCase())
  );
}

export function symbolIn({ prices }: Market, wanted: string | undefined): string {
  const loaded = Object.keys(prices);
  const symbol = wanted === undefined ? loaded[0] : keyFor(wanted, prices);
  if (symbol !== undefined && prices[symbol].time.length) return symbol;
  const cause =
    wanted === undefined
      ? 'No prices are loaded.'
      : `There are no prices for ${preview(wanted)}. Loaded: ${loaded.join(', ') || 'none'}.`;
  throw optionError('unknown-symbol', {
    reason: cause,
    option: 'data',
    advice: 'Load a price file in the Data panel, or with --data SYMBOL=FILE.',
  });
}

/** The bars that an expression has a value on: the traded symbol's, or those of a longer timeframe. */
export class Frame {
  readonly symbol: string;
  readonly clock: Timeline;
  private readonly timelines = new Map<string, Timeline>();
  private readonly alignments = new Map<Timeline, Series>();
  private readonly longerFrames = new Map<string, Frame>();

  constructor(
    readonly run: RunState,
    private readonly longer?: { parent: Frame; timeframe: string },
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
    const symbol = symbolIn(this.run.market, wanted);
    if (!this.timelines.has(symbol)) this.timelines.set(symbol, this.createTimeline(symbol));
    return this.timelines.get(symbol)!;
  }

  private createTimeline(symbol: string): Timeline {
    if (!this.longer) return timelineOf(this.run.market.prices[symbol], symbol);
    const { parent, timeframe } = this.longer;
    const source = parent.timeline(symbol);
    const span = TIMEFRAMES[timeframe];
    if (roughLength(source.span) > roughLength(span)) {
      throw new StrategyError(
        'bad-timeframe',
        `The bars of ${source.name} are longer than the timeframe (${timeframe}).`,
      );
    }
    return roughLength(source.span) === roughLength(span) ? source : longerTimeline(source, span, timeframe);
  }

  onTimeframe(timeframe: string): Frame {
    if (!this.longerFrames.has(timeframe))
      this.longerFrames.set(timeframe, new Frame(this.run, { parent: this, timeframe }));
    return this.longerFrames.get(timeframe)!;
  }

  /** For each of this frame's bars, the last finished bar of another timeline, or -1. */
  finishedBars(timeline: Timeline): Numbers {
    if (!this.alignments.has(timeline))
      this.alignments.set(timeline, numbers(Float64Array.from(lastFinished(this.clock, timeline))));
    return this.alignments.get(timeline) as Numbers;
  }

  /** Brings a series from another timeline onto this frame's bars. Only finished bars show. */
  align(series: Series, timeline: Timeline): Series {
    if (timeline === this.clock || !series.mask) return series;
    const finished = this.finishedBars(timeline);
    if (series.warmUp >= timeline.bars.time.length && series.warmUp < Infinity) {
      this.run.onShortage({ needed: series.warmUp + 1, timeline });
    }
    const first = finished.data.findIndex((bar) => bar >= series.warmUp);
    return pickFromBars(series, [finished], first < 0 ? Infinity : first, (bar) => finished.data[bar]);
  }

  feed(name: string): Feed {
    const { feeds = {} } = this.run.market;
    const key = keyFor(name, feeds);
    if (key !== undefined) return feeds[key];
    const loaded = Object.keys(feeds).length ? ` Loaded: ${Object.keys(feeds).join(', ')}.` : '';
    const advice = `Load an RSS, Atom or JSON file under that name in the Data panel, or with --feed ${name}=FILE.`;
    throw optionError('unknown-feed', {
      reason: `The feed ${preview(name)} is not loaded.${loaded}`,
      option: 'feed',
      advice,
    });
  }

  position(field: PositionField): Numbers {
    if (this.longer)
      throw new StrategyError('needs-backtest', 'The position cannot be read on another timeframe.');
    if (!this.run.position) throw new StrategyError('needs-backtest', 'This has a value only in a backtest.');
    return this.run.position(field);
  }
}

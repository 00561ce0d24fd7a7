import { StrategyError } from '../../../language/errors';
import type { Bars } from '../bars';
import { constantNumber, isoTime, type Numbers, type Step } from '../series';
import type { Account, ExitReason } from './account';
import { Session } from './closing-time';
import type { BarRange } from './settings';

export const SIGNAL_RULES = ['buy', 'sell', 'short', 'cover'] as const;
export const AMOUNT_RULES = ['size', 'stop_loss', 'take_profit', 'trailing_stop', 'max_bars'] as const;
export type AmountRule = (typeof AMOUNT_RULES)[number];
export type RuleName = (typeof SIGNAL_RULES)[number] | AmountRule;
export type RuleSeries = Partial<Record<RuleName, Numbers>>;

export interface CancelledOrder {
  /** The bar at whose open it would have filled. */
  bar: number;
  side: 'long' | 'short';
  reason: string;
}

export interface SimulationInput extends BarRange {
  bars: Bars;
  rules: RuleSeries;
  account: Account;
  /** Steps of whatever depends on the position. */
  live: Step[];
  sessions?: Uint8Array;
}

const NEVER = constantNumber(0);
const PROGRESS_BARS = 8192;

export function assertAmount(rule: AmountRule, value: number, when: string = ''): void {
  if (value < 0 || (rule === 'max_bars' && value < 1)) {
    const least = rule === 'max_bars' ? 'at least 1' : 'zero or more';
    throw new StrategyError('bad-value', `The rule "${rule}" must be ${least}, but it is ${value}${when}.`, {
      path: rule,
    });
  }
}

/** Rounds off binary noise, so that a high of 110 touches a level 10% above 100. */
function levelAt(price: number, percent: number): number {
  return Number(((price * (100 + percent)) / 100).toPrecision(15));
}

/** Plays the rules over the bars. Prices are multiplied by the position's side, so one test serves long and short. */
export class Simulator {
  readonly equity: Float64Array;
  readonly cancelled: CancelledOrder[] = [];
  /** One past the last bar played. It is early where the equity ran out. */
  end: number;
  ruined: boolean = false;
  private side = 0;
  private stop = -Infinity;
  private target = Infinity;
  private trailPercent = Infinity;
  private trail = -Infinity;
  private best = NaN;
  private lastBar = Infinity;
  private isGuarded = false;
  private exitOrder: ExitReason | undefined;
  private entryOrder = 0;

  constructor(private readonly input: SimulationInput) {
    this.equity = new Float64Array(input.end - input.start);
    this.end = input.end;
  }

  run(onProgress?: (fraction: number) => void): void {
    const { start, end, live } = this.input;
    for (const step of live) step(0, start);
    for (let from = start; from < this.end; from += PROGRESS_BARS) {
      this.play(from, Math.min(end, from + PROGRESS_BARS));
      onProgress?.((from - start) / (end - start));
    }
  }

  private play(from: number, to: number): void {
    const { bars, rules, account, live, sessions, start } = this.input;
    const { buy = NEVER, sell = NEVER, short = NEVER, cover = NEVER } = rules;
    const { close } = bars;
    const { equity } = this;
    const canCoast = !live.length && !sessions;
    for (let bar = from; bar < to; bar++) {
      if (canCoast && !this.exitOrder && !this.entryOrder && !this.isGuarded) {
        const { side } = this;
        bar = this.coast(
          side > 0 ? sell : buy,
          side < 0 ? cover : short,
          bar,
          Math.min(to - 1, this.lastBar),
        );
      }
      if (this.exitOrder || this.entryOrder || this.isGuarded || sessions)
        this.trade(bar, sessions ? sessions[bar] : 0);
      const worth = account.cash + account.shares * close[bar];
      equity[bar - start] = worth;
      for (let index = 0; index < live.length; index++) live[index](bar, bar + 1);
      if (worth <= 0) {
        this.end = bar + 1;
        this.ruined = true;
        return;
      }
      // A missing value is NaN, which is as false as 0.
      const buys = !!buy.data[bar & buy.mask];
      const sells = !!sell.data[bar & sell.mask];
      const shorts = !!short.data[bar & short.mask];
      const covers = !!cover.data[bar & cover.mask];
      if (buys || sells || shorts || covers || bar >= this.lastBar)
        this.order(bar, buys, sells, shorts, covers);
    }
  }

  /** Marks the equity up to the first bar on which one of the two signals that could matter fires, and gives that bar. */
  private coast(first: Numbers, second: Numbers, from: number, to: number): number {
    const { equity } = this;
    const { start, bars, account } = this.input;
    const { close } = bars;
    const { cash, shares } = account;
    const { data: firsts, mask: firstMask } = first;
    const { data: seconds, mask: secondMask } = second;
    let bar = from;
    for (; bar < to; bar++) {
      const worth = cash + shares * close[bar];
      if (worth <= 0 || Math.abs(firsts[bar & firstMask]) > 0 || Math.abs(seconds[bar & secondMask]) > 0)
        break;
      equity[bar - start] = worth;
    }
    return bar;
  }

  private order(bar: number, buys: boolean, sells: boolean, shorts: boolean, covers: boolean): void {
    const { side } = this;
    let wanted = 0;
    if (buys && !sells && !shorts) wanted = 1;
    else if (shorts && !covers && !buys) wanted = -1;
    if (wanted !== side) this.entryOrder = wanted;
    if (!side) return;
    if (wanted === -side) this.exitOrder = 'reversal';
    else if (side > 0 ? sells : covers) this.exitOrder = side > 0 ? 'sell' : 'cover';
    else if (bar >= this.lastBar) this.exitOrder = 'max_bars';
  }

  private trade(bar: number, session: number): void {
    const { open, close } = this.input.bars;
    if (this.side && (this.exitOrder || session & Session.Missed))
      this.exit(bar, open[bar], this.exitOrder ?? 'closing_time');
    if (this.entryOrder) {
      const reason =
        session & Session.Closed ? 'it is after the closing time' : this.enter(bar, this.entryOrder);
      if (reason) this.cancelled.push({ bar, side: this.entryOrder > 0 ? 'long' : 'short', reason });
    }
    this.exitOrder = undefined;
    this.entryOrder = 0;
    if (this.isGuarded) this.guard(bar);
    if (this.side && session & Session.Closing) this.exit(bar, close[bar], 'closing_time');
  }

  private amount(rule: AmountRule, signalBar: number, fallback: number): number {
    const series = this.input.rules[rule];
    if (!series) return fallback;
    const value = series.data[signalBar & series.mask];
    if (value < 1) assertAmount(rule, value, ` on ${isoTime(this.input.bars.time[signalBar])}`);
    return value;
  }

  /** Opens a position, or says why not. Its amounts are those of the signal bar. */
  private enter(bar: number, side: number): string | undefined {
    const { bars, account, rules } = this.input;
    const size = this.amount('size', bar - 1, 100);
    const stopPercent = this.amount('stop_loss', bar - 1, Infinity);
    const targetPercent = this.amount('take_profit', bar - 1, Infinity);
    const trailPercent = this.amount('trailing_stop', bar - 1, Infinity);
    const maxBars = this.amount('max_bars', bar - 1, Infinity);
    if (Number.isNaN(size + stopPercent + targetPercent + trailPercent + maxBars)) {
      return `the rule "${AMOUNT_RULES.find((rule) => Number.isNaN(this.amount(rule, bar - 1, 0)))}" had no value`;
    }
    const stop = rules.stop_loss ? side * levelAt(bars.close[bar - 1], -side * stopPercent) : -Infinity;
    const target = rules.take_profit ? side * levelAt(bars.close[bar - 1], side * targetPercent) : Infinity;
    const price = account.marketPrice(bars.open[bar], side);
    const shares = account.affordableShares(price, size);
    if (!shares) return 'its size comes to no shares';
    if (side * bars.open[bar] < stop) return 'it would open beyond its stop loss';
    if (side * bars.open[bar] > target) return 'it would open beyond its take profit';

    account.enter(bar, side * shares, price);
    this.side = side;
    this.stop = stop;
    this.target = target;
    this.trailPercent = trailPercent;
    this.trailFrom(side * bars.open[bar]);
    this.lastBar = bar + Math.ceil(maxBars) - 1;
    this.isGuarded = !!(rules.stop_loss || rules.take_profit || rules.trailing_stop);
    return undefined;
  }

  private guard(bar: number): void {
    const { side, target } = this;
    const { open, high, low } = this.input.bars;
    const first = side * open[bar];
    const top = side > 0 ? high[bar] : -low[bar];
    const bottom = side > 0 ? low[bar] : -high[bar];
    const trails = this.trail > this.stop;
    const stop = trails ? this.trail : this.stop;
    if (first >= target) this.exit(bar, open[bar], 'take_profit');
    else if (bottom <= stop)
      this.exit(bar, side * Math.min(first, stop), trails ? 'trailing_stop' : 'stop_loss');
    else if (top >= target) this.exit(bar, side * target, 'take_profit');
    else if (top > this.best) this.trailFrom(top);
  }

  private trailFrom(best: number): void {
    this.best = best;
    this.trail = this.input.rules.trailing_stop ? levelAt(best, -this.side * this.trailPercent) : -Infinity;
  }

  private exit(bar: number, price: number, reason: ExitReason): void {
    this.input.account.exit(bar, price, reason);
    this.side = 0;
    this.isGuarded = false;
    this.lastBar = Infinity;
  }
}

import { DEFAULT_CASH, type BacktestSettings } from './settings';

export type ExitReason =
  'sell' | 'cover' | 'reversal' | 'stop_loss' | 'take_profit' | 'trailing_stop' | 'max_bars' | 'closing_time';

export interface OpenTrade {
  entryBar: number;
  /** Negative when short. */
  shares: number;
  /** With slippage, without commission. */
  entryPrice: number;
  fees: number;
}

export interface ClosedTrade extends OpenTrade {
  exitBar: number;
  exitPrice: number;
  /** After fees. */
  profit: number;
  exitReason: ExitReason;
}

/** Cash, at most one position, and the trades so far. */
export class Account {
  cash: number;
  shares: number = 0;
  entryBar: number = 0;
  entryPrice: number = NaN;
  readonly trades: ClosedTrade[] = [];
  /** The largest share of an entry's money that whole shares left unused. */
  idleShare: number = 0;
  hasBorrowed: boolean = false;
  private entryFee = 0;
  private readonly commission: number;
  private readonly slippage: number;

  constructor(private readonly settings: BacktestSettings) {
    this.cash = settings.cash ?? DEFAULT_CASH;
    this.commission = settings.commission ?? 0;
    this.slippage = settings.slippage ?? 0;
  }

  get openTrade(): OpenTrade | undefined {
    return this.shares
      ? { entryBar: this.entryBar, shares: this.shares, entryPrice: this.entryPrice, fees: this.entryFee }
      : undefined;
  }

  /** What a market order gets: `side` is 1 to buy and -1 to sell. */
  marketPrice(price: number, side: number): number {
    return price * (1 + Math.sign(price) * side * this.slippage);
  }

  affordableShares(price: number, sizePercent: number): number {
    const shares = (this.cash * sizePercent) / 100 / (price * (1 + this.commission));
    if (!(price > 0 && shares > 0)) return 0;
    this.hasBorrowed ||= sizePercent > 100;
    if (this.settings.fractional) return shares;
    this.idleShare = Math.max(this.idleShare, 1 - Math.floor(shares) / shares);
    return Math.floor(shares);
  }

  enter(bar: number, shares: number, price: number): void {
    this.entryFee = Math.abs(shares) * price * this.commission;
    this.cash -= shares * price + this.entryFee;
    this.shares = shares;
    this.entryBar = bar;
    this.entryPrice = price;
  }

  /** A target is a limit order, so it alone has no slippage. */
  exit(exitBar: number, price: number, exitReason: ExitReason): void {
    const { shares, entryBar, entryPrice } = this;
    const exitPrice = exitReason === 'take_profit' ? price : this.marketPrice(price, -Math.sign(shares));
    const fee = Math.abs(shares * exitPrice) * this.commission;
    const fees = this.entryFee + fee;
    this.cash += shares * exitPrice - fee;
    this.trades.push({
      entryBar,
      exitBar,
      shares,
      entryPrice,
      exitPrice,
      fees,
      profit: shares * (exitPrice - entryPrice) - fees,
      exitReason,
    });
    this.shares = 0;
    this.entryPrice = NaN;
  }
}

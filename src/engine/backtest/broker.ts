import { DAY } from '../time/clock';
import { Session } from './closing-time';
import {
  hasLevels,
  isAtOrBelow,
  reachOf,
  stageOf,
  trailFrom,
  triggersIn,
  type Reach,
  type Trigger,
} from './exits';
import type { ExitReason, Ledger, OpenTrade } from './ledger';
import { marginBreach } from './margin';
import { byScore, type Book, type EntryOrder, type Refusal, type WeightOrder } from './orders';
import type { BacktestSettings } from './settings';
import { roundedDown } from './sizing';
import { Teller } from './teller';

const YEAR = 365 * DAY;

interface PendingEntry {
  book: Book;
  order: EntryOrder;
}

function sessionOf({ sessions, bar }: Book): number {
  return sessions ? sessions[bar] : 0;
}

/** The price at which a resting order fills on this bar, or NaN. */
function fillPriceOf(book: Book, { side, kind, price }: EntryOrder): number {
  // A limit order lies against its side, and a stop order with it.
  const direction = kind === 'limit' ? side : -side;
  const { first, bottom } = reachOf(book, direction);
  if (first <= direction * price) return direction * first;
  return isAtOrBelow(bottom, direction * price) ? direction * Math.max(bottom, direction * price) : NaN;
}

/** Plays orders against bars, in the order of events that docs/backtest.md gives. */
export class Broker {
  readonly teller: Teller;
  /** Money that exits have freed within this bar. No other symbol may use it, as nobody knows which came first. */
  private freedWithinBar = 0;

  constructor(
    private readonly ledger: Ledger,
    private readonly settings: BacktestSettings,
    private readonly onRefusal: (refusal: Refusal) => void,
  ) {
    this.teller = new Teller(ledger, settings);
  }

  chargeInterest(elapsed: number): void {
    const { interest } = this.settings;
    if (interest && this.ledger.cash < 0)
      this.ledger.chargeInterest((-this.ledger.cash * interest * elapsed) / YEAR);
  }

  /** Plays the latest bar of each of these books, which come in the order of their names. Gives whether the margin was breached. */
  play(books: Book[]): boolean {
    this.markAtOpen(books);
    const entries: PendingEntry[] = [];
    for (const book of books) this.exitAtOpen(book, entries);
    if (entries.length > 1) entries.sort((a, b) => byScore(a.order, b.order));
    for (const { book, order } of entries) this.enter(book, order, book.holding.mark, 0);
    const isCalled = this.placeMarginCall(books);
    this.playWithinBars(books);
    this.markAtClose(books);
    for (const book of books) if (sessionOf(book) & Session.Closing) this.closeAtMark(book, 'closing_time');
    const { maintenanceMargin } = this.settings;
    return (
      isCalled || (!!maintenanceMargin && this.ledger.equity < maintenanceMargin * this.ledger.grossValue)
    );
  }

  closeAtMark(book: Book, reason: ExitReason): void {
    this.teller.close(book, book.holding.lots, { price: book.holding.mark, reason });
  }

  cancelOrders(book: Book, reason: string): void {
    for (const order of book.entryOrders) this.refuse(book, order, reason);
    book.exitOrder = undefined;
    book.weightOrder = undefined;
  }

  private markAtOpen(books: Book[]): void {
    for (const { holding, instrument, bar } of books) holding.mark = instrument.bars.open[bar];
    this.ledger.revalue();
  }

  private markAtClose(books: Book[]): void {
    for (const { holding, instrument, bar } of books) holding.mark = instrument.bars.close[bar];
    this.ledger.revalue();
  }

  private refuse(book: Book, order: EntryOrder, reason: string): void {
    book.entryOrders = book.entryOrders.filter((other) => other !== order);
    this.onRefusal({
      book,
      signalBar: order.signalBar,
      bar: book.bar,
      side: order.side,
      reason,
      isCancelled: true,
    });
  }

  /** Also adds the book's market entries to `entries`. */
  private exitAtOpen(book: Book, entries: PendingEntry[]): void {
    const { holding, exitOrder, weightOrder } = book;
    const session = sessionOf(book);
    book.exitOrder = undefined;
    book.weightOrder = undefined;
    if (exitOrder) {
      const part = roundedDown((Math.abs(holding.shares) * exitOrder.percent) / 100, this.settings);
      const count = exitOrder.percent < 100 ? part : undefined;
      this.teller.close(book, holding.lots, { price: holding.mark, reason: exitOrder.reason }, count);
    }
    if (book.guards.length)
      this.teller.close(book, book.overdueLots(book.bar - 1), { price: holding.mark, reason: 'max_bars' });
    if (session & Session.Missed) this.closeAtMark(book, 'closing_time');
    if (weightOrder) this.reduceTo(book, weightOrder);
    for (const order of book.entryOrders) {
      if (session & Session.Closed) this.refuse(book, order, 'it is after the closing time');
      else if (order.kind === 'market') entries.push({ book, order });
    }
  }

  /** Sells down to a weight, and leaves what must be added as an entry order. */
  private reduceTo(book: Book, { percent, ...signal }: WeightOrder): void {
    const { holding } = book;
    const exact = ((percent / 100) * signal.equity) / this.teller.costOf(book, holding.mark);
    const wanted = holding.mark > 0 ? roundedDown(Math.abs(exact), this.settings) : 0;
    const side = percent < 0 ? -1 : 1;
    const fill = { price: holding.mark, reason: 'rebalance' } as const;
    if (exact) this.teller.idleShare = Math.max(this.teller.idleShare, 1 - wanted / Math.abs(exact));
    if (book.side === -side || !wanted) this.teller.close(book, holding.lots, fill);
    const lacking = wanted - Math.abs(holding.shares);
    if (lacking < 0) this.teller.close(book, holding.lots, fill, -lacking);
    if (!(lacking > 0) && (wanted || !percent)) return;
    const amounts = { ...signal.amounts, size_shares: lacking, max_entries: Infinity };
    book.entryOrders = [
      {
        ...signal,
        amounts,
        side,
        kind: 'market',
        price: NaN,
        lastBar: book.bar,
        score: 0,
        isRebalance: true,
      },
    ];
  }

  private enter(book: Book, order: EntryOrder, quote: number, withheld: number): OpenTrade | undefined {
    const signal = order.side > 0 ? 'buy' : 'short';
    const isFull = book.holding.lots.length >= Math.floor(order.amounts.max_entries ?? 1);
    const outcome = isFull
      ? 'the position already had all its entries'
      : this.teller.open(book, order, quote, order.isRebalance ? 'rebalance' : signal, withheld);
    if (typeof outcome === 'string') this.refuse(book, order, outcome);
    else book.entryOrders = book.entryOrders.filter((other) => other !== order);
    return typeof outcome === 'string' ? undefined : outcome;
  }

  private placeMarginCall(books: Book[]): boolean {
    const { maintenanceMargin } = this.settings;
    if (!maintenanceMargin) return false;
    const held = books.filter(({ side }) => side);
    const share = marginBreach(held, this.ledger, maintenanceMargin);
    if (share === undefined) return false;
    for (const book of held) {
      const { first, bottom } = reachOf(book, book.side);
      book.marginPrice = book.side * (first - share * (first - bottom));
    }
    return true;
  }

  private playWithinBars(books: Book[]): void {
    this.freedWithinBar = 0;
    const resting: PendingEntry[] = [];
    for (const book of books) {
      const order = book.entryOrders.length ? this.firstTouched(book) : undefined;
      if (order) resting.push({ book, order });
    }
    if (resting.length > 1) resting.sort((a, b) => byScore(a.order, b.order));
    for (const entry of resting) this.fillResting(entry);
    const played = resting.length ? new Set(resting.map(({ book }) => book)) : undefined;
    for (const book of books) {
      if (book.side && hasLevels(book) && !played?.has(book)) this.playExits(book, reachOf(book, book.side));
      book.marginPrice = NaN;
    }
  }

  /** Of the resting orders that this bar reaches, the one nearest to its open. */
  private firstTouched(book: Book): EntryOrder | undefined {
    const distance = (order: EntryOrder): number => Math.abs(fillPriceOf(book, order) - book.holding.mark);
    return book.entryOrders
      .filter((order) => distance(order) >= 0)
      .sort((a, b) => distance(a) - distance(b))[0];
  }

  private fillResting({ book, order }: PendingEntry): void {
    const quote = fillPriceOf(book, order);
    const { side } = book;
    const before = this.teller.buyingPower;
    if (side) {
      const reach = reachOf(book, side);
      const price = side * quote;
      const entry = { price, isStop: price <= reach.first };
      const stage = stageOf(entry, reach.first);
      for (const trigger of triggersIn(book, reach)) {
        const isNearer = trigger.isStop ? trigger.price >= price : trigger.price <= price;
        const itsStage = stageOf(trigger, reach.first);
        if (itsStage < stage || (itsStage === stage && isNearer)) this.fire(book, trigger, reach.first);
      }
    }
    if (book.side === -order.side)
      this.teller.close(book, book.holding.lots, {
        price: quote,
        reason: 'reversal',
        isLimit: order.kind === 'limit',
      });
    if (!book.side) book.marginPrice = NaN;
    const freed = Math.max(0, this.teller.buyingPower - before);
    const lot = this.enter(book, order, quote, this.freedWithinBar);
    if (lot)
      for (const other of book.entryOrders)
        this.refuse(book, other, 'the order on the other side filled first');
    const afterEntry = this.teller.buyingPower;
    const isPastOpen = quote !== book.holding.mark;
    if (book.side)
      this.playExits(
        book,
        reachOf(book, book.side, quote),
        isPastOpen && order.kind === 'limit' ? lot : undefined,
      );
    this.freedWithinBar +=
      Math.max(0, Math.min(freed, afterEntry - before)) + Math.max(0, this.teller.buyingPower - afterEntry);
  }

  /** `late` is a lot that a limit order opened past the open. The bar's best price may have come before it, so its close counts. */
  private playExits(book: Book, reach: Reach, late?: OpenTrade): void {
    const close = book.side * book.instrument.bars.close[book.bar];
    for (const trigger of triggersIn(book, reach))
      this.fire(
        book,
        trigger,
        reach.first,
        trigger.isStop || isAtOrBelow(trigger.price, close) ? undefined : late,
      );
    for (const guard of book.guards) {
      const best = guard.lot === late ? close : reach.top;
      if (!guard.trail || best <= guard.best) continue;
      guard.best = best;
      guard.trail = trailFrom(best, guard.trailPercent);
    }
  }

  private fire(
    book: Book,
    { price, reason, isStop, guard }: Trigger,
    first: number,
    spared?: OpenTrade,
  ): void {
    const { side } = book;
    const lots = (guard ? [guard.lot] : book.holding.lots).filter((lot) => lot !== spared);
    const { bottom, top } = reachOf(book, side);
    // A level that is reached but for binary noise fills within the bar.
    const level = isStop ? Math.min(first, Math.max(price, bottom)) : Math.max(first, Math.min(price, top));
    let count: number | undefined;
    if (guard && !isStop && lots.length) {
      guard.target = undefined;
      if (guard.targetPercent < 100)
        count = roundedDown((Math.abs(guard.lot.shares) * guard.targetPercent) / 100, this.settings);
    }
    this.teller.close(book, lots, { price: side * level, reason, isLimit: !isStop }, count);
  }
}

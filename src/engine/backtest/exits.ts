import type { ExitReason } from './ledger';
import type { Amounts, Book, Guard, Level } from './orders';

// Where a position's stops and targets lie, and in which order a bar reaches them. Prices are multiplied by the side.

/** A level that a bar reached. */
export interface Trigger extends Level {
  isStop: boolean;
  /** Absent for a level of the whole position. */
  guard?: Guard;
}

/** The part of a bar that lies ahead of a position. */
export interface Reach {
  /** The open, or the fill of a lot that opened past it. */
  first: number;
  bottom: number;
  top: number;
}

/** Rounds off binary noise, so that a high of 110 touches a level 10% above 100. */
function rounded(price: number): number {
  return Number(price.toPrecision(15));
}

function moved(price: number, percent: number): number {
  return rounded((price * (100 + Math.sign(price) * percent)) / 100);
}

export function isAtOrBelow(price: number, level: number): boolean {
  return price <= level + 1e-14 * Math.abs(level);
}

function nearest(candidates: [ExitReason, number | undefined][], direction: number): Level | undefined {
  let level: Level | undefined;
  for (const [reason, price] of candidates)
    if (price !== undefined && !(direction * price >= direction * (level?.price ?? NaN)))
      level = { price, reason };
  return level;
}

/** `close` is the signal bar's, and `fill` the lot's price. */
export function ownLevels(amounts: Amounts, close: number, fill: number): Pick<Guard, 'stop' | 'target'> {
  const { stop_loss, stop_percent, stop_distance, take_profit, target_percent, target_distance } = amounts;
  if (
    (stop_loss ?? stop_percent ?? stop_distance ?? take_profit ?? target_percent ?? target_distance) ===
    undefined
  )
    return {};
  const by = (from: number, percent: number | undefined, direction: number): number | undefined =>
    percent === undefined ? undefined : moved(from, direction * percent);
  const away = (distance: number | undefined, direction: number): number | undefined =>
    distance === undefined ? undefined : rounded(fill + direction * distance);
  const stops: [ExitReason, number | undefined][] = [
    ['stop_loss', by(close, stop_loss, -1)],
    ['stop_percent', by(fill, stop_percent, -1)],
    ['stop_distance', away(stop_distance, -1)],
  ];
  const targets: [ExitReason, number | undefined][] = [
    ['take_profit', by(close, take_profit, 1)],
    ['target_percent', by(fill, target_percent, 1)],
    ['target_distance', away(target_distance, 1)],
  ];
  return { stop: nearest(stops, -1), target: nearest(targets, 1) };
}

export function trailFrom(best: number, percent: number | undefined): Level | undefined {
  return percent === undefined ? undefined : { price: moved(best, -percent), reason: 'trailing_stop' };
}

export function stopOf({ stop, trail }: Guard): Level | undefined {
  return trail && !(stop && stop.price >= trail.price) ? trail : stop;
}

/** The stop or the target of a whole position on this side. */
export function positionLevel({ exitPrices }: Book, side: number, isStop: boolean): Level | undefined {
  const ofLong = isStop ? 'sell_below' : 'sell_above';
  const ofShort = isStop ? 'cover_above' : 'cover_below';
  const reason = side > 0 ? ofLong : ofShort;
  return Number.isNaN(exitPrices[reason]) ? undefined : { price: side * exitPrices[reason], reason };
}

export function hasLevels(book: Book): boolean {
  if (book.guards.length || !Number.isNaN(book.marginPrice)) return true;
  const { sell_below, sell_above, cover_above, cover_below } = book.exitPrices;
  return (
    !Number.isNaN(sell_below) ||
    !Number.isNaN(sell_above) ||
    !Number.isNaN(cover_above) ||
    !Number.isNaN(cover_below)
  );
}

export function reachOf(
  { instrument: { bars }, bar }: Book,
  side: number,
  first: number = bars.open[bar],
): Reach {
  return side > 0
    ? { first, bottom: bars.low[bar], top: bars.high[bar] }
    : { first: -first, bottom: -bars.high[bar], top: -bars.low[bar] };
}

/** Gaps come first. Then, as the worse is assumed, all that lies against the position; then the rest. */
export function stageOf({ price, isStop }: Pick<Trigger, 'price' | 'isStop'>, first: number): number {
  if (isStop ? first <= price : first >= price) return isStop ? 1 : 0;
  return isStop ? 2 : 3;
}

/** What the bar reaches, in the order in which it does. */
export function triggersIn(book: Book, { first, bottom, top }: Reach): Trigger[] {
  const triggers: Trigger[] = [];
  const consider = (level: Level | undefined, isStop: boolean, guard?: Guard): void => {
    if (!level) return;
    const isReached = isStop
      ? isAtOrBelow(Math.min(first, bottom), level.price)
      : isAtOrBelow(level.price, Math.max(first, top));
    if (isReached) triggers.push({ ...level, isStop, guard });
  };
  for (const guard of book.guards) {
    consider(stopOf(guard), true, guard);
    consider(guard.target, false, guard);
  }
  consider(positionLevel(book, book.side, true), true);
  consider(positionLevel(book, book.side, false), false);
  if (!Number.isNaN(book.marginPrice))
    consider({ price: book.side * book.marginPrice, reason: 'margin_call' }, true);
  const distance = ({ price, isStop }: Trigger): number => (isStop ? -price : price);
  // In a gap all fill at once, and so the oldest lot goes first.
  const isOwnGap = (trigger: Trigger): boolean => !!trigger.guard && stageOf(trigger, first) < 2;
  return triggers.sort(
    (a, b) =>
      stageOf(a, first) - stageOf(b, first) || (isOwnGap(a) && isOwnGap(b) ? 0 : distance(a) - distance(b)),
  );
}

/** The nearest stop and target of a position, as plain prices; NaN for none. */
export function nearestExits(book: Book): { stop: number; target: number } {
  const { side, guards } = book;
  const stops = [...guards.map(stopOf), positionLevel(book, side, true)];
  const targets = [...guards.map(({ target }) => target), positionLevel(book, side, false)];
  const stop = stops.reduce((best, level) => Math.max(best, level?.price ?? best), -Infinity);
  const target = targets.reduce((best, level) => Math.min(best, level?.price ?? best), Infinity);
  const plain = (price: number): number => (side && Number.isFinite(price) ? side * price : NaN);
  return { stop: plain(stop), target: plain(target) };
}

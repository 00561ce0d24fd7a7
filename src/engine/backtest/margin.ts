import { positionLevel, reachOf, stopOf } from './exits';
import type { Ledger } from './ledger';
import type { Book } from './orders';

interface Exposure {
  /** What the lot loses by the time its price has gone all the way against it. */
  loss: number;
  /** Its gross value at the open, and how that changes on the way. */
  gross: number;
  growth: number;
  /** The share of the way after which its own stop has closed it. */
  closesAt: number;
}

function exposuresOf(book: Book): Exposure[] {
  const { side, holding, instrument } = book;
  const { first, bottom } = reachOf(book, side);
  const fall = first - bottom;
  const stops = new Map(book.guards.map((guard) => [guard.lot, stopOf(guard)?.price]));
  const shared = positionLevel(book, side, true)?.price ?? -Infinity;
  return holding.lots.map((lot) => {
    const size = Math.abs(lot.shares) * instrument.multiplier;
    const stop = Math.max(stops.get(lot) ?? -Infinity, shared);
    const closesAt = stop >= first ? 0 : (first - stop) / fall;
    return {
      loss: size * fall,
      gross: size * Math.abs(first),
      growth: size * (Math.abs(bottom) - Math.abs(first)),
      closesAt,
    };
  });
}

/**
 * Takes all positions to move against the account together, from their opens to their worst prices.
 * Gives the share of that way at which the equity falls below the margin, or nothing if it never does.
 */
export function marginBreach(books: Book[], ledger: Ledger, margin: number): number | undefined {
  const exposures = books.flatMap(exposuresOf).sort((a, b) => a.closesAt - b.closesAt || 0);
  const slopeOf = ({ loss, growth }: Exposure): number => -loss - margin * growth;
  let excess = ledger.equity - margin * ledger.grossValue;
  let slope = exposures.reduce((total, exposure) => total + slopeOf(exposure), 0);
  let at = 0;
  for (const exposure of exposures) {
    const until = Math.min(1, exposure.closesAt);
    if (until > at && excess < 0) return at;
    if (excess + slope * (until - at) < 0 && until > at) return at - excess / slope;
    if (exposure.closesAt > 1) return undefined;
    excess += slope * (until - at) + margin * (exposure.gross + exposure.growth * until);
    slope -= slopeOf(exposure);
    at = until;
  }
  return undefined;
}

import type { Amounts } from './orders';
import type { BacktestSettings } from './settings';

/** Keeps 2.9999999999999996 shares from becoming 2. */
const NOISE = 1e-9;

export interface SizeInput {
  amounts: Amounts;
  /** The signal bar's. */
  equity: number;
  /** What one share costs, with commission. */
  cost: number;
  /** What one share loses at the lot's stop. */
  risk: number;
  /** The equity less the gross value of all positions. */
  freeMoney: number;
}

/** The shares that an entry's size rule asks for, before rounding. Without one, all the free money. */
export function wantedShares({ amounts, equity, cost, risk, freeMoney }: SizeInput): number {
  if (amounts.size_shares !== undefined) return amounts.size_shares;
  if (amounts.size_money !== undefined) return amounts.size_money / cost;
  if (amounts.size_equity !== undefined) return (equity * amounts.size_equity) / 100 / cost;
  if (amounts.size_risk !== undefined) return (equity * amounts.size_risk) / 100 / risk;
  return (freeMoney * (amounts.size ?? 100)) / 100 / cost;
}

export function isShareOfFreeMoney({ size_shares, size_money, size_equity, size_risk }: Amounts): boolean {
  return (size_shares ?? size_money ?? size_equity ?? size_risk) === undefined;
}

export function roundedDown(shares: number, { fractional }: BacktestSettings, noise: number = NOISE): number {
  return fractional ? shares : Math.floor(shares + noise);
}

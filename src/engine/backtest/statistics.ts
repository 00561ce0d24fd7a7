import { DAY } from '../time/clock';
import type { Curve } from './clock';
import type { Ledger } from './ledger';

/** docs/backtest.md gives each formula. A figure that is undefined for a run is null. */
export interface Statistics {
  finalEquity: number;
  returnPct: number;
  annualReturnPct: number | null;
  buyAndHoldPct: number | null;
  volatilityPct: number | null;
  sharpe: number | null;
  sortino: number | null;
  calmar: number | null;
  maxDrawdownPct: number;
  maxDrawdownDays: number;
  exposurePct: number;
  tradeCount: number;
  winRatePct: number | null;
  profitFactor: number | null;
  averageTrade: number | null;
  fees: number;
}

export interface StatisticsInput {
  curve: Curve;
  ledger: Ledger;
  stepsWithPosition: number;
  buyAndHoldPct: number;
}

const YEAR = 365.25 * DAY;

/** It has the sign of the move, also from a negative price. */
export function percentChange(from: number, to: number): number {
  return 100 * Math.sign(from) * (to / from - 1);
}

function defined(value: number): number | null {
  return Number.isFinite(value) ? value : null;
}

function scanEquity(
  equity: Float64Array,
  times: Float64Array,
): Record<'total' | 'squares' | 'losses' | 'drawdown' | 'longest', number> {
  // Declared one by one, since the JIT boxes numbers that came out of an array pattern.
  let total = 0;
  let squares = 0;
  let losses = 0;
  let lowest = 1;
  let longest = 0;
  let peakBar = 0;
  let peak = equity[0];
  let trough = peak;
  let before = peak;
  for (let bar = 1; bar < equity.length; bar++) {
    const worth = equity[bar];
    // Most bars of most runs are flat, and change nothing but the date of the peak.
    if (worth === before && bar < equity.length - 1) {
      if (worth === peak) peakBar = bar;
      continue;
    }
    if (worth !== before) {
      const change = worth / before - 1;
      const loss = (change - Math.abs(change)) * 0.5;
      total += change;
      squares += change * change;
      losses += loss * loss;
      before = worth;
    }
    if (worth < trough) {
      trough = worth;
      lowest = Math.min(lowest, trough / peak);
    }
    if (worth >= peak || bar === equity.length - 1) {
      if (trough < peak) longest = Math.max(longest, times[bar] - times[peakBar]);
      peak = trough = worth;
      peakBar = bar;
    }
  }
  return { total, squares, losses, drawdown: 1 - lowest, longest };
}

export function statisticsOf({
  curve,
  ledger,
  stepsWithPosition,
  buyAndHoldPct,
}: StatisticsInput): Statistics {
  const { equity, times } = curve;
  const { trades, fills } = ledger;
  const steps = equity.length - 1;
  const growth = equity[steps] / equity[0];
  const years = (times[steps] - times[0]) / YEAR;
  const { total, squares, losses, drawdown, longest } = scanEquity(equity, times);
  const mean = total / steps;
  const deviation = steps > 1 ? Math.sqrt(Math.max(0, squares - total * mean) / (steps - 1)) : NaN;
  const toAnnual = Math.sqrt(steps / years);
  const annualReturn = growth > 0 && steps > 0 ? growth ** (1 / years) - 1 : NaN;

  let wins = 0;
  let gains = 0;
  let costs = 0;
  for (const trade of trades) {
    if (trade.profit > 0) wins++;
    gains += Math.max(0, trade.profit);
    costs += Math.max(0, -trade.profit);
  }
  return {
    finalEquity: equity[steps],
    returnPct: 100 * (growth - 1),
    annualReturnPct: defined(100 * annualReturn),
    buyAndHoldPct: defined(buyAndHoldPct),
    volatilityPct: defined(100 * deviation * toAnnual),
    sharpe: defined((mean / deviation) * toAnnual),
    sortino: defined((mean / Math.sqrt(losses / steps)) * toAnnual),
    calmar: defined(annualReturn / drawdown),
    maxDrawdownPct: 100 * drawdown,
    maxDrawdownDays: longest / DAY,
    exposurePct: (100 * stepsWithPosition) / equity.length,
    tradeCount: trades.length,
    winRatePct: defined((100 * wins) / trades.length),
    profitFactor: defined(gains / costs),
    averageTrade: defined((gains - costs) / trades.length),
    fees: fills.reduce((total, { fee }) => total + fee, 0),
  };
}

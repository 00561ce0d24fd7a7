import type { Oddity } from '../background';
import type { Bars } from '../bars';
import type { Table } from './table';

// Prices that no market made: splits, changes of unit, and bad ticks.

/** A little under a split of 3 for 2. */
const JUMP = 1.4;
/** Dividends move an adjusted close by less. */
const ADJUSTMENT = 1.15;
const WILD_WICK = 3;
const MOST_ODDITIES = 1000;

function isBeyond(ratio: number, limit: number): boolean {
  return ratio > 0 && (ratio > limit || ratio < 1 / limit);
}

/** Whether the price fell by about this factor, and so was not adjusted already. */
function fellBy({ open, close }: Bars, bar: number, factor: number): boolean {
  const fall = Math.log(close[bar - 1] / open[bar]);
  return Math.abs(fall - Math.log(factor)) < Math.abs(Math.log(factor)) / 2;
}

/** What to multiply each bar's prices by, from the adjusted close, else the split column. */
export function adjustmentsOf(table: Table): Float64Array | undefined {
  const { bars, columns, count } = table;
  const adjusted = table.other(columns.adjustedClose);
  const splits = table.other(columns.split);
  if (!adjusted && !splits) return undefined;
  const factors = new Float64Array(count);
  let factor = 1;
  for (let bar = count - 1; bar >= 0; bar--) {
    const byClose = adjusted ? adjusted[bar] / bars.close[bar] : NaN;
    if (byClose > 0 && byClose < Infinity) factor = byClose;
    factors[bar] = factor;
    if (splits && splits[bar] > 0 && fellBy(bars, bar, splits[bar])) factor /= splits[bar];
  }
  return factors;
}

export function adjust({ bars }: Table, factors: Float64Array): void {
  for (const prices of [bars.open, bars.high, bars.low, bars.close])
    for (let bar = 0; bar < prices.length; bar++) prices[bar] *= factors[bar];
}

function priceText(price: number): string {
  return String(Number(price.toPrecision(6)));
}

function ratioText(factor: number): string {
  const rounded = Number(Math.max(factor, 1 / factor).toPrecision(3));
  return factor > 1 ? `${rounded} for 1` : `1 for ${rounded}`;
}

/** Also mends a high or low of 0, which would fill every stop. `factors` are adjustments that were not made. */
export function odditiesIn(
  table: Table,
  factors: Float64Array | undefined,
  dateOf: (bar: number) => string,
): Oddity[] {
  const { bars, lines, count } = table;
  const { time, open, high, low, close } = bars;
  const oddities: Oddity[] = [];
  const report = (bar: number, kind: Oddity['kind'], what: string): void => {
    if (oddities.length < MOST_ODDITIES)
      oddities.push({ time: time[bar], kind, message: `Row ${lines[bar]}, ${dateOf(bar)}: ${what}` });
  };
  for (let bar = 0; bar < count; bar++) {
    const top = Math.max(open[bar], close[bar]);
    const bottom = Math.min(open[bar], close[bar]);
    if (!(bottom > 0)) continue;
    if (low[bar] === 0 || high[bar] === 0) {
      low[bar] ||= bottom;
      high[bar] ||= top;
      report(bar, 'tick', 'a high or low of 0 is a bad tick. The open or close stands in.');
    } else if (high[bar] > WILD_WICK * top || (low[bar] > 0 && low[bar] * WILD_WICK < bottom))
      report(
        bar,
        'tick',
        `the range of ${priceText(low[bar])} to ${priceText(high[bar])} may be a bad tick. It is kept, and can fill orders.`,
      );
    if (bar === 0) continue;
    const split = factors ? factors[bar] / factors[bar - 1] : 1;
    if (isBeyond(split, ADJUSTMENT) && fellBy(bars, bar, split))
      report(
        bar,
        'split',
        `a split of ${ratioText(split)} shows as a gain or loss. Adjust the prices to take it out.`,
      );
    else if (isBeyond(close[bar] / close[bar - 1], JUMP) && isBeyond(open[bar] / close[bar - 1], JUMP))
      report(
        bar,
        'jump',
        `the price jumps from ${priceText(close[bar - 1])} to ${priceText(open[bar])}, as at a split or a change of unit.`,
      );
    else if (isBeyond(close[bar] / open[bar], WILD_WICK))
      report(
        bar,
        'tick',
        `the price moves from ${priceText(open[bar])} to ${priceText(close[bar])} in one bar, which may be a bad tick.`,
      );
  }
  return oddities;
}

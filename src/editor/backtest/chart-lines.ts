import type { Outcome } from './backtester';

export type ChartView = 'price' | 'equity';

export interface ChartLine {
  caption: string;
  values: Float64Array;
  colour: string;
  /** 0 is the pane with the candles. */
  pane: number;
}

// Told apart on both light and dark, and with the common kinds of colour blindness.
const COLOURS = ['#3b82f6', '#e08a00', '#a855f7', '#0ea5a5', '#ec4899', '#84a018', '#8b6f5c', '#7b8794'];
const MOST_PANES = 3;

/** An average of prices lies near them. An average of something else, such as volume, would flatten the candles. */
function liesNear(values: Float64Array, prices: Float64Array): boolean {
  const last = values.findLastIndex(Number.isFinite);
  return last >= 0 && values[last] > prices[last] * 0.6 && values[last] < prices[last] / 0.6;
}

export function chartLines(
  { study, plots }: Outcome,
  view: ChartView,
  t: (text: string) => string,
): ChartLine[] {
  if (view === 'equity') {
    return [
      { caption: t('Strategy'), values: study.equity, colour: COLOURS[0], pane: 0 },
      { caption: t('Buy and hold'), values: study.buyAndHold, colour: COLOURS.at(-1)!, pane: 0 },
    ];
  }
  const families: string[] = [];
  return plots.flatMap(({ caption, followsInput, family }, index) => {
    const values = study.lines[index];
    if (!values) return [];
    const isOverlay = followsInput && liesNear(values, study.bars.close);
    if (!isOverlay && !families.includes(family)) families.push(family);
    const pane = isOverlay ? 0 : families.indexOf(family) + 1;
    return pane > MOST_PANES ? [] : { caption, values, colour: COLOURS[index % COLOURS.length], pane };
  });
}

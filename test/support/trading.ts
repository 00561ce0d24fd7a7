import { backtest } from '../../src/engine';
import { DAY, marketOf, START } from './markets';

/** A condition that is true on these bars. */
export const on = (...bars) =>
  bars
    .map((bar, index) => `now "${new Date(START + bar * DAY).toISOString()}" ==${index ? ' or' : ''}`)
    .join(' ');
export const run = (strategy, rows, settings = {}) =>
  backtest(strategy, marketOf(rows), { cash: 1000, ...settings });

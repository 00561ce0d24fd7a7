import type { PositionField } from '../frame';
import { numbers, type Numbers, type Step } from '../series';
import type { Account } from './account';
import { percentChange } from './statistics';

const READERS: Record<PositionField, (account: Account, close: number, bar: number) => number> = {
  inPosition: ({ shares }) => (shares ? 1 : 0),
  shares: ({ shares }) => shares,
  entryPrice: ({ entryPrice }) => entryPrice,
  barsHeld: ({ shares, entryBar }, _, bar) => (shares ? bar - entryBar + 1 : 0),
  openProfit: ({ shares, entryPrice }, close) => (shares ? shares * (close - entryPrice) : 0),
  openProfitPercent: ({ shares, entryPrice }, close) =>
    shares ? Math.sign(shares) * percentChange(entryPrice, close) : 0,
  equity: ({ cash, shares }, close) => cash + shares * close,
};

/** Makes the series of the position blocks. They, and all that depends on them, add their steps to `live`. */
export function positionColumns(
  account: Account,
  close: Float64Array,
  live: Step[],
): (field: PositionField) => Numbers {
  return (field) => {
    const data = new Float64Array(close.length);
    live.push((from, to) => {
      for (let bar = from; bar < to; bar++) data[bar] = READERS[field](account, close[bar], bar);
    });
    return { ...numbers(data, field === 'inPosition' ? 'boolean' : 'number'), live };
  };
}

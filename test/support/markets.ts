import { readFileSync } from 'node:fs';
import { evaluate, readPrices } from '../../src/engine';

export const SAMPLE_PATH = require.resolve('@observablehq/sample-datasets/aapl.csv');
export const sampleMarket = () => ({ prices: { AAPL: readPrices(readFileSync(SAMPLE_PATH)).bars } });

export const HOUR = 3_600_000;
export const DAY = 24 * HOUR;
/** A Monday. */
export const START = Date.UTC(2024, 0, 1);

/** From rows of [open, high, low, close, volume], or plain closes. */
export function barsOf(rows, step = DAY, start = START) {
  const column = (index) =>
    Float64Array.from(rows, (row) => {
      if (Array.isArray(row)) return row[index] ?? 1000;
      return index < 4 ? row : 1000;
    });
  return {
    time: Float64Array.from(rows, (_, bar) => start + bar * step),
    open: column(0),
    high: column(1),
    low: column(2),
    close: column(3),
    volume: column(4),
  };
}

export function randomRows(count, seed, price = 100) {
  const random = () => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    return seed / 2 ** 32;
  };
  return Array.from({ length: count }, () => {
    const open = price * (1 + (random() - 0.5) * 0.02);
    price = open * (1 + (random() - 0.5) * 0.05);
    return [
      open,
      Math.max(open, price) * (1 + random() * 0.01),
      Math.min(open, price) * (1 - random() * 0.01),
      price,
      Math.floor(random() * 1e6),
    ];
  });
}

export const marketOf = (rows, step?, start?) => ({ prices: { X: barsOf(rows, step, start) } });
export const seriesOf = (code, market) => evaluate(code, market).toJSON().series;

export function expectClose(actual, expected, tolerance = 1e-9) {
  const isNear = (a, b) =>
    typeof a === 'number' && typeof b === 'number'
      ? Math.abs(a - b) <= tolerance * Math.max(1, Math.abs(b))
      : a === b;
  const wanted = [expected].flat().map((item) => (Number.isNaN(item) ? null : item));
  expect([actual].flat().map((item, index) => (isNear(item, wanted[index]) ? wanted[index] : item))).toEqual(
    wanted,
  );
}

import { countUpTo } from '../bars';
import { numbers, type Numbers } from '../series';
import type { Timetable } from '../time/timetable';

/** Takes the values of the symbols that have one on a step, in the order of their names, and overwrites them with results. */
export type CrossSection = (values: Float64Array) => void;

export function ranks(): CrossSection {
  let sorted = new Float64Array();
  let ties = new Int32Array();
  return (values) => {
    if (sorted.length !== values.length) {
      sorted = new Float64Array(values.length);
      ties = new Int32Array(values.length);
    }
    sorted.set(values);
    sorted.sort();
    ties.fill(0);
    for (let index = 0; index < values.length; index++) {
      const above = values.length - countUpTo(sorted, values[index]);
      values[index] = above + ++ties[above];
    }
  };
}

/**
 * For each symbol, on each of its bars: its own result of `each`, or the one result of `shared`.
 * `clocks` give the symbols' lengths and schedules. `isNeeded` may spare steps whose result nobody reads.
 */
export function acrossSymbols(
  inputs: Numbers[],
  clocks: Numbers[],
  timetable: Timetable,
  compute: {
    each?: CrossSection;
    shared?: (values: Float64Array) => number;
    isNeeded?: (step: number) => boolean;
  },
): Numbers[] {
  const { each, shared, isNeeded } = compute;
  const outputs = clocks.map(({ data }) => new Float64Array(data.length).fill(NaN));
  const values = new Float64Array(inputs.length);
  const owners = new Int32Array(inputs.length);
  const fillStep = (step: number): void => {
    let count = 0;
    for (let symbol = 0; symbol < inputs.length; symbol++) {
      const bar = timetable.bars[symbol][step];
      const value = bar < 0 ? NaN : inputs[symbol].data[bar & inputs[symbol].mask];
      if (value !== value) continue;
      values[count] = value;
      owners[count++] = symbol;
    }
    const present = values.subarray(0, count);
    if (each) {
      each(present);
      for (let index = 0; index < count; index++)
        outputs[owners[index]][timetable.bars[owners[index]][step]] = present[index];
      return;
    }
    const result = shared!(present);
    for (let symbol = 0; symbol < inputs.length; symbol++)
      if (timetable.bars[symbol][step] >= 0) outputs[symbol][timetable.bars[symbol][step]] = result;
  };
  let nextStep = 0;
  const fillUpTo = (last: number): void => {
    for (; nextStep <= last; nextStep++) if (isNeeded?.(nextStep) ?? true) fillStep(nextStep);
  };
  const isLive = inputs.some(({ live }) => live);
  if (!isLive) fillUpTo(timetable.length - 1);
  return outputs.map((data, symbol) => {
    const { live } = clocks[symbol];
    // All symbols' inputs were scheduled before this, and so are filled by the time it runs.
    if (isLive) live!.add((_, to) => fillUpTo(timetable.steps[symbol][to - 1] ?? -1));
    return { ...numbers(data), warmUp: inputs[symbol].warmUp, live: isLive ? live : undefined };
  });
}

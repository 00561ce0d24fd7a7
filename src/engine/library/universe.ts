import { asNumbers } from '../coerce';
import type { Frame } from '../frame';
import { acrossSymbols, ranks } from '../kernels/cross-section';
import type { Numbers } from '../series';
import { timetableOf, type Timetable } from '../time/timetable';
import { define, type BuiltIn, type Operand } from './define';
import { forEachSymbol } from './params';

type Compute = Pick<Parameters<typeof acrossSymbols>[3], 'each' | 'shared'>;

function total(values: Float64Array): number {
  return values.length ? values.reduce((sum, value) => sum + value, 0) : NaN;
}

function neededSteps(
  { isNeededOn }: Operand,
  frames: Frame[],
  timetable: Timetable,
): ((step: number) => boolean) | undefined {
  const conditions = isNeededOn && frames.map(isNeededOn);
  if (!conditions || conditions.some(({ live }) => live)) return undefined;
  const needed = new Uint8Array(timetable.length);
  const seen = new Set<Float64Array>();
  conditions.forEach(({ data, mask }, symbol) => {
    if (seen.has(data)) return;
    seen.add(data);
    const steps = timetable.steps[symbol];
    for (let bar = 0; bar < steps.length; bar++) if (data[bar & mask]) needed[steps[bar]] = 1;
  });
  return (step) => needed[step] === 1;
}

function crossSection(operand: Operand, frames: Frame[], compute: Compute): Numbers[] {
  const inputs = frames.map((frame) => asNumbers(operand(frame)));
  const isLive = inputs.some(({ live }) => live);
  const clocks = frames.map((frame) => (isLive ? frame.position('equity') : frame.now));
  const timetable = timetableOf(frames.map(({ clock }) => clock));
  return acrossSymbols(inputs, clocks, timetable, {
    ...compute,
    isNeeded: neededSteps(operand, frames, timetable),
  });
}

function overUniverse(word: string, subtitle: string, createCompute: () => Compute): BuiltIn {
  const name = `universe_${word}`;
  return define(
    { category: 'Universe', returns: 'number', plot: 'pane' },
    name,
    { title: `Universe ${word}`, subtitle, template: `${word} of {{Value}} among all symbols` },
    { Value: forEachSymbol('It is worked out for each symbol, as "this symbol".') },
    ({ Value }, frame) =>
      frame.acrossUniverse(`${name} ${Value.id} ${!!Value.isNeededOn}`, (frames) =>
        crossSection(Value, frames, createCompute()),
      ),
  );
}

export const UNIVERSE: BuiltIn[] = [
  overUniverse(
    'rank',
    '1 for the highest of the symbols that have a value on this bar. Ties go by name.',
    () => ({ each: ranks() }),
  ),
  overUniverse('mean', 'The mean over the symbols that have a value on this bar.', () => ({
    shared: (values) => total(values) / values.length,
  })),
  overUniverse(
    'sum',
    'The total over the symbols that have a value on this bar. A true condition counts as 1.',
    () => ({ shared: total }),
  ),
  overUniverse('count', 'How many symbols have a value on this bar.', () => ({
    shared: ({ length }) => length,
  })),
];

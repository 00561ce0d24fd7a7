import { asNumbers } from '../coerce';
import type { Frame } from '../frame';
import { deriveEach, numbers, pickFromBars, type Numbers, type Schedule, type Step } from '../series';
import { define, type BuiltIn, type Operand, type Section } from './define';
import { anything, condition, everyBar, number, source, unevaluated } from './params';
import { barsSince } from './streaks';

const memory = (returns: string): Section => ({ category: 'Logic', group: 'Memory', returns });
const Condition = everyBar(condition('The condition that marks a bar.'));

function extremeSince(word: 'highest' | 'lowest', sign: number): BuiltIn {
  return define(
    { ...memory('number'), plot: 'price' },
    `${word}_since`,
    {
      title: `${sign > 0 ? 'Highest' : 'Lowest'} since`,
      subtitle: `The ${word} value since a condition was last true, that bar included.`,
      template: `${word} {{Value}} since {{Condition}}`,
    },
    { Value: source(), Condition },
    ({ Value: values, Condition: marks }) => {
      let hasStarted = false;
      let best = NaN;
      return deriveEach([values, marks], 0, (bar) => {
        hasStarted ||= !!marks.data[bar];
        const isBetter = best !== best || sign * values.data[bar] > sign * best;
        if (marks.data[bar] || (hasStarted && isBetter)) best = values.data[bar];
        return best;
      });
    },
  );
}

/** Runs the steps of `next` one bar at a time, with the result so far in its `previous` blocks. */
function running(start: Numbers, next: Operand, frame: Frame): Numbers {
  const steps: Step[] = [];
  const schedule: Schedule = { depth: frame.depth + 1, needs: new Set(), add: (step) => steps.push(step) };
  const previous = new Float64Array(frame.length);
  const formula = asNumbers(next(frame.remembering({ ...numbers(previous), live: schedule })));
  const outer = [...schedule.needs!, formula.live === schedule ? undefined : formula.live];
  const inputs = [
    start,
    { ...frame.now, warmUp: formula.warmUp },
    ...outer.map((live) => ({ ...frame.now, live })),
  ];
  let last = NaN;
  const valueOn = (bar: number): number => {
    previous[bar] = last === last ? last : start.data[bar & start.mask];
    for (const step of steps) step(bar, bar + 1);
    last = formula.data[bar & formula.mask];
    return last;
  };
  return deriveEach(inputs, 0, valueOn, formula.kind);
}

export const MEMORY: BuiltIn[] = [
  define(
    memory('any'),
    'value_when',
    {
      title: 'Value when',
      subtitle: 'What a value was when a condition was last true, this bar included.',
      template: '{{Value}} when last {{Condition}}',
    },
    {
      Value: everyBar(anything('Any value or condition.', { type: 'disabled', preset: 'this_symbol close' })),
      Condition,
    },
    ({ Value, Condition: marks }) => {
      const since = barsSince(marks);
      return pickFromBars(Value, [Value, since], 0, (bar) => bar - since.data[bar]);
    },
  ),
  extremeSince('highest', 1),
  extremeSince('lowest', -1),
  define(
    { ...memory('any'), plot: 'price' },
    'running',
    {
      title: 'Running value',
      subtitle:
        'A number or condition that is worked out from its own last value, which the "previous value" block gives.',
      template: 'starting at {{Start}}<br/>each bar {{Next}}',
    },
    {
      Start: number('What "previous value" is wherever the last bar had no value.', 0),
      Next: unevaluated('The value on each bar.', 'previous this_symbol close max'),
    },
    ({ Start, Next }, frame) => running(Start, Next, frame),
  ),
  define(
    memory('any'),
    'previous',
    {
      title: 'Previous value',
      subtitle: 'Inside a "running value" block: what that block was one bar ago.',
      template: 'previous value',
    },
    {},
    (_, frame) => frame.previous(),
  ),
];

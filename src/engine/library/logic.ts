import { Binary, binary, not } from '../kernels/pointwise';
import { derive, deriveEach, deriveValues, isNumbers, valueAt, type Numbers, type Series } from '../series';
import { define, defineSynthetic, type BuiltIn, type Section } from './define';
import { anything, condition, everyBar, period } from './params';
import { barsSince, heldFor } from './streaks';

const logic = (returns: string = 'boolean'): Section => ({ category: 'Logic', returns });
const twoConditions = { A: condition('The first condition.'), B: condition('The second condition.') };
const Condition = condition('A condition.');
const rowPerCondition = { template: '<br/>{{Condition}}', min: 2 };

function isNothing(series: Series): boolean {
  return !series.mask && valueAt(series, 0) === null;
}

function fillChoice(
  test: Numbers,
  yes: Numbers,
  no: Numbers,
  out: Float64Array,
  from: number,
  to: number,
): void {
  for (let bar = from; bar < to; bar++) {
    const holds = test.data[bar & test.mask];
    if (holds !== holds) out[bar] = NaN;
    else out[bar] = holds === 0 ? no.data[bar & no.mask] : yes.data[bar & yes.mask];
  }
}

function choose(test: Numbers, yes: Series, no: Series): Series {
  const branchOn = (bar: number): Series | undefined => {
    const holds = test.data[bar & test.mask];
    if (holds) return yes;
    return holds === 0 ? no : undefined;
  };
  if (!test.mask && branchOn(0)) return branchOn(0)!;
  const inputs = [test, yes, no];
  if (isNumbers(yes) && isNumbers(no) && (yes.kind === no.kind || isNothing(yes) || isNothing(no))) {
    const kind = isNothing(yes) ? no.kind : yes.kind;
    return derive(inputs, 0, (out) => (from, to) => fillChoice(test, yes, no, out, from, to), kind);
  }
  return deriveValues(inputs, 0, (bar) => (branchOn(bar) ? valueAt(branchOn(bar)!, bar) : null));
}

export const LOGIC: BuiltIn[] = [
  define(
    logic(),
    'and',
    {
      title: 'And',
      subtitle: 'True when both are true. False when either is false, even if the other has no value.',
      template: '{{A}} and {{B}}',
    },
    twoConditions,
    ({ A, B }) => binary(Binary.And, A, B),
  ),
  define(
    logic(),
    'or',
    {
      title: 'Or',
      subtitle: 'True when either is true, even if the other has no value.',
      template: '{{A}} or {{B}}',
    },
    twoConditions,
    ({ A, B }) => binary(Binary.Or, A, B),
  ),
  define(
    logic(),
    'not',
    { title: 'Not', subtitle: 'True when the condition is false.', template: 'not {{A}}' },
    { A: Condition },
    ({ A }) => not(A),
  ),
  defineSynthetic(
    logic(),
    ' all_of',
    { title: 'All of', subtitle: 'True when every condition is true.', template: 'all of {{...}}' },
    { Condition },
    { syntax: '{{...}}', repeat: { ...rowPerCondition, join: 'and' } },
  ),
  defineSynthetic(
    logic(),
    ' any_of',
    { title: 'Any of', subtitle: 'True when at least one condition is true.', template: 'any of {{...}}' },
    { Condition },
    { syntax: '{{...}}', repeat: { ...rowPerCondition, join: 'or' } },
  ),
  defineSynthetic(
    logic(),
    ' at_least',
    {
      title: 'At least N of',
      subtitle: 'True when enough conditions are true. One with no value counts as not true.',
      template: 'at least {{Count}} of {{...}}',
    },
    { Count: period(2, 'How many must be true.'), Condition },
    {
      syntax: '{{...}} {{Count}} >=',
      repeat: { ...rowPerCondition, syntax: '{{Condition}} false if_missing 1 0 if', join: '+', start: 3 },
    },
  ),
  define(
    logic('any'),
    'if',
    {
      title: 'If, else',
      subtitle: 'One value when the condition is true, another when it is false.',
      template: 'if {{Condition}} then {{Then}} else {{Else}}',
    },
    {
      Condition,
      Then: anything('The value when it is true.'),
      Else: anything('The value when it is false.'),
    },
    ({ Condition: test, Then, Else }) => choose(test, Then, Else),
  ),
  define(
    logic('any'),
    'if_missing',
    {
      title: 'If missing',
      subtitle: 'A value, or a stand-in on the bars where it has none.',
      template: '{{Value}} or, if missing, {{Fallback}}',
    },
    {
      Value: anything('Any value.', { type: 'disabled' }),
      Fallback: anything('The value to use in its place.'),
    },
    ({ Value, Fallback }) => choose(missingIn(Value), Fallback, Value),
  ),
  define(
    logic(),
    'true_for',
    {
      title: 'True for N bars',
      subtitle: 'True when a condition held on each of the last bars.',
      template: '{{Condition}} for {{Bars}} bars',
    },
    { Condition: everyBar(Condition), Bars: period(3, 'How many bars in a row.') },
    ({ Condition: test, Bars }) => heldFor(test, Bars),
  ),
  define(
    logic('number'),
    'bars_since',
    {
      title: 'Bars since',
      subtitle: 'How many bars ago a condition was last true. It has no value until then.',
      template: 'bars since {{Condition}}',
    },
    { Condition: everyBar(Condition) },
    ({ Condition: test }) => barsSince(test),
  ),
];

export function missingIn(series: Series): Numbers {
  const isMissing = (bar: number): boolean =>
    series.kind === 'json' ? valueAt(series, bar) === null : !Number.isFinite(series.data[bar & series.mask]);
  return deriveEach([series], 0, (bar) => +isMissing(bar), 'boolean');
}

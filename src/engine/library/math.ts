import { add, combine, divide, multiply, subtract } from '../kernels/pointwise';
import type { Numbers } from '../series';
import { define, defineSynthetic, type BuiltIn, type Section, type Words } from './define';
import { number } from './params';

const math: Section = { category: 'Math', returns: 'number' };

function ofTwo(name: string, words: Words, compute: (a: Numbers, b: Numbers) => Numbers): BuiltIn {
  return define(
    math,
    name,
    words,
    { A: number('The first number.'), B: number('The second number.') },
    ({ A, B }) => compute(A, B),
  );
}

function byFormula(formula: (a: number, b: number) => number): (a: Numbers, b: Numbers) => Numbers {
  return (a, b) => combine([a, b], (first, second) => formula(first, second));
}

function ofOne(name: string, words: Words, formula: (value: number) => number): BuiltIn {
  return define(math, name, words, { Value: number('A number.') }, ({ Value }) => combine([Value], formula));
}

/** Shifts the decimal digits themselves, since 1.005 × 100 is just under 100.5. Halves round away from zero. */
function roundTo(value: number, places: number): number {
  const shift = (amount: number, by: number): number => {
    const [digits, exponent] = amount.toExponential().split('e');
    return Number(`${digits}e${Number(exponent) + by}`);
  };
  return Number.isInteger(places)
    ? Math.sign(value) * shift(Math.round(shift(Math.abs(value), places)), -places)
    : NaN;
}

export const MATH: BuiltIn[] = [
  ofTwo('+', { title: 'Add', subtitle: 'The sum of two numbers.', template: '{{A}} + {{B}}' }, add),
  ofTwo(
    '-',
    { title: 'Subtract', subtitle: 'The first number less the second.', template: '{{A}} − {{B}}' },
    subtract,
  ),
  ofTwo(
    '*',
    { title: 'Multiply', subtitle: 'The product of two numbers.', template: '{{A}} × {{B}}' },
    multiply,
  ),
  ofTwo(
    '/',
    {
      title: 'Divide',
      subtitle: 'The first number divided by the second. Dividing by zero gives no value.',
      template: '{{A}} ÷ {{B}}',
    },
    divide,
  ),
  defineSynthetic(
    math,
    ' sum',
    { title: 'Sum', subtitle: 'The total of any number of values.', template: 'sum of {{...}}' },
    { Value: number('A number to add.') },
    { syntax: '{{...}}', repeat: { template: '{{Value}}', join: '+', min: 2 } },
  ),
  ofTwo(
    'min',
    { title: 'Minimum', subtitle: 'The smaller of two numbers.', template: 'smaller of {{A}} and {{B}}' },
    byFormula(Math.min),
  ),
  ofTwo(
    'max',
    { title: 'Maximum', subtitle: 'The larger of two numbers.', template: 'larger of {{A}} and {{B}}' },
    byFormula(Math.max),
  ),
  ofTwo(
    'pow',
    {
      title: 'Power',
      subtitle: 'The first number to the power of the second.',
      template: '{{A}} to the power {{B}}',
    },
    byFormula(Math.pow),
  ),
  ofTwo(
    'mod',
    {
      title: 'Remainder',
      subtitle: 'What is left after dividing. It has the sign of the second number.',
      template: 'remainder of {{A}} ÷ {{B}}',
    },
    byFormula((a, b) => (a % b) + ((a % b) * b < 0 ? b : 0)),
  ),
  ofOne(
    'abs',
    { title: 'Absolute value', subtitle: 'A number without its sign.', template: 'absolute {{Value}}' },
    Math.abs,
  ),
  ofOne(
    'neg',
    { title: 'Negate', subtitle: 'A number with its sign turned round.', template: 'minus {{Value}}' },
    (value) => -value,
  ),
  ofOne(
    'sqrt',
    {
      title: 'Square root',
      subtitle: 'The square root. A negative number gives no value.',
      template: 'square root of {{Value}}',
    },
    Math.sqrt,
  ),
  ofOne(
    'ln',
    {
      title: 'Natural logarithm',
      subtitle: 'The logarithm to base e. Zero and below give no value.',
      template: 'logarithm of {{Value}}',
    },
    Math.log,
  ),
  ofOne(
    'exp',
    { title: 'Exponential', subtitle: 'e to the power of a number.', template: 'e to the power {{Value}}' },
    Math.exp,
  ),
  define(
    math,
    'round',
    {
      title: 'Round',
      subtitle: 'Rounds to some decimal places. Halves go away from zero.',
      template: 'round {{Value}} to {{Places}} places',
    },
    { Value: number('A number.'), Places: number('Decimal places to keep.', 0) },
    ({ Value, Places }) => combine([Value, Places], roundTo),
  ),
  ofOne(
    'floor',
    {
      title: 'Round down',
      subtitle: 'The nearest whole number at or below.',
      template: 'round {{Value}} down',
    },
    Math.floor,
  ),
  ofOne(
    'ceil',
    { title: 'Round up', subtitle: 'The nearest whole number at or above.', template: 'round {{Value}} up' },
    Math.ceil,
  ),
];

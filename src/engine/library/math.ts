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
  ofTwo('+', ['Add', 'The sum of two numbers.', '{{A}} + {{B}}'], add),
  ofTwo('-', ['Subtract', 'The first number less the second.', '{{A}} − {{B}}'], subtract),
  ofTwo('*', ['Multiply', 'The product of two numbers.', '{{A}} × {{B}}'], multiply),
  ofTwo(
    '/',
    ['Divide', 'The first number divided by the second. Dividing by zero gives no value.', '{{A}} ÷ {{B}}'],
    divide,
  ),
  defineSynthetic(
    math,
    ' sum',
    ['Sum', 'The total of any number of values.', 'sum of {{...}}'],
    { Value: number('A number to add.') },
    { syntax: '{{...}}', repeat: { template: '{{Value}}', join: '+', min: 2 } },
  ),
  ofTwo('min', ['Minimum', 'The smaller of two numbers.', 'smaller of {{A}} and {{B}}'], byFormula(Math.min)),
  ofTwo('max', ['Maximum', 'The larger of two numbers.', 'larger of {{A}} and {{B}}'], byFormula(Math.max)),
  ofTwo(
    'pow',
    ['Power', 'The first number to the power of the second.', '{{A}} to the power {{B}}'],
    byFormula(Math.pow),
  ),
  ofTwo(
    'mod',
    [
      'Remainder',
      'What is left after dividing. It has the sign of the second number.',
      'remainder of {{A}} ÷ {{B}}',
    ],
    byFormula((a, b) => (a % b) + ((a % b) * b < 0 ? b : 0)),
  ),
  ofOne('abs', ['Absolute value', 'A number without its sign.', 'absolute {{Value}}'], Math.abs),
  ofOne('neg', ['Negate', 'A number with its sign turned round.', 'minus {{Value}}'], (value) => -value),
  ofOne(
    'sqrt',
    ['Square root', 'The square root. A negative number gives no value.', 'square root of {{Value}}'],
    Math.sqrt,
  ),
  ofOne(
    'ln',
    ['Natural logarithm', 'The logarithm to base e. Zero and below give no value.', 'logarithm of {{Value}}'],
    Math.log,
  ),
  ofOne('exp', ['Exponential', 'e to the power of a number.', 'e to the power {{Value}}'], Math.exp),
  define(
    math,
    'round',
    [
      'Round',
      'Rounds to some decimal places. Halves go away from zero.',
      'round {{Value}} to {{Places}} places',
    ],
    { Value: number('A number.'), Places: number('Decimal places to keep.', 0) },
    ({ Value, Places }) => combine([Value, Places], roundTo),
  ),
  ofOne('floor', ['Round down', 'The nearest whole number at or below.', 'round {{Value}} down'], Math.floor),
  ofOne('ceil', ['Round up', 'The nearest whole number at or above.', 'round {{Value}} up'], Math.ceil),
];

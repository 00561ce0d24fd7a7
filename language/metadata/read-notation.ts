import { isRecord, own } from '../json';
import type { Operator } from '../operator';
import type { Warn } from './report';

const ASSOCIATIVITIES: unknown[] = ['left', 'right', 'none'];

const isWord = (value: unknown): boolean => typeof value === 'string' && /^[\p{L}_][\p{L}\d_]*$/u.test(value);

const DIALECT_KEYS: Record<string, (value: unknown) => boolean> = {
  notation: (value) => value === 'infix' || value === 'postfix',
  true: isWord,
  false: isWord,
  null: isWord,
  quote: (value) => value === '"' || value === "'",
};

/** Reads the keys that say how an operator is written in other ways than postfix. One that is wrong is ignored, with a warning. */
export function readNotation(operator: Operator, source: Record<string, unknown>, warn: Warn): void {
  const names = operator.params.map(({ name }) => name);
  const namesEachParam = (text: unknown): boolean =>
    typeof text === 'string' &&
    !operator.repeat &&
    text.split('{{').length === names.length + 1 &&
    names.every((name) => text.includes(`{{${name}}}`));
  const demands: [keyof Operator, (value: unknown) => boolean, string][] = [
    [
      'precedence',
      (value) => Number.isInteger(value) && (value as number) >= 1 && (value as number) <= 99,
      'a whole number from 1 to 99',
    ],
    ['associativity', (value) => ASSOCIATIVITIES.includes(value), 'left, right or none'],
    [
      'dialect',
      (value) =>
        isRecord(value) && Object.entries(value).every(([key, item]) => own(DIALECT_KEYS, key)?.(item)),
      'an object with "notation" (infix or postfix), a word for "true", "false" or "null", or a "quote"',
    ],
    ['formula', namesEachParam, 'a syntax that has each param once'],
    [
      'translations',
      (value) => isRecord(value) && Object.values(value).every((text) => typeof text === 'string'),
      'a syntax for each target',
    ],
  ];
  for (const [key, holds, wanted] of demands) {
    if (holds(source[key])) Object.assign(operator, { [key]: source[key] });
    else if (source[key] !== undefined) warn('wrong-type', key, `"${key}" must be ${wanted}; ignored.`);
  }
}

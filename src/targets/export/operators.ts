import { withOperators, type Language } from '../../../language/language';
import { readOperators } from '../../../language/metadata/read-operators';
import { EXPORT_OPERATORS } from './rewrites';

export const OPPOSITES: Record<string, string> = {
  '<': '>=',
  '<=': '>',
  '>': '<=',
  '>=': '<',
  '==': '!=',
  '!=': '==',
};
/** Operators whose value on a bar needs only their inputs' values on that bar. */
export const POINTWISE = new Set([
  ...[
    '+',
    '-',
    '*',
    '/',
    'min',
    'max',
    'pow',
    'mod',
    'abs',
    'neg',
    'sqrt',
    'ln',
    'exp',
    'round',
    'floor',
    'ceil',
  ],
  ...[
    ...Object.keys(OPPOSITES),
    'and',
    'or',
    'not',
    'if',
    'if_missing',
    'is_missing',
    'is_true',
    'is_not',
    'pick',
  ],
]);

/** The language with the operators that only exports know. */
export function exportLanguage(language: Language): Language {
  const entries = Object.entries(EXPORT_OPERATORS)
    .filter(([name]) => !language.operators.has(name))
    .map(([name, params]): [string, object] => {
      const typeOf = (param: string): string => (param === 'Condition' ? 'boolean' : 'any');
      const returns = /^(is_|just_)/.test(name) ? 'boolean' : 'number';
      return [
        name,
        { returns, params: Object.fromEntries(params.map((param) => [param, { type: typeOf(param) }])) },
      ];
    });
  return withOperators(language, readOperators(entries, [], []));
}

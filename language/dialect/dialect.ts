import type { Language } from '../language';
import {
  isSynthetic,
  type Associativity,
  type Operator,
  type Repeat,
  type Spelling,
  type SyntaxPart,
} from '../operator';

/** How tightly an operator holds its operands. */
export interface Binding {
  /** Higher binds tighter. Where it is not known, brackets are added wherever they could matter. */
  precedence?: number;
  associativity?: Associativity;
}

/** A fixed piece of code, or the name of an input. */
export type Piece = string | { operand: string };

export const CLOSED = 100;
export const SIGN = 70;

const USUAL: [RegExp, number, Associativity][] = [
  [/^(or|\|\|)$/i, 10, 'left'],
  [/^(and|&&)$/i, 20, 'left'],
  [/^([<>]=?|[=!]==?|=|<>|crosses .*)$/, 40, 'none'],
  [/^[-+]$/, 50, 'left'],
  [/^[*/%]$/, 60, 'left'],
  [/^(\*\*|\^)$/, 80, 'right'],
  [/^[.[]/, 90, 'left'],
];

/** The precedence that most languages give the sign of this syntax. "&" and "|" have none, as languages differ on them. */
export function usualBinding(pieces: Piece[]): Binding {
  const [first, second] = pieces;
  if (typeof first === 'string')
    return { precedence: /^not\b/i.test(first) ? 30 : SIGN, associativity: 'right' };
  const sign = typeof second === 'string' ? second.trim() : '';
  const [, precedence, associativity] = USUAL.find(([pattern]) => pattern.test(sign)) ?? [];
  return { precedence, associativity };
}

/** Joins neighbouring texts. */
export function piecesOf(parts: (SyntaxPart | Piece)[]): Piece[] {
  const pieces: Piece[] = [];
  for (const part of parts) {
    if (typeof part !== 'string')
      pieces.push('operand' in part ? part : { operand: (part as { param: string }).param });
    else if (typeof pieces.at(-1) === 'string') pieces[pieces.length - 1] += part;
    else if (part) pieces.push(part);
  }
  return pieces;
}

/** The pieces of a syntax in which only `{{Name}}` is special. */
export function piecesOfText(text: string): Piece[] {
  return piecesOf(
    text.split(/\{\{([^{}]+)\}\}/).map((part, index) => (index % 2 ? { operand: part } : part)),
  );
}

/** In an infix language, what would follow each row stands between them. */
function separatorOf({ separator, join }: Repeat): string {
  const text = (separator ?? join).trim();
  if (!text) return ' ';
  return /^[,;]$/.test(text) ? `${text} ` : ` ${text} `;
}

/** An operator's own syntax, with its rows written out. */
export function piecesOfOperator(operator: Operator, rows: number): Piece[] {
  const { repeat, params } = operator;
  const rowOf = (row: number): (SyntaxPart | Piece)[] =>
    repeat!.syntax.map((part) => {
      const isRepeated =
        typeof part === 'object' &&
        'param' in part &&
        params.some(({ name, repeated }) => repeated && name === part.param);
      return isRepeated ? { operand: `${(part as { param: string }).param}${row}` } : part;
    });
  const parts = operator.syntax.flatMap((part) => {
    if (typeof part === 'string' || 'param' in part) return [part];
    if (part.slot === 'count') return [String(rows)];
    return Array.from({ length: rows }, (_, done) => [
      done ? separatorOf(repeat!) : '',
      ...rowOf(done + 1),
    ]).flat();
  });
  return piecesOf(parts);
}

export function bindingOf(operator: Operator, pieces: Piece[]): Binding {
  const usual = usualBinding(pieces);
  const {
    precedence = usual.precedence,
    associativity = operator.repeat ? 'none' : (usual.associativity ?? 'left'),
  } = operator;
  return { precedence, associativity };
}

function looksInfix(operator: Operator): boolean {
  const last = operator.syntax.at(-1);
  if (typeof last !== 'string') return !(last && 'slot' in last);
  return !/^ .*[^)\]]$/.test(last) && operator.syntax.length > 1;
}

const dialects = new WeakMap<Language, Spelling | undefined>();

/** The spelling of a platform that writes infix; nothing for one that writes postfix. Unless it says, most of its operators decide. */
export function infixSpellingOf(language: Language): Spelling | undefined {
  if (dialects.has(language)) return dialects.get(language);
  const operators = [...language.operators.values()];
  const stated = operators.find(({ dialect }) => dialect)?.dialect;
  const telling = operators.filter(
    ({ name, params, generated }) => !isSynthetic(name) && params.length && !generated,
  );
  const isInfix = stated?.notation
    ? stated.notation === 'infix'
    : telling.filter(looksInfix).length > telling.length / 2;
  dialects.set(language, isInfix ? (stated ?? {}) : undefined);
  return dialects.get(language);
}

import { errorAt, type StrategyError } from '../errors';
import { preview } from '../json';
import { CURLY_QUOTE_ADVICE, CURLY_QUOTES } from '../json-text';
import type { Language } from '../language';
import { limitError, LIMITS } from '../limits';
import { didYouMean } from '../spelling';
import { isOperatorNode, type Tree } from '../tree';
import { literalMatches } from '../value-types';
import type { Token } from './lexer';
import type { Grammar, Match, Matcher } from './matcher';
import type { Pattern } from './patterns';

function longest(first: Match | undefined): Match | undefined {
  let best = first;
  for (let match = first; match; match = match.rival) if (match.start < best!.start) best = match;
  return best;
}

/** The whole expressions that stand directly before a position, nearest last. */
function expressionsBefore({ endingAt }: Matcher, position: number, most: number): Match[] {
  const found: Match[] = [];
  let match = longest(endingAt[position - 1]);
  for (; match && found.length < most; match = longest(endingAt[match.start - 1])) found.push(match);
  return found.reverse();
}

export function shapeOf({ items }: Pattern): string {
  return items.map((item) => (typeof item === 'string' ? item : `<${item.param}>`)).join(' ');
}

export function unknownWord(
  code: string,
  { key, offset }: Token,
  grammar: Grammar,
  language: Language,
): StrategyError {
  if (CURLY_QUOTES.test(key)) return errorAt('curly-quotes', CURLY_QUOTE_ADVICE, code, offset);
  let hint = didYouMean(key, grammar.words);
  const named = [...grammar.endingIn.values()]
    .flat()
    .find(({ operator }) => operator === language.operators.get(key));
  if (named) hint = ` That operator is written: ${shapeOf(named)}`;
  else if (key.startsWith("'")) hint = ' Text goes in double quotes (").';
  else if (/^[-+−]?[.,]?\d/.test(key)) hint = ' Write a number like 0.5, -3 or 1000.';
  return errorAt(
    'unknown-word',
    `unknown word ${preview(key, 40)}.${hint || ' Text needs quotes (").'}`,
    code,
    offset,
  );
}

/** Values fill the last params, as on a stack, unless their types say that they were meant for the first. */
function missingParams({ operator }: Pattern, params: string[], operands: Tree[]): string[] {
  const fitsFrom = (first: number): boolean =>
    operands.every((operand, index) => {
      const param = operator.params.find(({ name }) => name === params[first + index]);
      return isOperatorNode(operand) || !param || literalMatches(operand.value, param.types);
    });
  const short = params.length - operands.length;
  return !fitsFrom(short) && fitsFrom(0) ? params.slice(operands.length) : params.slice(0, short);
}

/** Says why the word at `index` completes no expression. */
export function unmatchedWord(
  code: string,
  matcher: Matcher,
  index: number,
  grammar: Grammar,
): StrategyError {
  if (matcher.exceeded) return limitError(matcher.exceeded);
  const { key, offset } = matcher.tokens[index];
  const pattern =
    grammar.endingIn.get(key)?.[0] ??
    [...grammar.endingIn.values()].flat().find(({ operator }) => operator === grammar.partOf.get(key))!;
  const params = pattern.items.flatMap((item) => (typeof item === 'string' ? [] : item.param));
  const operands = expressionsBefore(matcher, index, pattern.items.length - 1).map(({ tree }) => tree);
  const shape = shapeOf(pattern);
  if (pattern.items.at(-1) !== key || operands.length >= params.length) {
    return errorAt('misplaced-word', `"${key}" does not fit here. It is written: ${shape}`, code, offset);
  }
  const missing = [...new Set(missingParams(pattern, params, operands))];
  const cause = `too few values for "${key}": ${missing.join(' and ')} ${missing.length > 1 ? 'are' : 'is'} missing.`;
  return errorAt('missing-operand', `${cause} It is written: ${shape}`, code, offset);
}

/** Says why tokens that were each acceptable do not make one expression. */
export function notOneExpression(code: string, matcher: Matcher, grammar: Grammar): StrategyError {
  if (!matcher.tokens.length) return errorAt('empty-code', 'there is no code.', code, 0);
  const pieces = expressionsBefore(matcher, matcher.tokens.length, Infinity);
  const unexplained = pieces[0]?.start ?? matcher.tokens.length;
  if (unexplained > 0) return unmatchedWord(code, matcher, unexplained - 1, grammar);
  if (pieces.reduce((nodes, piece) => nodes + piece.nodes, 0) > LIMITS.nodes) return limitError('nodes');
  const cause = `${pieces.length} values are left over, with no operator to join them. The second starts here.`;
  return errorAt('leftover-values', cause, code, matcher.tokens[pieces[1].start].offset);
}

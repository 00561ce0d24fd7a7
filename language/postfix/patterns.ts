import type { Operator, SyntaxPart } from '../operator';
import { tokensOf } from './lexer';

/** A word or constant (as a token's key), or an operand. */
export type Item = string | { param: string };

/** One way for code to end in an operator. */
export interface Pattern {
  operator: Operator;
  items: Item[];
  /** The items that are words, not constants. */
  words: string[];
  /** For a repeating operator: how many tokens before the last one its row count stands. */
  countOffset?: number;
}

function textItems(text: string, words: string[]): string[] {
  // Odd words such as "[" or "{x}" start like JSON without being it.
  const odd = new Set(text.split(' ').filter((word) => /^[[{][^"]*$/.test(word)));
  let tokens;
  try {
    tokens = [...tokensOf(text, new Set())];
  } catch {
    tokens = [...tokensOf(text, odd)];
  }
  for (const { key, value } of tokens) if (value === undefined) words.push(key);
  return tokens.map(({ key }) => key);
}

function expand(
  operator: Operator,
  parts: SyntaxPart[],
  rows: number,
  row: number | '',
  words: string[],
): Item[] {
  return parts.flatMap((part, index): Item[] => {
    if (typeof part === 'string') {
      const touchesBefore = index > 0 && part[0] !== ' ';
      const touchesAfter = index < parts.length - 1 && !part.endsWith(' ');
      if (touchesBefore || touchesAfter) throw new Error('A placeholder is fused with a word.');
      return textItems(part, words);
    }
    if ('param' in part) {
      const isRepeated = operator.params.some(({ name, repeated }) => repeated && name === part.param);
      return [{ param: isRepeated ? part.param + row : part.param }];
    }
    if (part.slot === 'count') return [String(rows)];
    const { syntax, join, separator = '' } = operator.repeat!;
    return Array.from({ length: rows }, (_, done) => [
      ...(done ? textItems(separator, words) : []),
      ...expand(operator, syntax, rows, done + 1, words),
      ...(done ? textItems(join, words) : []),
    ]).flat();
  });
}

/** The pattern of an operator with that many rows, or nothing when its syntax is not made of whole words. */
export function patternOf(
  operator: Operator,
  rows: number = operator.repeat?.start ?? 0,
): Pattern | undefined {
  try {
    const words: string[] = [];
    const pattern: Pattern = { operator, items: expand(operator, operator.syntax, rows, '', words), words };
    const countAt = operator.syntax.findLastIndex((part) => typeof part !== 'string');
    const last = operator.syntax[countAt];
    if (typeof last === 'object' && 'slot' in last && last.slot === 'count') {
      pattern.countOffset = textItems(operator.syntax.slice(countAt + 1).join(''), []).length;
    }
    return pattern;
  } catch {
    return undefined;
  }
}

/** Whether code can be matched against the pattern from its last token backwards. */
export function isPostfix({ operator, items, words, countOffset }: Pattern): boolean {
  return typeof items.at(-1) === 'string' && words.length > 0 && (!operator.repeat || !!countOffset);
}

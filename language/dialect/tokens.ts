import { errorAt } from '../errors';
import { losesDigits, type Json } from '../json';
import { CURLY_QUOTE_ADVICE, CURLY_QUOTES, endOfString } from '../json-text';

/** Each sign is a token of its own, so that "<=" is two. */
export interface InfixToken {
  /** For a literal, its JSON. Empty at the end of the text. */
  key: string;
  offset: number;
  kind: 'word' | 'sign' | 'literal' | 'end';
  value?: Json;
}

const NEXT = /\s*(?:((?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?)|([\p{L}_$][\p{L}\p{M}\d_$]*)|(\S))/iuy;

function textAt(code: string, start: number): [text: string, end: number] {
  const end = endOfString(code, start);
  if (end < 0) throw errorAt('unclosed-string', 'this string is not closed.', code, start);
  const inner = code
    .slice(start + 1, end - 1)
    .replace(/\\.|"/g, (mark) => ({ "\\'": "'", '"': '\\"' })[mark] ?? mark);
  try {
    return [JSON.parse(`"${inner}"`), end];
  } catch {
    throw errorAt(
      'invalid-literal',
      'this string has a line break or a backslash that means nothing.',
      code,
      start,
    );
  }
}

export function infixTokensOf(code: string): InfixToken[] {
  const tokens: InfixToken[] = [];
  const addLiteral = (value: Json, offset: number): unknown =>
    tokens.push({ key: JSON.stringify(value), offset, kind: 'literal', value });
  NEXT.lastIndex = 0;
  for (let match = NEXT.exec(code); match; match = NEXT.exec(code)) {
    const [, number, word, sign] = match;
    const offset = NEXT.lastIndex - (number ?? word ?? sign).length;
    if (number !== undefined) {
      if (losesDigits(number))
        throw errorAt(
          'inexact-number',
          `the number ${number.slice(0, 40)} cannot be kept exactly.`,
          code,
          offset,
        );
      addLiteral(Number(number), offset);
    } else if (sign === '"' || sign === "'") {
      const [text, end] = textAt(code, offset);
      addLiteral(text, offset);
      NEXT.lastIndex = end;
    } else if (sign && CURLY_QUOTES.test(sign))
      throw errorAt('curly-quotes', CURLY_QUOTE_ADVICE, code, offset);
    else tokens.push({ key: word ?? sign, offset, kind: word ? 'word' : 'sign' });
  }
  tokens.push({ key: '', offset: code.length, kind: 'end' });
  return tokens;
}

import { errorAt, StrategyError } from '../errors';
import { losesDigits, preview, type Json } from '../json';
import { CURLY_QUOTE_ADVICE, CURLY_QUOTES, endOfString, parseJsonText } from '../json-text';
import { enforce } from '../limits';

export interface Token {
  /** The word, or a literal's canonical JSON. */
  key: string;
  offset: number;
  /** Undefined for a word. */
  value?: Json;
}

const NUMBER = /^-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?$/;
const KEYWORDS = new Map<string, Json>([
  ['true', true],
  ['false', false],
  ['null', null],
]);

function endOfQuoted(code: string, start: number): number {
  const end = endOfString(code, start);
  if (end >= 0) return end;
  const advice = CURLY_QUOTES.test(code.slice(start))
    ? `: ${CURLY_QUOTE_ADVICE}`
    : '. End it with a quote (").';
  throw errorAt('unclosed-string', `this string is not closed${advice}`, code, start);
}

function endOfBrackets(code: string, start: number): number {
  let depth = 0;
  for (let index = start; index < code.length; index++) {
    const character = code[index];
    if (character === '"') index = endOfQuoted(code, index) - 1;
    else if (character === '[' || character === '{') enforce('depth', ++depth);
    else if ((character === ']' || character === '}') && --depth === 0) return index + 1;
  }
  throw errorAt(
    'unclosed-literal',
    `this ${code[start] === '[' ? 'list' : 'object'} is not closed.`,
    code,
    start,
  );
}

function readLiteral(code: string, start: number, end: number): Json {
  const text = code.slice(start, end);
  try {
    const value = JSON.parse(text);
    return typeof value === 'string' ? value : parseJsonText(text);
  } catch (error) {
    let cause = `${preview(text, 40)} is not valid JSON.`;
    if (error instanceof StrategyError) cause = error.reason;
    else if (text[0] === '"' && /[\r\n]/.test(text)) {
      throw errorAt('unclosed-string', 'this string is not closed on its line.', code, start);
    } else if (text[0] !== '"' && CURLY_QUOTES.test(text)) cause = CURLY_QUOTE_ADVICE;
    throw errorAt('invalid-literal', cause, code, start);
  }
}

/** Splits code into words and JSON literals. A known word counts as a word, however it starts. */
export function* tokensOf(code: string, words: ReadonlySet<string>): Generator<Token> {
  const nextRun = /\S+/g;
  for (let run = nextRun.exec(code); run; run = nextRun.exec(code)) {
    const { 0: text, index: offset } = run;
    let value = KEYWORDS.get(text);
    if (NUMBER.test(text)) {
      if (losesDigits(text)) {
        throw errorAt(
          'inexact-number',
          `the number ${text.slice(0, 40)} cannot be kept exactly.`,
          code,
          offset,
        );
      }
      value = Number(text) || 0;
    } else if ('"[{'.includes(text[0]) && !words.has(text)) {
      const end = (nextRun.lastIndex =
        text[0] === '"' ? endOfQuoted(code, offset) : endOfBrackets(code, offset));
      value = readLiteral(code, offset, end);
      if (/\S/.test(code[end] ?? '')) {
        const cause = 'a space must follow the value that ends here. Is a quote missing before it?';
        throw errorAt('missing-space', cause, code, end);
      }
    }
    yield value === undefined ? { key: text, offset } : { key: JSON.stringify(value), offset, value };
  }
}

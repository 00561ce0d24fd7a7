import JSON5 from 'json5';
import { errorAt, StrategyError } from './errors';
import { losesDigits, preview, type Json } from './json';
import { limitError } from './limits';

// A workspace spends three JSON levels on each level of blocks, so a legal one stays below this.
const DOCUMENT_DEPTH = 2500;
const BARE_WORD = /[^\s{}[\]:,"'/]+/y;

export const CURLY_QUOTES = /[“”„‘’«»]/;
export const CURLY_QUOTE_ADVICE =
  'curly quotes, as word processors write them, do not count. Use straight quotes (").';

/** The offset after the closing quote of the string at `start`, or -1 when it never closes. */
export function endOfString(text: string, start: number): number {
  const quote = text[start];
  for (let index = start + 1; index < text.length; index++) {
    if (text[index] === '\\') index++;
    else if (text[index] === quote) return index + 1;
  }
  return -1;
}

/** Finds what a JSON parser would get wrong without a word: repeated keys and numbers it cannot hold. */
function audit(text: string, onRepeatedKey: (error: StrategyError) => void): void {
  const open: (Set<string> | undefined)[] = [];
  let wordStart = 0;
  let wordEnd = 0;
  let repeats = 0;
  for (let index = 0; index < text.length; index++) {
    const character = text[index];
    if (character <= ' ' || character === ',') continue;
    if (character === '{' || character === '[') {
      if (open.push(undefined) > DOCUMENT_DEPTH) throw limitError('depth');
    } else if (character === '}' || character === ']') open.pop();
    else if (character === '/') {
      const closing = text[index + 1] === '*' ? /\*\/|$/g : /[\r\n]|$/g;
      closing.lastIndex = index + 2;
      closing.test(text);
      index = closing.lastIndex - 1;
    } else if (character === ':') {
      const key = text.slice(wordStart, wordEnd).replace(/^["']|["']$/g, '');
      const keys = (open[open.length - 1] ??= new Set());
      if (keys.has(key) && repeats++ < 20) {
        onRepeatedKey(errorAt('repeated-key', `the key ${preview(key)} is given twice.`, text, wordStart));
      }
      keys.add(key);
    } else {
      wordStart = BARE_WORD.lastIndex = index;
      if (character === '"' || character === "'") wordEnd = endOfString(text, index);
      else if (BARE_WORD.test(text)) {
        wordEnd = BARE_WORD.lastIndex;
        const word = text.slice(index, wordEnd);
        if (/^[-+]?\.?\d/.test(word) && !/x/i.test(word) && losesDigits(word)) {
          throw errorAt(
            'inexact-number',
            `the number ${word.slice(0, 40)} cannot be kept exactly.`,
            text,
            index,
          );
        }
      } else continue;
      index = wordEnd - 1;
    }
  }
}

function parseLeniently(text: string): Json {
  try {
    return JSON5.parse(text);
  } catch (error) {
    const { message, lineNumber: line, columnNumber } = error as Error & Record<string, number>;
    const column = Math.max(1, columnNumber);
    const found = message
      .replace(/^JSON5: | at \d+:\d+$/g, '')
      .replace('invalid end of input', 'it ends too early');
    const cause = !text.trim() ? 'it is empty.' : CURLY_QUOTES.test(found) ? CURLY_QUOTE_ADVICE : `${found}.`;
    throw new StrategyError(
      'invalid-json',
      `Line ${line}, column ${column}: this is not valid JSON: ${cause}`,
      {
        line,
        column,
      },
    );
  }
}

function refuse(error: StrategyError): never {
  throw error;
}

/** Reads JSON or JSON5. A repeated key is an error unless the caller takes it in hand. */
export function parseJsonText(text: string, onRepeatedKey: (error: StrategyError) => void = refuse): Json {
  let value: Json;
  try {
    value = JSON.parse(text);
  } catch {
    value = parseLeniently(text);
  }
  audit(text, onRepeatedKey);
  return value;
}

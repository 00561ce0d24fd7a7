import JSON5 from 'json5';
import { errorAt, StrategyError } from './errors';
import { losesDigits, preview, type Json } from './json';
import { limitError } from './limits';

// A workspace spends three JSON levels on each level of blocks, so a legal one stays below this.
const DOCUMENT_DEPTH = 2500;
const BARE_WORD = /[^\s{}[\]:,"'/]+/y;

const BACKSLASH = 0x5c;
// A search of a short list beats building a set for each small object.
const LISTED_KEYS = 12;

export const CURLY_QUOTES = /[“”„‘’«»]/;
export const CURLY_QUOTE_ADVICE =
  'curly quotes, as word processors write them, do not count. Use straight quotes (").';

/** The offset after the closing quote of the string at `start`, or -1 when it never closes. */
export function endOfString(text: string, start: number): number {
  const quote = text.charCodeAt(start);
  for (let index = start + 1; index < text.length; index++) {
    const unit = text.charCodeAt(index);
    if (unit === BACKSLASH) index++;
    else if (unit === quote) return index + 1;
  }
  return -1;
}

/** Finds what a JSON parser would get wrong without a word: repeated keys and numbers it cannot hold. */
function audit(text: string, onRepeatedKey: (error: StrategyError) => void): void {
  // The keys of all open objects lie in one list, and each object knows where its own start.
  const keys: string[] = [];
  const starts: number[] = [];
  const largeObjects = new Map<number, Set<string>>();
  let keyCount = 0;
  const isRepeated = (key: string): boolean => {
    const start = starts[starts.length - 1];
    if (keyCount - start < LISTED_KEYS) {
      for (let index = start; index < keyCount; index++) if (keys[index] === key) return true;
      keys[keyCount++] = key;
      return false;
    }
    if (!largeObjects.has(starts.length))
      largeObjects.set(starts.length, new Set(keys.slice(start, keyCount)));
    const known = largeObjects.get(starts.length)!;
    const isKnown = known.has(key);
    known.add(key);
    return isKnown;
  };
  let wordStart = 0;
  let wordEnd = 0;
  let repeats = 0;
  for (let index = 0; index < text.length; index++) {
    const character = text[index];
    if (character <= ' ' || character === ',') continue;
    if (character === '{' || character === '[') {
      if (starts.push(keyCount) > DOCUMENT_DEPTH) throw limitError('depth');
    } else if (character === '}' || character === ']') {
      if (largeObjects.size) largeObjects.delete(starts.length);
      keyCount = starts.pop()!;
    } else if (character === '/') {
      const closing = text[index + 1] === '*' ? /\*\/|$/g : /[\r\n]|$/g;
      closing.lastIndex = index + 2;
      closing.test(text);
      index = closing.lastIndex - 1;
    } else if (character === ':') {
      const quoted = text[wordStart] === '"' || text[wordStart] === "'" ? 1 : 0;
      const key = text.slice(wordStart + quoted, wordEnd - quoted);
      if (isRepeated(key) && repeats++ < 20) {
        onRepeatedKey(errorAt('repeated-key', `the key ${preview(key)} is given twice.`, text, wordStart));
      }
    } else {
      BARE_WORD.lastIndex = index;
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
      wordStart = index;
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
    let cause = `${found}.`;
    if (!text.trim()) cause = 'it is empty.';
    else if (CURLY_QUOTES.test(found)) cause = CURLY_QUOTE_ADVICE;
    const reason = `this is not valid JSON: ${cause}`;
    throw new StrategyError('invalid-json', `Line ${line}, column ${column}: ${reason}`, {
      line,
      column,
      reason,
    });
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

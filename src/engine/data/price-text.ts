import { decodeText } from '../../../language/decode-text';
import { StrategyError } from '../../../language/errors';
import { enforce } from '../../../language/limits';
import { plainName, roleNamed } from './column-names';
import { tableOfJson } from './json-tables';
import { packingOf } from './packing';

// A file at the row limit can be longer than any one string may be.
const CHUNK_BYTES = 64 * 1024 * 1024;
// Titles and headers do not count as rows.
const SPARE_LINES = 200;

const LEGACY_ENCODINGS = ['gb18030', 'big5', 'shift_jis', 'euc-kr', 'windows-1251', 'koi8-r', 'ibm866'];

function isUtf8(bytes: Uint8Array): boolean {
  try {
    new TextDecoder('utf-8', { fatal: true }).decode(bytes, { stream: true });
    return true;
  } catch {
    return false;
  }
}

/** The encoding in which the file's first lines hold the most headers that we know. */
function legacyEncodingOf(source: Uint8Array): string | undefined {
  const head = source.subarray(0, 4000);
  if (isUtf8(head)) return undefined;
  const scores = LEGACY_ENCODINGS.map((encoding) => {
    const cells = new TextDecoder(encoding).decode(head).split(/[,;|\s]+/);
    return cells.map(plainName).filter((name) => /[^a-z]/.test(name) && roleNamed(name)).length;
  });
  const best = Math.max(...scores);
  return best > 0 ? LEGACY_ENCODINGS[scores.indexOf(best)] : undefined;
}

function decodeInChunks(source: string | Uint8Array): string[] {
  if (typeof source !== 'string' && packingOf(source))
    throw new StrategyError(
      'not-text',
      'This file is packed, or a workbook. Pass it through `unpack` first.',
    );
  if (typeof source === 'string' || source.subarray(0, 100).includes(0)) return [decodeText(source).text];
  const encoding = legacyEncodingOf(source);
  const chunks: string[] = [];
  for (let start = 0; start < source.length || !chunks.length;) {
    const end = source.indexOf(10, start + CHUNK_BYTES) + 1 || source.length;
    const bytes = source.subarray(start, end);
    chunks.push(encoding ? new TextDecoder(encoding).decode(bytes) : decodeText(bytes).text);
    start = end;
  }
  return chunks;
}

/** A spreadsheet that did not split the columns saves each line as one quoted cell. */
function unwrapped(text: string): string {
  const wholeLine = /^"((?:[^"\r\n]|"")*[,;\t](?:[^"\r\n]|"")*)"[,;]*$/gm;
  const sample = text
    .slice(0, 5000)
    .split(/\r\n|\r|\n/)
    .filter(Boolean)
    .slice(0, 3);
  return sample.length > 1 && sample.every((line) => line.match(wholeLine))
    ? text.replace(wholeLine, (_, line: string) => line.replaceAll('""', '"'))
    : text;
}

export interface PriceText {
  /** Delimited text, in chunks of whole lines. */
  chunks: string[];
  /** The most rows that it can hold. */
  lines: number;
  /** The zone that the file names outside its rows. */
  zone?: string;
}

export function priceText(source: string | Uint8Array): PriceText {
  const decoded = decodeInChunks(source);
  const json = /^\s*(\{|\[\s*[[{])/.test(decoded[0].slice(0, 100))
    ? tableOfJson(decoded.join(''))
    : undefined;
  const chunks = json ? [json.text] : decoded.map(unwrapped);
  let lines = 1;
  let filled = 0;
  for (const chunk of chunks) {
    const ending = chunk.includes('\n') ? '\n' : '\r';
    for (let last = -1, at = chunk.indexOf(ending); at >= 0; last = at, at = chunk.indexOf(ending, at + 1)) {
      lines++;
      if (at - last > 2) filled++;
    }
    enforce('priceRows', filled - SPARE_LINES);
  }
  return { chunks, lines, zone: json?.zone };
}

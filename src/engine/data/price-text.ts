import { decodeText } from '../../../language/decode-text';
import { StrategyError } from '../../../language/errors';
import { isRecord, preview } from '../../../language/json';
import { parseJsonText } from '../../../language/json-text';
import { enforce } from '../../../language/limits';

// A file at the row limit can be longer than any one string may be.
const CHUNK_BYTES = 64 * 1024 * 1024;
// Titles and headers do not count as rows.
const SPARE_LINES = 200;

function decodeInChunks(source: string | Uint8Array): string[] {
  if (typeof source === 'string' || source.subarray(0, 100).includes(0)) return [decodeText(source).text];
  const chunks: string[] = [];
  for (let start = 0; start < source.length || !chunks.length;) {
    const end = source.indexOf(10, start + CHUNK_BYTES) + 1 || source.length;
    chunks.push(decodeText(source.subarray(start, end)).text);
    start = end;
  }
  return chunks;
}

/** Alpha Vantage's object keyed by date, or a list of rows, as tab-separated text. */
function tableOfJson(text: string): string {
  const data = parseJsonText(text);
  const holdsRows = (value: unknown): boolean =>
    typeof value === 'object' && !!value && typeof Object.values(value)[0] === 'object';
  const table = Array.isArray(data) ? data : Object.values(data as object).find(holdsRows);
  if (!table || !holdsRows(table))
    throw new StrategyError('no-prices', `This JSON holds no prices: ${preview(data, 200)}`);
  const rows = Object.entries(table).map(([date, row]) =>
    Array.isArray(table) ? row : { date, ...(row as object) },
  ) as Record<string, unknown>[];
  const keys = Object.keys(rows[0] ?? {});
  return [...(isRecord(rows[0]) ? [keys] : []), ...rows.map((row) => keys.map((key) => row?.[key]))]
    .map((cells) => cells.join('\t'))
    .join('\n');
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

/** A price file as delimited text in chunks of whole lines, and the most rows that it can hold. */
export function priceText(source: string | Uint8Array): { chunks: string[]; lines: number } {
  let chunks = decodeInChunks(source);
  if (/^\s*(\{|\[\s*[[{])/.test(chunks[0].slice(0, 100))) chunks = [tableOfJson(chunks.join(''))];
  chunks = chunks.map(unwrapped);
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
  return { chunks, lines };
}

// Loaded on first use, with the libraries for zip and xlsx.
import { strFromU8, strToU8, unzipSync, zipSync, type Unzipped } from 'fflate';
import readExcelFile from 'read-excel-file/universal';
import { messageOf, StrategyError } from '../../../language/errors';
import { LIMITS } from '../../../language/limits';
import { packingOf, type UnpackedFile } from './packing';

/** Counts unpacked bytes, and refuses too many. */
type Spend = (bytes: number) => void;

const DEEPEST = 2;
const NO_PRICES = /(^|\/)(\.|__MACOSX\/|(readme|licen[cs]e)\b)|\/$|\.(md|pdf|html?|png|jpe?g|checksum)$/i;
const FEWEST_SHEET_ROWS = 2;

async function gunzip(bytes: Uint8Array, spend: Spend): Promise<Uint8Array> {
  const stream = new Blob([bytes as BlobPart]).stream().pipeThrough(new DecompressionStream('gzip'));
  const reader = stream.getReader();
  const parts: BlobPart[] = [];
  for (let part = await reader.read(); !part.done; part = await reader.read()) {
    spend(part.value.length);
    parts.push(part.value);
  }
  return new Uint8Array(await new Blob(parts).arrayBuffer());
}

/** No entry unpacks to more than the size that it declares, so those sizes are counted first. */
function unzip(bytes: Uint8Array, spend: Spend): Unzipped {
  const count = ({ originalSize }: { originalSize: number }): boolean => {
    spend(originalSize);
    return false;
  };
  unzipSync(bytes, { filter: count });
  return unzipSync(bytes);
}

function cellText(cell: unknown): string {
  if (!(cell instanceof Date)) return String(cell ?? '').replace(/[\t\r\n]/g, ' ');
  // A sheet keeps times as fractions of a day, a little off the second. One without a date lies in 1899.
  const text = new Date(Math.round(cell.getTime() / 1000) * 1000).toISOString().slice(0, 19);
  return text.startsWith('1899') ? text.slice(11) : text.replace('T00:00:00', '');
}

function columnLetters(column: number): string {
  const letter = String.fromCharCode(65 + (column % 26));
  return column < 26 ? letter : columnLetters(Math.floor(column / 26) - 1) + letter;
}

/** The format lets a writer leave out the addresses of cells, which the library needs. */
function withAddresses(sheet: Unzipped[string]): Unzipped[string] {
  if (/<(\w+:)?c [^>]*\br=/.test(strFromU8(sheet.subarray(0, 20_000)))) return sheet;
  let row = 0;
  let column = 0;
  const text = strFromU8(sheet).replace(
    /<(?:\w+:)?(row|c)(?=[\s/>])([^>]*)/g,
    (tag, name: string, rest: string) => {
      const opening = tag.slice(0, tag.length - rest.length);
      if (name === 'c') return `${opening} r="${columnLetters(column++)}${row}"${rest}`;
      const [, stated] = /\br="(\d+)"/.exec(rest) ?? [];
      row = stated ? Number(stated) : row + 1;
      column = 0;
      return stated ? tag : `${opening} r="${row}"${rest}`;
    },
  );
  return strToU8(text);
}

async function sheetsOf(entries: Unzipped): Promise<UnpackedFile[]> {
  for (const path of Object.keys(entries))
    if (/^xl\/worksheets\/[^/]+\.xml$/.test(path)) entries[path] = withAddresses(entries[path]);
  // Given packed entries, the library would unpack them again, without a limit and in workers of its own.
  const sheets = await readExcelFile(zipSync(entries, { level: 0 }).buffer);
  return sheets
    .filter(({ data }) => data.length >= FEWEST_SHEET_ROWS && data.some((row) => row.length > 1))
    .map(({ sheet, data }) => ({
      name: sheet,
      content: data.map((row) => row.map(cellText).join('\t')).join('\n'),
    }));
}

export async function unpackAll(packed: UnpackedFile): Promise<UnpackedFile[]> {
  let size = 0;
  const spend: Spend = (bytes) => {
    size += bytes;
    if (size > LIMITS.dataBytes)
      throw new StrategyError('limit', 'Unpacked, the file is past the limit of 1 GB.');
  };
  const open = async ({ name, content }: UnpackedFile, depth: number): Promise<UnpackedFile[]> => {
    if (typeof content === 'string' || !packingOf(content) || depth > DEEPEST) return [{ name, content }];
    if (packingOf(content) === 'gzip')
      return open({ name, content: await gunzip(content, spend) }, depth + 1);
    const entries = unzip(content, spend);
    if (entries['xl/workbook.xml']) {
      const sheets = await sheetsOf(entries);
      return sheets.length === 1 ? [{ ...sheets[0], name }] : sheets;
    }
    const files: UnpackedFile[] = [];
    for (const path of Object.keys(entries).filter((entry) => !NO_PRICES.test(entry)))
      files.push(...(await open({ name: path.replace(/.*\//, ''), content: entries[path] }, depth + 1)));
    return files;
  };
  const files = await open(packed, 0).catch((error) => {
    if (error instanceof StrategyError) throw error;
    throw new StrategyError(
      'not-text',
      `The file cannot be unpacked; it may be damaged or cut short (${messageOf(error) || 'it ends too early'}).`,
    );
  });
  if (!files.length) throw new StrategyError('no-prices', 'The archive or workbook holds no data.');
  return files;
}

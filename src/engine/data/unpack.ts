import { StrategyError } from '../../../language/errors';
import { listOfNames } from '../market';
import { packingOf, symbolOfFileName, type UnpackedFile } from './packing';

/** What a gzip file, a zip archive or an xlsx workbook holds, up to 1 GB in all. Any other file is given back as it is. */
export async function unpack(content: string | Uint8Array, name: string = ''): Promise<UnpackedFile[]> {
  if (typeof content === 'string' || !packingOf(content)) return [{ name, content }];
  const { unpackAll } = await import(/* webpackChunkName: "archives" */ './archives');
  return unpackAll({ name, content });
}

/** The one of several unpacked files that holds a symbol's prices. */
export function fileOfSymbol(files: UnpackedFile[], symbol: string): UnpackedFile {
  const named = files.filter(({ name }) => symbolOfFileName(name) === symbol.toUpperCase());
  if (files.length === 1 || named.length === 1) return named[0] ?? files[0];
  const names = listOfNames(files.map(({ name }) => name));
  throw new StrategyError(
    'several-symbols',
    `It holds several files or sheets: ${names}. Load it under the name of one, or load all of them.`,
  );
}

import type { StrategyDocument } from '../../../generators/read-document';
import { messageOf } from '../../../language/errors';
import type { DataFile } from '../../backend/data-file';
import type { Context } from '../context';
import { baseName, bytesOf } from '../ui/files';
import type { Autosave } from './autosave';

export type AddData = (files: File[], kind: DataFile['kind']) => Promise<void>;

/** Tells prices and feeds from strategies by how they begin. */
export async function dataKindOf(file: File): Promise<DataFile['kind'] | undefined> {
  // Without its zero bytes, UTF-16 reads well enough for this.
  const head = (await file.slice(0, 4000).text()).replaceAll('\0', '').replace(/^[\ufeff\ufffd\s]+/, '');
  if (
    /^(?=<)[^]*<(rss|feed|rdf:RDF)\b/i.test(head) ||
    /^\[\s*\{[^]*"(title|headline)"|^\{[^]*"(items|articles|feed)"\s*:\s*\[/.test(head)
  )
    return 'feed';
  const isJsonPrices =
    /^\[\s*\[\s*"?\d|^[[{][^]*"(candles|close|\d\. close|c)"\s*:/i.test(head) &&
    !/"(format|blocks|token)"/.test(head);
  if (isJsonPrices) return 'prices';
  const isTable = !/^[{</]/.test(head) && (head.match(/^.*\d.*[,;\t|].*\d.*$/gm)?.length ?? 0) > 2;
  return isTable || /\.([ct]sv|gz|zip|xlsx)$/i.test(file.name) ? 'prices' : undefined;
}

/** Returns what opens picked files, and opens those that are dropped on the editor. Each strategy opens as a new one. */
export function addFileOpening(
  context: Context,
  autosave: Autosave,
  addData: AddData | undefined,
): (files: File[]) => void {
  const { model, root, notices, t } = context;
  const readStrategy = async (file: File): Promise<StrategyDocument> =>
    model.read(await bytesOf(file, 'strategyBytes'));
  const kindOf = async (file: File, isForData: boolean): Promise<DataFile['kind'] | undefined> => {
    const kind = await dataKindOf(file);
    if (isForData) return kind ?? (/\.(json|xml)$/i.test(file.name) ? 'feed' : 'prices');
    // Lines of code that hold lists can look like rows of prices.
    const isCode = kind === 'prices' && file.size < 1e6 && (await readStrategy(file).catch(() => false));
    return isCode ? undefined : kind;
  };
  const openStrategy = async (file: File): Promise<void> => {
    const document = await readStrategy(file);
    autosave.openCopy(document, baseName(file));
    autosave.keep();
    for (const { message } of document.warnings)
      notices.show(`${file.name}: ${message}`, { tone: 'warning' });
    notices.show(t('Opened “{name}”.', { name: model.name }));
  };
  const open = (files: File[], isForData: boolean = false): unknown =>
    notices.attempt(async () => {
      const failures: string[] = [];
      const kinds = await Promise.all(files.map((file) => addData && kindOf(file, isForData)));
      for (const kind of new Set(kinds)) {
        const group = files.filter((_, index) => kinds[index] === kind);
        if (kind) await addData!(group, kind).catch((error) => failures.push(messageOf(error)));
        for (const file of kind ? [] : group)
          await openStrategy(file).catch((error) => failures.push(`${file.name}: ${messageOf(error)}`));
      }
      if (failures.length)
        throw new Error(`${t('Not opened, and nothing was changed.')} ${failures.join(' ')}`);
    });

  const hasFiles = ({ dataTransfer }: DragEvent): boolean => !!dataTransfer?.types.includes('Files');
  for (const type of ['dragover', 'dragleave', 'drop'] as const) {
    root.addEventListener(type, (event) => {
      if (!hasFiles(event)) return;
      event.preventDefault();
      root.classList.toggle('sb-drop-target', type === 'dragover');
      if (type === 'drop')
        open([...event.dataTransfer!.files], !!(event.target as Element).closest('.sb-data'));
    });
  }
  return open;
}

import type { DataFile } from '../../backend/data-file';
import type { EngineContext } from './engine-context';

/** Shows how files would be read, and loads them. The dialogs are fetched on first use. */
export async function addDataFiles(
  context: EngineContext,
  files: File[],
  kind: DataFile['kind'],
): Promise<void> {
  const { openDataDialog } = await import(/* webpackChunkName: "data" */ './data-dialog');
  return openDataDialog(context, files, kind);
}

import * as Blockly from 'blockly/core';
import { refuseGap } from '../../generators/workspace-to-entries';
import { asDiagnostic } from '../../language/check';
import { StrategyError } from '../../language/errors';
import { treesOf } from '../../language/strategy';
import { abortable, runsOnEngine, type Backend } from '../backend/backend';
import { createEngineBackend } from '../backend/engine-backend';
import { assertBlockly } from '../pack/compatibility';
import { codeOfAll } from './canvas/analysis';
import { catalogOf, type Catalog } from './canvas/catalog';
import { mount, type Mounted } from './mount';
import type { Editor, EditorChange, EditorOptions } from './options';
import { Shelf } from './saving/shelf';
import { startingTheme } from './theme';
import { Emitter, onAbort } from './ui/events';
import { loadWithRetry } from './ui/loading';
import { createShell } from './ui/shell';

/** Emits when the trees, the code or the problems differ from the last time; moving a block is no change. */
function reportChanges({ model, problems }: Mounted, changes: Emitter<EditorChange>): void {
  let last = '';
  problems.changed.on(() => {
    if (!changes.isHeard) return void (last = '');
    const change = {
      trees: treesOf(model.analysis.entries),
      code: codeOfAll(model.analysis),
      problems: problems.list.map(asDiagnostic),
    };
    const text = JSON.stringify(change);
    if (text === last) return;
    last = text;
    // The listeners' copy is theirs to change.
    changes.emit(JSON.parse(text));
  });
}

/** Builds the whole editor inside an element, which must have a height. */
export function createEditor(element: Element, options: EditorOptions = {}): Editor {
  return createEditorWith(
    options.metadata === undefined ? undefined : catalogOf(options.metadata, options),
    element,
    options,
  );
}

/** For a caller that has read the metadata already. Without a catalog, the backend is asked for it. */
export function createEditorWith(
  given: Catalog | undefined,
  element: Element,
  options: EditorOptions,
): Editor {
  assertBlockly(Blockly.VERSION);
  if (typeof element?.append !== 'function')
    throw new StrategyError('invalid-option', 'createEditor needs an element to build the editor in.');
  const lifetime = new AbortController();
  const { signal } = lifetime;
  const shell = createShell(element, options.wording, signal);
  const shelf =
    options.storage === null
      ? undefined
      : new Shelf(() => options.storage ?? localStorage, options.storageKey ?? 'strategy-blocks');
  const changes = new Emitter<EditorChange>();
  let mounted: Mounted | undefined;
  let engine: Backend | undefined;
  shell.root.dataset.theme = startingTheme(options, shelf);
  if (options.onChange) changes.on(options.onChange);

  const ownEngine = (): Backend => {
    const created = createEngineBackend();
    onAbort(signal, created.dispose);
    return created;
  };
  const start = (catalog: Catalog): void => {
    const backend =
      options.backend === undefined && runsOnEngine(catalog.metadata)
        ? (engine ??= ownEngine())
        : options.backend;
    mounted = mount(shell, options, catalog, backend ?? undefined, shelf);
    reportChanges(mounted, changes);
  };
  const use = (): Mounted => {
    if (mounted && !signal.aborted) return mounted;
    throw new StrategyError(
      'not-ready',
      signal.aborted
        ? 'This editor was disposed of.'
        : 'The editor has no operators yet. Await "ready" first.',
    );
  };

  let ready = Promise.resolve();
  if (!given) {
    const source = options.backend ?? (engine = ownEngine());
    const load = async (): Promise<void> => {
      const metadata = await abortable(source.metadata({ signal }), signal);
      signal.throwIfAborted();
      start(catalogOf(metadata, options));
    };
    // React's StrictMode disposes of an editor while its caller is still waiting, which is no failure.
    ready = loadWithRetry(shell, () =>
      load().catch((error) => (signal.aborted ? undefined : Promise.reject(error))),
    );
  } else {
    try {
      start(given);
    } catch (error) {
      lifetime.abort();
      throw error;
    }
  }

  return {
    ready,
    getStrategy() {
      const { entries, gaps } = use().model.analyseNow();
      refuseGap(gaps.find(({ unreadable }) => unreadable));
      return treesOf(entries);
    },
    setStrategy(source) {
      if (!signal.aborted) use().autosave.openCopyOver(use().model.read(source));
    },
    save: () => use().model.toFile(),
    setMetadata(metadata) {
      if (signal.aborted) return [];
      use().model.setCatalog(catalogOf(metadata, options));
      return use().model.catalog.diagnostics;
    },
    onChange: (listener) => changes.on(listener),
    dispose(): void {
      if (!signal.aborted) mounted?.autosave.save();
      lifetime.abort(new StrategyError('disposed', 'This editor was disposed of.'));
    },
  };
}

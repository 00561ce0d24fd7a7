import * as Blockly from 'blockly/core';
import { readLiveBlock, stateOfOurBlocks } from '../../generators/live-workspace';
import { readDocument, type Source } from '../../generators/read-document';
import { savedFile, type SavedFile } from '../../generators/saved-file';
import { readWorkspace, refuseGap } from '../../generators/workspace-to-entries';
import type { Diagnostic } from '../../language/errors';
import { languageOf, type Language } from '../../language/language';
import { treesOf, type Strategy } from '../../language/strategy';
import type { Tree } from '../../language/tree';
import type { Toolbox } from '../../toolbox/toolbox';
import { sourceOfDefinitions } from './block-source';
import { assertBlockly, assertPack } from './compatibility';
import { createInstallation, type InstallOptions } from './installation';
import type { Pack } from './pack';
import { showDocument } from './show-document';

export interface Kit {
  /** For `Blockly.inject`. To join your own toolbox, add its `contents` to yours. */
  readonly toolbox: Toolbox;
  /** Emits postfix, one line for each expression. It throws rather than emit incomplete code. */
  readonly generator: Blockly.CodeGenerator;
  /** For the functions of `strategy-blocks/language`. */
  readonly language: Language;
  /** Shows a source as blocks: all or nothing, as one undo step. Returns remarks on the file, such as its encoding. */
  load(workspace: Blockly.Workspace, source: Source): { warnings: Diagnostic[] };
  /** The workspace as a saved file, with the user's own blocks, and the name and settings that it was loaded with. */
  save(workspace: Blockly.Workspace, name?: string): SavedFile;
  /** The tree of a block, or of what a rule holds. Null where that is empty or disabled. */
  toTree(block: Blockly.Block): Tree | null;
  toStrategy(workspace: Blockly.Workspace): Strategy;
  /** Unregisters what no other kit uses. */
  dispose(): void;
}

function isElement(source: unknown): source is Element {
  return typeof (source as Element | null)?.getAttribute === 'function';
}

/** Registers a pack's blocks with Blockly. */
export function install(pack: Pack, options: InstallOptions = {}): Kit {
  assertBlockly(Blockly.VERSION);
  assertPack(pack);
  const language = languageOf(pack.operators, pack.rules, options);
  const installation = createInstallation(
    { id: pack.id, language, blocks: sourceOfDefinitions(pack.blocks) },
    options,
  );
  const { generator, scopeOf, dispose } = installation;
  const loadedFrom = new WeakMap<Blockly.Workspace, { name?: string; settings?: object }>();
  return {
    // Blockly writes to the toolbox that it is given.
    toolbox: JSON.parse(JSON.stringify(pack.toolbox)),
    generator: generator as unknown as Blockly.CodeGenerator,
    language,
    load(workspace: Blockly.Workspace, source: Source): { warnings: Diagnostic[] } {
      const document = readDocument(
        isElement(source) ? Blockly.utils.xml.domToText(source) : source,
        language,
      );
      showDocument(installation, workspace, document);
      loadedFrom.set(workspace, { name: document.name, settings: document.settings });
      return { warnings: document.warnings };
    },
    save(workspace: Blockly.Workspace, name?: string): SavedFile {
      const loaded = loadedFrom.get(workspace);
      const state = Blockly.serialization.workspaces.save(workspace);
      return savedFile(name ?? loaded?.name ?? '', state, scopeOf(workspace).userOperators, loaded?.settings);
    },
    toTree: (block) => readLiveBlock(block).tree ?? null,
    toStrategy(workspace: Blockly.Workspace): Strategy {
      const { entries, gaps } = readWorkspace(stateOfOurBlocks(workspace), scopeOf(workspace).language);
      // Leaving out a rule because its number has a typo would go unnoticed.
      refuseGap(gaps.find(({ unreadable }) => unreadable));
      return treesOf(entries);
    },
    dispose,
  };
}

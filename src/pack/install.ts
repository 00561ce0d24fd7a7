import * as Blockly from 'blockly/core';
import { disposeOfOrphanedFlyouts } from '../../blocks/blockly-internals';
import { readLiveBlock, stateOfOurBlocks } from '../../generators/live-workspace';
import type { Emit } from '../../generators/postfix-generator';
import { readDocument, type Source } from '../../generators/read-document';
import { savedFile, type SavedFile } from '../../generators/saved-file';
import { readWorkspace, refuseGap } from '../../generators/workspace-to-entries';
import { asDiagnostic } from '../../language/check';
import { StrategyError, type Diagnostic } from '../../language/errors';
import { languageOf, type Language } from '../../language/language';
import { treesOf, type Strategy, type StrategyOf } from '../../language/strategy';
import type { Tree } from '../../language/tree';
import type { Toolbox } from '../../toolbox/toolbox';
import { attach, blockOfFinding, findingsIn, type AttachOptions } from './attach';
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
  /** The code of each filled rule by its name, with loose expressions under `expressions`. It throws if any is incomplete. */
  toCode(workspace: Blockly.Workspace): StrategyOf<string>;
  /** What the checker finds, each with the id of the block that it is about. */
  check(workspace: Blockly.Workspace): (Diagnostic & { blockId?: string })[];
  /** Adds the required rules and shows the checker's warnings, now and after each edit. Returns the way to stop. */
  attach(workspace: Blockly.Workspace, options?: AttachOptions): () => void;
  /** Lets a generator of your own emit the pack's blocks: `emit` wraps their postfix in your language. Returns the way to stop. */
  addToGenerator(generator: Blockly.CodeGenerator, emit: Emit): () => void;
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
  const { generator, scopeOf } = installation;
  const attachments = new Set<() => void>();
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
    toCode: (workspace) => generator.workspaceToStrategy(workspace),
    check: (workspace) =>
      findingsIn(installation, workspace).map((finding) => ({
        ...asDiagnostic(finding),
        blockId: blockOfFinding(workspace, finding)?.id,
      })),
    attach(workspace: Blockly.Workspace, attachOptions: AttachOptions = {}): () => void {
      const stop = attach(installation, workspace, attachOptions);
      const detach = (): void => {
        attachments.delete(detach);
        stop();
      };
      attachments.add(detach);
      return detach;
    },
    addToGenerator(hostGenerator: Blockly.CodeGenerator, emit: Emit): () => void {
      if (typeof emit !== 'function')
        throw new StrategyError(
          'invalid-option',
          'addToGenerator needs a function that wraps postfix in your own code.',
        );
      return generator.joinHostGenerator(hostGenerator, emit);
    },
    dispose(): void {
      for (const detach of attachments) detach();
      installation.dispose();
      disposeOfOrphanedFlyouts();
    },
  };
}

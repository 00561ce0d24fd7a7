import * as Blockly from 'blockly/core';
import { topBlocksOf, withTopBlocks, type BlockState, type WorkspaceState } from '../blocks/block-state';
import { ReplaceEvent } from '../blocks/replace-event';
import { asOneUndoStep, withoutEvents } from '../blocks/undo-step';
import { messageOf, StrategyError } from '../language/errors';
import { creationEvents, deletionEvents } from './load-events';
import { hostXml } from './read-xml';
import type { UserOperators } from './saved-file';

/** A workspace's blocks, and the switch to the block definitions that they need. */
export interface Contents {
  state: WorkspaceState;
  definitions: Definitions;
}

/** The block definitions that a workspace uses: a pack's, and the user's own. */
export interface Definitions {
  packId: string;
  userOperators: UserOperators;
  activate(): void;
}

export interface Replacement extends Contents {
  /** Moves the new blocks, before anyone hears where they are. */
  arrange?(): void;
  /** Gives the definitions in use at the time of the call. */
  currentDefinitions(): Definitions;
  /** Skips the events that tell of each block, where nothing listens for them. */
  isQuiet?: boolean;
}

function load(workspace: Blockly.Workspace, { state, definitions }: Contents): void {
  const group = Blockly.Events.getGroup();
  const recordsUndo = Blockly.Events.getRecordUndo();
  try {
    definitions.activate();
    withoutEvents(() => Blockly.serialization.workspaces.load(state, workspace));
  } catch (error) {
    // Blockly leaves these as they were when it threw.
    Blockly.utils.dom.stopTextWidthCache();
    if (workspace.rendered) (workspace as Blockly.WorkspaceSvg).setResizesEnabled(true);
    throw error;
  } finally {
    Blockly.Events.setGroup(group);
    Blockly.Events.setRecordUndo(recordsUndo);
  }
}

/** Lets Blockly convert the host's blocks that came as XML. */
export function withHostBlocksConverted(state: WorkspaceState): WorkspaceState {
  const convert = (block: BlockState): BlockState => {
    const xml = hostXml.get(block);
    if (!xml || !Blockly.Blocks[block.type]) return block;
    const scratch = new Blockly.Workspace();
    try {
      const converted = withoutEvents(() =>
        Blockly.Xml.domToBlock(Blockly.utils.xml.textToDom(xml), scratch),
      );
      return { ...Blockly.serialization.blocks.save(converted)!, x: block.x, y: block.y };
    } catch {
      return block;
    } finally {
      withoutEvents(() => scratch.dispose());
    }
  };
  return withTopBlocks(state, topBlocksOf(state).map(convert));
}

/** Replaces everything in the workspace as one undo step. After a failure it holds what it held, and undo works as before. */
export function replaceWorkspace(workspace: Blockly.Workspace, replacement: Replacement): void {
  const { currentDefinitions, isQuiet, arrange } = replacement;
  if (workspace.rendered) (workspace as Blockly.WorkspaceSvg).hideChaff();
  const before = snapshot(workspace, currentDefinitions);
  const isAnnounced = !isQuiet && Blockly.Events.isEnabled();
  asOneUndoStep(() => {
    const deletions = isAnnounced ? deletionEvents(workspace) : [];
    try {
      load(workspace, replacement);
    } catch (error) {
      load(workspace, before);
      throw new StrategyError(
        'load-failed',
        `The blocks could not be loaded, and nothing was changed: ${messageOf(error)}`,
      );
    }
    if (arrange) withoutEvents(arrange);

    const events = [
      ...deletions,
      new ReplaceEvent(workspace, replacement.definitions, swapper(workspace, before, replacement)),
      ...(isAnnounced ? creationEvents(workspace) : []),
      new Blockly.Events.FinishedLoading(workspace),
    ];
    for (const event of events) Blockly.Events.fire(event);
  });
}

/** Undo and redo both swap the workspace with what it held before. Block ids survive, so older events still apply. */
function swapper(
  workspace: Blockly.Workspace,
  before: Contents,
  { currentDefinitions, isQuiet }: Replacement,
): () => void {
  let other = before;
  return () => {
    const current = snapshot(workspace, currentDefinitions);
    replaceWorkspace(workspace, { ...other, currentDefinitions, isQuiet });
    other = current;
  };
}

function snapshot(workspace: Blockly.Workspace, currentDefinitions: () => Definitions): Contents {
  return { state: Blockly.serialization.workspaces.save(workspace), definitions: currentDefinitions() };
}

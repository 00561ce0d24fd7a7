import * as Blockly from 'blockly/core';
import { topBlocksOf, withTopBlocks, type BlockState, type WorkspaceState } from '../blocks/block-state';
import { withoutEvents } from '../blocks/undo-step';
import { messageOf, StrategyError } from '../language/errors';
import { hostXml } from './read-xml';

/** A workspace's blocks, and the switch to the block definitions that they need. */
export interface Contents {
  state: WorkspaceState;
  activate(): void;
}

export const REPLACE_EVENT = 'strategy_blocks_replace';

function load(workspace: Blockly.Workspace, { state, activate }: Contents): void {
  const group = Blockly.Events.getGroup();
  const recordsUndo = Blockly.Events.getRecordUndo();
  try {
    activate();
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

/** Undo and redo both swap the workspace with what it held before. Block ids survive, so older events still apply. */
class ReplaceEvent extends Blockly.Events.Abstract {
  override type: string = REPLACE_EVENT;
  override isBlank: boolean = false;

  constructor(
    workspace: Blockly.Workspace,
    private other: Contents,
    private readonly snapshot: () => Contents,
  ) {
    super();
    this.workspaceId = workspace.id;
  }

  override run(): void {
    const workspace = this.getEventWorkspace_();
    const current = this.snapshot();
    load(workspace, this.other);
    this.other = current;
    Blockly.Events.fire(new ReplaceEvent(workspace, current, this.snapshot));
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

/**
 * Replaces everything in the workspace as one undo step. After a failure it holds what it held, and undo works as before.
 * `currentActivator` gives the switch back to the definitions that are in use when it is called.
 */
export function replaceWorkspace(
  workspace: Blockly.Workspace,
  contents: Contents,
  currentActivator: () => () => void,
): void {
  const snapshot = (): Contents => ({
    state: Blockly.serialization.workspaces.save(workspace),
    activate: currentActivator(),
  });
  if (workspace.rendered) (workspace as Blockly.WorkspaceSvg).hideChaff();
  const before = snapshot();
  try {
    load(workspace, contents);
  } catch (error) {
    load(workspace, before);
    throw new StrategyError(
      'load-failed',
      `The blocks could not be loaded, and nothing was changed: ${messageOf(error)}`,
    );
  }
  Blockly.Events.fire(new ReplaceEvent(workspace, before, snapshot));
  Blockly.Events.fire(new Blockly.Events.FinishedLoading(workspace));
}

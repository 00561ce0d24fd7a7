import * as Blockly from 'blockly/core';
import { topBlocksOf, withTopBlocks, type WorkspaceState } from '../../blocks/block-state';
import { heightOf } from '../../blocks/blockly-internals';
import { isOurType } from '../../blocks/names';
import {
  blockOfEntry,
  inRuleOrder,
  LEAST_HEIGHT,
  MARGIN,
  missingRuleBlocks,
  withBlocksBelow,
} from '../../generators/entries-to-workspace';
import type { StrategyDocument } from '../../generators/read-document';
import { withHostBlocksConverted } from '../../generators/replace-workspace';
import type { Installation } from './installation';

/** Closes up a column of blocks that was laid out on estimated heights. */
function restack(workspace: Blockly.WorkspaceSvg): void {
  const blocks = workspace.getTopBlocks(true).filter(({ type }) => isOurType(type));
  let y = blocks[0]?.getRelativeToSurfaceXY().y;
  workspace.setResizesEnabled(false);
  for (const block of blocks) {
    block.moveBy(0, y - block.getRelativeToSurfaceXY().y);
    y += Math.max(LEAST_HEIGHT, heightOf(block)) + MARGIN;
  }
  workspace.setResizesEnabled(true);
}

/** A saved workspace replaces everything. Code, a tree or a strategy replaces our blocks and leaves the host's. */
export function showDocument(
  installation: Installation,
  workspace: Blockly.Workspace,
  document: Pick<StrategyDocument, 'entries' | 'language'> & Partial<StrategyDocument>,
): void {
  const { entries, language, operators = {} } = document;
  if (document.workspace)
    return installation.replace(workspace, withHostBlocksConverted(document.workspace), operators);

  const current: WorkspaceState = Blockly.serialization.workspaces.save(workspace);
  const kept = withTopBlocks(
    current,
    topBlocksOf(current).filter(({ type }) => !isOurType(type)),
  );
  const filled = entries.map((entry) => blockOfEntry(entry, language));
  const blocks = inRuleOrder([...filled, ...missingRuleBlocks(filled, language)], language);
  installation.replace(
    workspace,
    withBlocksBelow(kept, blocks),
    installation.scopeOf(workspace).userOperators,
    () => workspace.rendered && restack(workspace as Blockly.WorkspaceSvg),
  );
}

import * as Blockly from 'blockly/core';
import { wrapBumping, wrapRendering } from '../../../blocks/blockly-internals';
import { withoutUndo } from '../../../blocks/undo-step';

/**
 * After each edit Blockly searches around every socket of the tree for a loose block to nudge away, in quadratic
 * time. With no other block near the tree, there is none to find.
 */
function mayHaveNeighbours(block: Blockly.BlockSvg): boolean {
  const { top, bottom, left, right } = block.getBoundingRectangle();
  const reach = Blockly.config.snapRadius;
  const around = new Blockly.utils.Rect(top - reach, bottom + reach, left - reach, right + reach);
  const isNear = (other: Blockly.BlockSvg): boolean =>
    other !== block &&
    !!(other.outputConnection || block.outputConnection) &&
    other.getBoundingRectangle().intersects(around);
  return !!block.getParent() || block.workspace.getTopBlocks(false).some(isNear);
}

/**
 * Blockly records what it changes while drawing as edits: a nudge, or a collapsed block's summary. After an undo, such
 * an edit empties the redo stack, and is itself the next thing undone, so that earlier steps can never be reached.
 */
export function keepRenderingOutOfUndo(block: Blockly.BlockSvg): void {
  wrapBumping(block, (bump) => {
    if (mayHaveNeighbours(block)) withoutUndo(bump);
  });
  wrapRendering(block, withoutUndo);
}

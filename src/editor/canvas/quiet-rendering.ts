import * as Blockly from 'blockly/core';
import { withoutUndo } from '../../../blocks/undo-step';

/**
 * After each edit Blockly searches around every socket of the tree for a loose block to nudge away, in quadratic
 * time. With no other block near the tree, there is none to find.
 */
function bumpOnlyIfNear(this: Blockly.BlockSvg): void {
  const { top, bottom, left, right } = this.getBoundingRectangle();
  const reach = Blockly.config.snapRadius;
  const around = new Blockly.utils.Rect(top - reach, bottom + reach, left - reach, right + reach);
  const isNear = (other: Blockly.BlockSvg): boolean =>
    other !== this &&
    !!(other.outputConnection || this.outputConnection) &&
    other.getBoundingRectangle().intersects(around);
  if (!this.getParent() && !this.workspace.getTopBlocks(false).some(isNear)) return;
  withoutUndo(() => Blockly.BlockSvg.prototype.bumpNeighbours.call(this));
}

/** Drawing a collapsed block rewrites its summary, which is a field. */
function renderQuietly(this: Blockly.BlockSvg): void {
  withoutUndo(() => Blockly.BlockSvg.prototype.renderEfficiently.call(this));
}

/**
 * Blockly records what it changes while drawing as edits. After an undo, such an edit empties the redo stack,
 * and is itself the next thing undone, so that the user's earlier steps can never be reached.
 */
export function keepRenderingOutOfUndo(block: Blockly.BlockSvg): void {
  block.bumpNeighbours = bumpOnlyIfNear;
  block.renderEfficiently = renderQuietly;
}

import * as Blockly from 'blockly/core';
import { undoStackOf } from '../../../blocks/blockly-internals';
import { MARGIN } from '../../../generators/entries-to-workspace';

/** Moves rules down where one above has grown over them. Loose blocks stay where the user left them. */
export function clearOverlaps(workspace: Blockly.WorkspaceSvg): void {
  const placed: Blockly.utils.Rect[] = [];
  for (const block of workspace.getTopBlocks(true).filter(({ outputConnection }) => !outputConnection)) {
    for (const above of placed) {
      const box = block.getBoundingRectangle();
      if (box.intersects(above)) block.moveBy(0, above.bottom + MARGIN - box.top);
    }
    placed.push(block.getBoundingRectangle());
  }
}

/** Does so whenever a block is plugged in or gains a row, as part of the same undo step. */
export function keepRulesApart(workspace: Blockly.WorkspaceSvg): void {
  workspace.addChangeListener((event) => {
    const { newParentId, element } = event as Blockly.Events.BlockMove & Blockly.Events.BlockChange;
    const isLatest = event.recordUndo && event.group && undoStackOf(workspace).at(-1)?.group === event.group;
    if (!isLatest || (!newParentId && element !== 'mutation') || workspace.isDragging()) return;
    const group = Blockly.Events.getGroup();
    Blockly.Events.setGroup(event.group);
    clearOverlaps(workspace);
    Blockly.Events.setGroup(group);
  });
}

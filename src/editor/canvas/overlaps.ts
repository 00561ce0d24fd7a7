import * as Blockly from 'blockly/core';
import { renderNow, undoStackOf } from '../../../blocks/blockly-internals';
import { MARGIN } from '../../../generators/entries-to-workspace';

type Rect = Blockly.utils.Rect;

/** Moves a block down until it covers none of the boxes. */
function moveClearOf(boxes: Rect[], block: Blockly.BlockSvg): void {
  const box = block.getBoundingRectangle();
  const height = box.getHeight();
  let { top } = box;
  const inColumn = boxes.filter(({ left, right }) => left < box.right && right > box.left);
  for (const other of inColumn.sort((a, b) => a.top - b.top)) {
    if (top < other.bottom && top + height > other.top) top = other.bottom + MARGIN;
  }
  if (top !== box.top) block.moveBy(0, top - box.top);
}

/**
 * Moves blocks down where they cover one another. Rules keep their places before loose blocks do,
 * and among those the `newcomer` gives way.
 */
export function clearOverlaps(workspace: Blockly.WorkspaceSvg, newcomer?: Blockly.Block | null): void {
  renderNow(workspace);
  const turn = (block: Blockly.Block): number =>
    block.outputConnection ? 1 + Number(block === newcomer) : 0;
  const placed: Rect[] = [];
  for (const block of workspace.getTopBlocks(true).sort((a, b) => turn(a) - turn(b))) {
    moveClearOf(placed, block);
    placed.push(block.getBoundingRectangle());
  }
}

/** A new block that was let go outside the canvas lies where it started: under the flyout. */
function bringIntoView(block: Blockly.BlockSvg): void {
  const view = block.workspace.getMetricsManager().getViewMetrics(true);
  const { left } = block.getBoundingRectangle();
  if (left < view.left) block.moveBy(view.left + MARGIN - left, 0);
}

/** Keeps blocks apart whenever one is added, dropped, plugged in or gains a row, as part of the same undo step. */
export function keepBlocksApart(workspace: Blockly.WorkspaceSvg): void {
  let creation: Blockly.Events.BlockCreate | undefined;
  workspace.addChangeListener((event) => {
    const { blockId = '', element, isStart } = event as Blockly.Events.BlockChange & Blockly.Events.BlockDrag;
    const { BLOCK_CREATE, BLOCK_DRAG, BLOCK_MOVE } = Blockly.Events;
    const isDrop = event.type === BLOCK_DRAG && !isStart;
    const isEdit =
      event.recordUndo &&
      (event.type === BLOCK_CREATE || event.type === BLOCK_MOVE || element === 'mutation');
    if (event.type === BLOCK_CREATE) creation = event as Blockly.Events.BlockCreate;
    const isNew = creation?.blockId === blockId && creation.group === event.group;
    const last = undoStackOf(workspace).at(-1);
    if ((!isEdit && !isDrop) || !event.group || last?.group !== event.group || workspace.isDragging()) return;
    const block = workspace.getBlockById(blockId);

    if (block && isDrop && isNew && !block.getParent()) inGroup(event.group, () => bringIntoView(block));
    settleSoon(event.group, block);
  });

  let pending: { group: string; newcomer: Blockly.Block | null } | undefined;
  /** Once for a burst of events. */
  const settleSoon = (group: string, block: Blockly.Block | null): void => {
    if (!pending) queueMicrotask(settle);
    pending = { group, newcomer: block && !block.getParent() ? block : (pending?.newcomer ?? null) };
  };
  const settle = (): void => {
    const { group, newcomer } = pending!;
    pending = undefined;
    if (workspace.rendered) inGroup(group, () => clearOverlaps(workspace, newcomer));
  };
}

function inGroup(group: string, action: () => void): void {
  const before = Blockly.Events.getGroup();
  Blockly.Events.setGroup(group);
  action();
  Blockly.Events.setGroup(before);
}

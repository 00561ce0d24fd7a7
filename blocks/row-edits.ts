import * as Blockly from 'blockly/core';
import { canEdit, mendMenuRoles } from './blockly-internals';
import { ROW_BUTTONS_INPUT, type RowsDefinition } from './definitions';
import { UNFILLED, type FieldState } from './field-state';
import { MINUS_ICON, PLUS_ICON, ROW_MENU_ICON } from './icons';
import { VALUE_FIELD } from './names';
import { droppedIn, Rows } from './rows';
import { asOneUndoStep } from './undo-step';

export interface RowAction {
  text: string;
  run(): void;
}

export interface RepeatingBlock extends Blockly.Block {
  readonly rows: Rows;
  /** Adds a row, or removes the last empty one, or with none empty the last. One undo step. */
  changeRows(by: 1 | -1): void;
  /** What can be done to a row, counted from 1. Each is one undo step. */
  actionsForRow(row: number): RowAction[];
  /** Rewords the rows' menus. */
  reword?(text: string): string;
}

export function isRepeating(block: Blockly.Block): block is RepeatingBlock {
  return 'changeRows' in block;
}

function isEmpty(rows: Rows, row: number): boolean {
  const stateIn = (socket: Blockly.Connection): FieldState =>
    socket.targetBlock()?.getFieldValue(VALUE_FIELD) ?? UNFILLED;
  return rows.socketsOf(row).every((socket) => !droppedIn(socket) && stateIn(socket) === UNFILLED);
}

function swapWithNext(rows: Rows, row: number): void {
  const order = rows.numbers();
  order.splice(row - 1, 2, row + 1, row);
  rows.rearrange(order);
}

/** A block in the row is set down beside its parent, so that nothing is lost. */
function removeRow(rows: Rows, row: number): void {
  const blocks = rows.socketsOf(row).map(droppedIn);
  rows.rearrange(rows.numbers().filter((each) => each !== row));
  for (const block of blocks) block?.moveBy(40, 80);
}

function changeRows(rows: Rows, by: 1 | -1): void {
  const { min, max } = rows.definition;
  if (!canEdit(rows.block) || (by > 0 ? rows.count >= max : rows.count <= min)) return;
  if (by > 0) return asOneUndoStep(() => rows.append());
  let row = rows.count;
  while (row > 0 && !isEmpty(rows, row)) row--;
  asOneUndoStep(() => removeRow(rows, row || rows.count));
}

function actionsForRow(rows: Rows, row: number): RowAction[] {
  const block = rows.block as RepeatingBlock;
  if (!canEdit(block)) return [];
  const toggle = (): void => rows.toggleMuted(row);
  const actions = [
    row > 1 && { text: 'Move the row up', run: () => swapWithNext(rows, row - 1) },
    row < rows.count && { text: 'Move the row down', run: () => swapWithNext(rows, row) },
    { text: rows.isMuted(row) ? 'Unmute the row' : 'Mute the row', run: toggle },
    rows.count > rows.definition.min && { text: 'Remove the row', run: () => removeRow(rows, row) },
  ];
  return actions
    .filter((action) => !!action)
    .map(({ text, run }) => ({ text: block.reword?.(text) ?? text, run: () => asOneUndoStep(run) }));
}

function showRowMenu(block: RepeatingBlock, row: number, handle: Blockly.Field): void {
  const options = block.actionsForRow(row).map(({ text, run }) => ({ text, enabled: true, callback: run }));
  const { left, bottom } = handle.getSvgRoot()!.getBoundingClientRect();
  const workspace = block.workspace as Blockly.WorkspaceSvg;
  Blockly.ContextMenu.show(
    new Event('contextmenu'),
    options,
    block.RTL,
    workspace,
    new Blockly.utils.Coordinate(left, bottom),
  );
  mendMenuRoles();
}

/** Gives a block its repeated rows, each with a menu, and the + and − that change their number. */
export function addRows(block: Blockly.Block, definition: RowsDefinition): void {
  const button = (icon: string, text: string, onClick: (field: Blockly.Field) => void): Blockly.Field =>
    new Blockly.FieldImage(icon, 20, 20, text, onClick as () => void) as Blockly.Field;
  block
    .getInput(ROW_BUTTONS_INPUT)!
    .appendField(
      button(MINUS_ICON, '−', () => changeRows(rows, -1)),
      'MINUS',
    )
    .appendField(
      button(PLUS_ICON, '+', () => changeRows(rows, 1)),
      'PLUS',
    );
  const rows = new Rows(block, definition, (row) =>
    button(ROW_MENU_ICON, '⋮', (handle) => showRowMenu(block as RepeatingBlock, row, handle)),
  );
  Object.assign(block, {
    rows,
    changeRows: (by: 1 | -1) => changeRows(rows, by),
    actionsForRow: (row: number) => actionsForRow(rows, row),
  });
}

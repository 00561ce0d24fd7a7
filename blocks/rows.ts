import * as Blockly from 'blockly/core';
import { enforce } from '../language/limits';
import type { BlockState, RowsState } from './block-state';
import { canEdit } from './blockly-internals';
import {
  messageWithArgs,
  ROW_BUTTONS_INPUT,
  ROWS_END_INPUT,
  type BlockArg,
  type RowsDefinition,
} from './definitions';
import { keepExtraState } from './extra-state';
import { UNFILLED } from './field-state';
import { MINUS_ICON, PLUS_ICON } from './icons';
import { VALUE_FIELD } from './names';
import { asOneUndoStep, withoutEvents } from './undo-step';

/** An undo event also carries the last row's shadows, as Blockly records nothing of a shadow that it removes. */
interface RowsChange extends RowsState {
  shadows?: Record<string, BlockState>;
}

export interface RepeatingBlock extends Blockly.Block {
  /** Adds or removes the last row, as one undo step. */
  changeRows(by: 1 | -1): void;
}

export function isRepeating(block: Blockly.Block): block is RepeatingBlock {
  return 'changeRows' in block;
}

/** Gives a block its repeated rows, and the + and − that change their number. */
export function addRows(
  block: Blockly.Block,
  definition: RowsDefinition,
  withIcons: (args: BlockArg[]) => BlockArg[],
): void {
  const { min, max, start, repeated, cells, defaults } = definition;
  const args = withIcons(definition.args);
  const rows: Blockly.Input[][] = [];
  const save = (): RowsState => ({ rows: rows.length, min, repeated });

  const appendRow = (): void => {
    const row = rows.length + 1;
    const before = block.inputList.length;
    block.jsonInit(
      messageWithArgs(
        args.map((arg, index) =>
          arg.type.startsWith('input_')
            ? { ...arg, name: arg.name ? arg.name + row : `ROW${row}_${index}` }
            : arg,
        ),
      ),
    );
    const added = block.inputList.slice(before);
    for (const { name } of added) block.moveInputBefore(name, ROWS_END_INPUT);
    rows.push(added);
  };

  const load = ({ rows: count = start, shadows = {} }: Partial<RowsChange>): void => {
    enforce('rows', count);
    while (rows.length < count) appendRow();
    withoutEvents(() => {
      while (rows.length > Math.max(min, count)) for (const { name } of rows.pop()!) block.removeInput(name);
      for (const name in shadows) block.getInput(name)!.connection!.setShadowState(shadows[name]);
    });
  };

  const withLastShadows = (): RowsChange => {
    const shadows: Record<string, BlockState> = {};
    for (const { name, connection } of rows.at(-1) ?? []) {
      const shadow = connection?.getShadowState(true);
      if (shadow) shadows[name] = shadow;
    }
    return { ...save(), shadows };
  };

  const changeRows = (by: 1 | -1): void => {
    const count = rows.length + by;
    if (count < min || (by > 0 && count > max) || !canEdit(block)) return;
    asOneUndoStep(() => {
      const shadows: Record<string, BlockState> = {};
      if (by > 0) {
        for (const name in cells)
          shadows[name + count] = {
            type: cells[name],
            fields: { [VALUE_FIELD]: defaults[name] ?? UNFILLED },
          };
      } else {
        for (const { connection } of rows.at(-1)!) {
          const child = connection?.targetBlock();
          if (!child || child.isShadow()) continue;
          child.unplug();
          child.moveBy(40, 80);
        }
      }
      const before = JSON.stringify(by < 0 ? withLastShadows() : save());
      load({ rows: count, shadows });
      const after = JSON.stringify(by > 0 ? withLastShadows() : save());
      Blockly.Events.fire(new Blockly.Events.BlockChange(block, 'mutation', null, before, after));
    });
  };

  const button = (icon: string, text: string, by: 1 | -1): Blockly.FieldImage =>
    new Blockly.FieldImage(icon, 20, 20, text, () => changeRows(by));
  block
    .getInput(ROW_BUTTONS_INPUT)!
    .appendField(button(MINUS_ICON, '−', -1), 'MINUS')
    .appendField(button(PLUS_ICON, '+', 1), 'PLUS');
  Object.assign(block, { changeRows });
  keepExtraState<Partial<RowsChange>>(block, save, load);
  while (rows.length < start) appendRow();
}

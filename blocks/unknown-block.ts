import * as Blockly from 'blockly/core';
import type { UnknownState } from './block-state';
import { keepExtraState } from './extra-state';
import { inputName } from './names';

/** The grey block shows and keeps whatever no other block can. */
export function setUpUnknownBlock(block: Blockly.Block): void {
  let kept: UnknownState = {};
  const load = (state: UnknownState): void => {
    kept = state;
    const { token, rule, foreign, args = [] } = state;
    block.inputList[0].fieldRow[0].setValue(`? ${(token ?? rule ?? foreign?.type ?? '').trim()}`);
    if (rule !== undefined) {
      block.setOutput(false);
      block.setOutputShape(null);
    }
    for (const name of args) {
      if (block.getInput(inputName(name))) continue;
      const input = block.appendValueInput(inputName(name));
      if (rule === undefined) input.appendField(new Blockly.FieldLabel(`${name}:`));
    }
  };
  keepExtraState(block, () => kept, load);
}

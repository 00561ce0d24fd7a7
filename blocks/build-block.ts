import type * as Blockly from 'blockly/core';
import { own } from '../language/json';
import { allowOnlyOne, releaseOnDisposal } from './blockly-internals';
import type { BlockArg, BlockDefinition } from './definitions';
import { linkDependentDropdowns } from './fields/dependent-dropdown-field';
import type { Icons } from './icons';
import { UNKNOWN_TYPE } from './names';
import { addRows } from './row-edits';
import { setUpUnknownBlock } from './unknown-block';

/** Turns a new, empty block into what its definition describes. */
export function buildBlock(block: Blockly.Block, definition: BlockDefinition, icons: Icons): void {
  const withIcons = (args: BlockArg[]): BlockArg[] =>
    args.map((arg) => {
      const src = typeof arg.icon === 'string' && own(icons, arg.icon);
      return src
        ? { type: 'field_image', src: src.replaceAll('%', '%%'), width: 20, height: 20, alt: arg.text }
        : arg;
    });
  block.jsonInit({ ...definition, args0: withIcons(definition.args0) });
  releaseOnDisposal(block);
  linkDependentDropdowns(block);
  if (definition.rows) addRows(block, { ...definition.rows, args: withIcons(definition.rows.args) });
  if (definition.type === UNKNOWN_TYPE) setUpUnknownBlock(block);
  if (definition.rule) {
    block.setDeletable(!definition.rule.required);
    if (!block.workspace.isFlyout) allowOnlyOne(block.workspace, definition.type);
  }
}

import type * as Blockly from 'blockly/core';
import { blockOfTree } from '../../../blocks/fit';
import { operatorNameOf } from '../../../blocks/names';
import { readLiveBlock } from '../../../generators/live-workspace';
import { parseCode } from '../../../language/postfix/parse';
import { print } from '../../../language/postfix/print';
import { swapBlock } from '../canvas/edits';
import type { Context } from '../context';
import { openEditDialog, userOperatorsOf } from './edit-dialog';

export function addMyBlocksMenu(context: Context): void {
  const { model, t } = context;
  const unpack = (block: Blockly.BlockSvg): void => {
    const code = print(readLiveBlock(block).tree!, model.language);
    swapBlock(model, block.id, blockOfTree(parseCode(code, model.installation.language), model.language));
  };

  context.blockMenu.push((block) => {
    const name = block.isEnabled() ? operatorNameOf(block.type) : undefined;
    const mine = userOperatorsOf(context).find((operator) => operator.name === name);
    if (!mine)
      return [
        name !== undefined && {
          text: t('Make a block…'),
          group: 'my-blocks',
          async run(): Promise<void> {
            const { openMakeDialog } = await import(/* webpackChunkName: "make-block" */ './make-dialog');
            openMakeDialog(context, block);
          },
        },
      ];
    return [
      { text: t('Edit my block…'), group: 'my-blocks', run: () => openEditDialog(context, mine) },
      { text: t('Unpack into blocks'), group: 'my-blocks', run: () => unpack(block) },
    ];
  });
}

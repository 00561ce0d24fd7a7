import type * as Blockly from 'blockly/core';
import { colourOf } from '../../../blocks/colours';
import { escapePercent } from '../../../blocks/definitions';
import { blockOfTree } from '../../../blocks/fit';
import { operatorNameOf } from '../../../blocks/names';
import { readLiveBlock } from '../../../generators/live-workspace';
import { parseCode } from '../../../language/postfix/parse';
import { print } from '../../../language/postfix/print';
import { toolboxBlock, type Category } from '../../../toolbox/toolbox';
import { swapBlock } from '../canvas/edits';
import type { Context } from '../context';
import type { FlyoutEntry } from '../palette/flyout';
import { MY_BLOCKS } from './define';
import { openEditDialog, openManageDialog, userOperatorsOf } from './edit-dialog';
import { openMakeDialog } from './make-dialog';

const MANAGE = 'manage';

export function myBlocksCategory(context: Context): Category {
  const { model, t } = context;
  const blocks = userOperatorsOf(context).map((operator) => () => toolboxBlock(operator, model.language));
  return { name: t(MY_BLOCKS), colour: colourOf(MY_BLOCKS), blocks, groups: [] };
}

/** What follows the user's blocks in the flyout: the way to manage them, or to make the first. */
export function myBlocksFooter(context: Context): FlyoutEntry[] {
  const { t } = context;
  if (userOperatorsOf(context).length)
    return [() => ({ kind: 'button', text: escapePercent(t('Edit or export…')), callbackkey: MANAGE })];
  const lines = [t('Right-click an expression and'), t('choose “Make a block”.')];
  return lines.map((text) => () => ({
    kind: 'label',
    text: escapePercent(text),
    'web-class': 'sb-flyout-hint',
  }));
}

export function addMyBlocksMenu(context: Context): void {
  const { model, t } = context;
  const unpack = (block: Blockly.BlockSvg): void => {
    const code = print(readLiveBlock(block).tree!, model.language);
    swapBlock(model, block.id, blockOfTree(parseCode(code, model.installation.language), model.language));
  };
  model.workspace.registerButtonCallback(MANAGE, () => openManageDialog(context));
  context.blockMenu.push((block) => {
    const name = block.isEnabled() ? operatorNameOf(block.type) : undefined;
    const mine = userOperatorsOf(context).find((operator) => operator.name === name);
    if (!mine)
      return [name !== undefined && { text: t('Make a block…'), run: () => openMakeDialog(context, block) }];
    return [
      { text: t('Edit my block…'), run: () => openEditDialog(context, mine) },
      { text: t('Unpack into blocks'), run: () => unpack(block) },
    ];
  });
}

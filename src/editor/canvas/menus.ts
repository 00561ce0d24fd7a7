import * as Blockly from 'blockly/core';
import { mendMenuRoles, withoutKeyHint } from '../../../blocks/blockly-internals';
import { isRepeating, type RowAction } from '../../../blocks/row-edits';
import { MENU_GROUPS, type Context, type MenuItem } from '../context';
import type { Translate } from '../ui/translate';
import { focusedSpot, ownerOf, socketAt } from './spots';

type Options = Parameters<NonNullable<Blockly.BlockSvg['customContextMenu']>>[0];

/** For the row that the block is in, or that has the keyboard's focus; and for the block's own rows. */
function rowItems(block: Blockly.BlockSvg, t: Translate): MenuItem[] {
  const spot = focusedSpot(block.workspace);
  const socket =
    (spot && ownerOf(spot) === block && socketAt(spot)) || block.outputConnection?.targetConnection;
  const parent = socket?.getSourceBlock();
  const actions: RowAction[] = [];
  if (socket && parent && isRepeating(parent) && parent.rows.rowOf(socket))
    actions.push(...parent.actionsForRow(parent.rows.rowOf(socket)));
  if (isRepeating(block)) {
    actions.push(
      { text: t('Add a row'), run: () => block.changeRows(1) },
      { text: t('Remove a row'), run: () => block.changeRows(-1) },
    );
  }
  return actions.map((action) => ({ ...action, group: 'rows' }));
}

/** Puts the editor's items at the top of this workspace's context menus. Blockly's global registry is left alone. */
export function addMenus({ model, blockMenu, canvasMenu, notices, t }: Context): void {
  const prepend = (options: Options, items: (MenuItem | false)[]): void => {
    const ours = items
      .filter((item) => !!item)
      .sort((a, b) => MENU_GROUPS.indexOf(a.group) - MENU_GROUPS.indexOf(b.group))
      .map(({ text, run }) => ({ text, enabled: true, callback: () => notices.attempt(run) }));
    // Zelos has no look for external inputs, and the clipboard items of newer Blockly would bypass ours.
    const kept = options.filter(
      (option) =>
        !/^block(Inline|Copy|Cut|Paste)/.test((option as { id?: string }).id ?? '') &&
        (option as { text?: string }).text !== Blockly.Msg.EXTERNAL_INPUTS,
    );
    options.splice(
      0,
      options.length,
      ...ours,
      { separator: true } as Options[0],
      ...kept.map(withoutKeyHint),
    );
    queueMicrotask(mendMenuRoles);
  };
  function customContextMenu(this: Blockly.BlockSvg, options: Options): void {
    if (!this.isInFlyout)
      prepend(options, [...blockMenu.flatMap((itemsFor) => itemsFor(this)), ...rowItems(this, t)]);
  }
  model.blockBuilt.on((block) => {
    block.customContextMenu = customContextMenu;
    if (isRepeating(block)) block.reword = t;
  });
  model.workspace.configureContextMenu = (options) =>
    prepend(
      options,
      canvasMenu.flatMap((items) => items()),
    );
}

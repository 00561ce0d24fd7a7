import * as Blockly from 'blockly/core';
import { mendMenuRoles } from '../../../blocks/blockly-internals';
import { isRepeating } from '../../../blocks/rows';
import { MENU_GROUPS, type Context, type MenuItem } from '../context';

type Options = Parameters<NonNullable<Blockly.BlockSvg['customContextMenu']>>[0];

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
    options.splice(0, options.length, ...ours, { separator: true } as Options[0], ...kept);
    queueMicrotask(mendMenuRoles);
  };
  function customContextMenu(this: Blockly.BlockSvg, options: Options): void {
    const rowItems: MenuItem[] = isRepeating(this)
      ? [
          { text: t('Add a row'), group: 'rows', run: () => this.changeRows(1) },
          { text: t('Remove the last row'), group: 'rows', run: () => this.changeRows(-1) },
        ]
      : [];
    if (!this.isInFlyout) prepend(options, [...blockMenu.flatMap((itemsFor) => itemsFor(this)), ...rowItems]);
  }
  model.blockBuilt.on((block) => (block.customContextMenu = customContextMenu));
  model.workspace.configureContextMenu = (options) =>
    prepend(
      options,
      canvasMenu.flatMap((items) => items()),
    );
}

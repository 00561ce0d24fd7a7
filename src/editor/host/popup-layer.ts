import * as Blockly from 'blockly/core';
import { isPopupOpen, movePopupsTo } from '../../../blocks/blockly-internals';
import type { Context } from '../context';
import { h } from '../ui/dom';
import { latestOnly, onAbort } from '../ui/events';
import { onOutside } from '../ui/page';

/**
 * Blockly has one set of field editors, menus and tooltips for a page, and keeps them in its body: behind a modal
 * dialog, outside a focus trap, and away from a shadow root's styles. While the user works in this editor, they live in
 * a layer inside it. That is a popover, which no ancestor clips or transforms, at the corner of the page.
 */
export function hostPopups({ root, stage, model, signal }: Context): void {
  const layer = h('div', { class: 'sb-popups', popover: 'manual' });
  if (!layer.showPopover) return;
  const nextVisit = latestOnly(signal);
  let isHosting = false;
  model.workspace.getInjectionDiv().append(layer);
  // Blockly hears keys on its pop-ups and on the workspace's element, and would act on each twice.
  layer.addEventListener('keydown', (event) => event.stopPropagation());

  const followFields = (): void => {
    Blockly.WidgetDiv.repositionForWindowResize();
    Blockly.DropDownDiv.repositionForWindowResize();
  };
  const leave = ({ type }: Event): void => {
    if (type === 'pointerdown') model.workspace.hideChaff(true);
    if (!isPopupOpen()) nextVisit();
  };
  const enter = (): void => {
    if (isHosting || isPopupOpen()) return;
    const visit = nextVisit();
    if (visit.aborted) return;
    // Shown anew, it comes above a dialog that has opened since.
    layer.showPopover();
    const giveBack = movePopupsTo(layer);
    isHosting = true;
    onAbort(visit, () => {
      isHosting = false;
      model.workspace.hideChaff(true);
      giveBack();
      if (layer.matches(':popover-open')) layer.hidePopover();
    });
    onOutside(root, ['pointerdown', 'pointerover', 'focusin'], leave, visit);
    onOutside(root, ['scroll'], () => isPopupOpen() && followFields(), visit);
  };
  for (const type of ['pointerover', 'pointerdown', 'focusin', 'keydown'])
    stage.addEventListener(type, enter, true);
}

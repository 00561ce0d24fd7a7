import { followPointerWhenScaled } from '../../../blocks/blockly-internals';
import type { Context } from '../context';
import { pageScaleOf } from '../ui/page';
import { keepFocusInside } from './keep-focus';
import { keepKeysFromHost } from './key-guard';
import { hostPopups } from './popup-layer';
import { copyStylesIntoShadow, reportFocusFromShadow } from './shadow-root';

/** Makes the editor work wherever the host has put it: in a form, a modal, a shadow root or a scaled element. */
export function fitIntoHost(context: Context): void {
  const { root, model, themeChanged } = context;
  copyStylesIntoShadow(root);
  themeChanged.on(() => copyStylesIntoShadow(root));
  reportFocusFromShadow(context);
  hostPopups(context);
  keepKeysFromHost(context);
  keepFocusInside(context);
  followPointerWhenScaled(model.workspace, () => pageScaleOf(root));
}

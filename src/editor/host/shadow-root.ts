import * as Blockly from 'blockly/core';
import { isPopupOpen, stylesMissingFrom } from '../../../blocks/blockly-internals';
import type { Context } from '../context';
import { focusedNear } from '../ui/page';

/** Gives a shadow root around the editor the styles that Blockly put in the page. Call it after each change of theme. */
export function copyStylesIntoShadow(root: HTMLElement): void {
  const scope = root.getRootNode();
  if (scope instanceof ShadowRoot) root.prepend(...stylesMissingFrom(scope));
}

/** Blockly follows the focus from the document, which cannot see into a shadow root. */
export function reportFocusFromShadow({ root, model }: Context): void {
  const report = (): void => {
    const focused = focusedNear(root);
    if (!(focused instanceof SVGElement) || isPopupOpen()) return;
    for (const tree of [model.workspace, model.workspace.getFlyout()?.getWorkspace()]) {
      const node = tree && Blockly.FocusableTreeTraverser.findFocusableNodeFor(focused, tree);
      if (node && node !== Blockly.getFocusManager().getFocusedNode())
        Blockly.getFocusManager().focusNode(node);
    }
  };
  // Blockly's own listener comes after this one, and would take the focus to be lost.
  root.addEventListener('focusin', () => root.getRootNode() instanceof ShadowRoot && setTimeout(report));
}

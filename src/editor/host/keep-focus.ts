import { keepFocusThroughReordering } from '../../../blocks/blockly-internals';
import type { Context } from '../context';
import { debounced } from '../ui/events';
import { focusedNear, onOutside } from '../ui/page';

/** A change may remove or hide what has the focus. That would fall to the page, where no key of ours works. */
export function keepFocusInside({ model, root, signal }: Context): void {
  let focused: Element | undefined;
  const check = (): void => {
    if (!focused || signal.aborted || (focused.checkVisibility?.() ?? focused.isConnected)) return;
    const active = focusedNear(root);
    const hasFallen = active === focused || document.activeElement === document.body;
    focused = undefined;
    if (hasFallen) model.workspace.getFocusableElement().focus({ preventScroll: true });
  };
  const checkSoon = debounced(check, 0, signal);
  root.addEventListener('focusin', ({ target }) => (focused = target as Element));
  for (const type of ['click', 'keyup', 'focusout', 'close']) root.addEventListener(type, checkSoon, true);
  onOutside(root, ['pointerdown'], () => (focused = undefined), signal);
  model.changed.on(check);
  keepFocusThroughReordering(model.workspace);
}

import { isPopupOpen } from '../../../blocks/blockly-internals';
import { isComposing } from '../../../blocks/fields/composition';
import type { Context } from '../context';

/** Keeps the editor's Enter and Escape from a form or a dialog that the host has put around it. */
export function keepKeysFromHost({ root }: Context): void {
  let closesSomething = false;

  // Seen on the way down, before whatever is open has closed.
  const onKeyDown = (event: KeyboardEvent): void => {
    const target = event.target as HTMLElement;
    const hasOwnDialog = !!root.querySelector('dialog[open]');
    if (event.key === 'Enter' && target instanceof HTMLInputElement && !hasOwnDialog && !isComposing(event))
      event.preventDefault();
    closesSomething =
      event.key === 'Escape' &&
      (hasOwnDialog || event.defaultPrevented || isPopupOpen() || target.matches('.sb-code'));
    if (closesSomething && !hasOwnDialog) event.preventDefault();
  };
  root.addEventListener('keydown', onKeyDown, true);
  root.addEventListener('keydown', (event) => closesSomething && event.stopPropagation());
  root.addEventListener('submit', (event) => event.stopPropagation());
}

import type { Context } from '../context';
import { shortcutLetter } from '../ui/keys';
import { downloadStrategy, type Autosave } from './autosave';

/** Ctrl+S saves at once, or downloads the strategy where nothing is kept in the browser. The browser would save the page. */
export function addSaveKey(context: Context, autosave: Autosave): void {
  const { root, notices, t } = context;
  const onKey = (event: KeyboardEvent): void => {
    if (shortcutLetter(event) !== 's' || event.shiftKey || event.defaultPrevented) return;
    event.preventDefault();
    // Leaving a row of code applies it.
    (event.target as Element).closest('.sb-code-row textarea')?.dispatchEvent(new Event('blur'));
    if (!autosave.shelf) return downloadStrategy(context);
    autosave.keep();
    if (autosave.status === 'saved') notices.show(t('Saved in this browser'));
  };
  root.addEventListener('keydown', onKey, true);
}

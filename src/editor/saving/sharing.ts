import { within } from '../../../language/errors';
import type { Context } from '../context';
import { labelled, note } from '../ui/controls';
import { openDialog } from '../ui/dialog';
import { h } from '../ui/dom';
import { copyAndSay } from '../ui/files';
import type { Autosave } from './autosave';
import { isShareFragment, readShareFragment, shareFragment } from './share-link';

export async function openShareDialog(context: Context): Promise<void> {
  const { model, t } = context;
  const link = location.href.split('#')[0] + (await shareFragment(model.toFile()));
  const input: HTMLInputElement = h('input', { readonly: true, value: link, onfocus: () => input.select() });
  const explanation = note(
    t('The link itself holds the strategy, without price files. Whoever opens it gets a copy.'),
  );
  openDialog(context, {
    title: t('Share'),
    body: [labelled(t('Link'), input, explanation)],
    submit: [t('Copy link'), () => copyAndSay(context, link)],
  });
}

/** Opens the page's share link as a copy, now and whenever the address changes. */
export function followShareLinks({ model, notices, signal, t }: Context, autosave: Autosave): void {
  const follow = async (): Promise<void> => {
    const bytes = await readShareFragment(location.hash);
    if (signal.aborted) return;
    autosave.openCopy(within(t('The link'), () => model.read(bytes, 'saved')));
    autosave.keep();
    // With the link still in the address, a reload would show it in place of later edits.
    if (autosave.status === 'saved')
      history.replaceState(history.state, '', location.pathname + location.search);
    notices.show(t('Opened a copy of the shared strategy.'));
  };
  const onAddress = (): unknown => isShareFragment(location.hash) && notices.attempt(follow);
  window.addEventListener('hashchange', onAddress, { signal });
  onAddress();
}

import { shows, type Context } from '../context';
import type { Shelf } from '../saving/shelf';
import { button } from '../ui/controls';
import { h } from '../ui/dom';

/** Says how to begin, until the user has done so once. */
export function addFirstRunHint({ model, stage, options, t }: Context, shelf: Shelf | undefined): void {
  if (options.readOnly || !shows(options, 'toolbox') || shelf?.preference('hint')) return;
  const finish = (): void => {
    hint.remove();
    stopWatching();
    shelf?.setPreference('hint', 'seen');
  };
  const steps = [
    shows(options, 'templates') && t('Pick a classic under “Generate from template”.'),
    t('Or drag a block from the left into a rule.'),
    t('Or click an empty socket, and type what you want.'),
  ];
  const hint = h(
    'section',
    { class: 'sb-hint', 'aria-label': t('How to begin') },
    h('h2', '', t('How to begin')),
    h('ul', '', ...steps.map((step) => step && h('li', '', step))),
    button(t('Got it'), finish),
  );
  const stopWatching = model.changed.on(() => model.analysis.entries.length && finish());
  stage.append(hint);
}

import type { EngineContext } from '../data/engine-context';
import { button } from '../ui/controls';
import { dialsOf } from './dials';
import { openSweepDialog } from './sweep-dialog';

/** Puts the studies in the blocks' menus, and gives their buttons for the backtest panel. */
export function addStudies(context: EngineContext): HTMLElement[] {
  const { model, options, notices, t } = context;
  if (options.readOnly) return [];
  context.blockMenu.push((block) => [
    dialsOf(model).some(({ places }) => places.some((place) => place.block === block)) && {
      text: t('Try a range…'),
      group: 'study',
      run: () => openSweepDialog(context, block),
    },
  ]);
  return [button(t('Try a range'), () => notices.attempt(() => openSweepDialog(context)), { icon: 'range' })];
}

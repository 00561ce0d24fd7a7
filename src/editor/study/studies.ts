import type * as Blockly from 'blockly/core';
import type { EngineContext } from '../data/engine-context';
import { button } from '../ui/controls';
import { dialsOf } from './dials';
import { openSweepDialog } from './sweep-dialog';

/** Puts the studies in the blocks' menus, and gives their buttons for the backtest panel. */
export function addStudies(context: EngineContext): HTMLElement[] {
  const { model, options, notices, t } = context;
  const scan = async (block?: Blockly.Block): Promise<void> => {
    const { openScanDialog } = await import(/* webpackChunkName: "scan" */ './scan-dialog');
    openScanDialog(context, block);
  };
  const scanButton = button(t('Scan'), () => notices.attempt(() => scan()), { icon: 'list' });
  if (options.readOnly) return [scanButton];
  context.blockMenu.push((block) => [
    dialsOf(model).some(({ places }) => places.some((place) => place.block === block)) && {
      text: t('Try a range…'),
      group: 'study',
      run: () => openSweepDialog(context, block),
    },
  ]);
  context.blockMenu.push((block) => [
    !!block.outputConnection && { text: t('Scan symbols…'), group: 'study', run: () => scan(block) },
  ]);
  return [
    button(t('Try a range'), () => notices.attempt(() => openSweepDialog(context)), { icon: 'range' }),
    scanButton,
  ];
}

import { engineOf } from '../../backend/engine-backend';
import { shows, type Context } from '../context';
import type { AddData } from '../saving/open-files';
import type { Tab } from '../ui/tabs';
import { createBacktestPanel } from './backtest-panel';
import { openDataDialog } from './data-dialog';
import { createDataPanel } from './data-panel';
import { DataStore } from './data-store';
import { dialsOf } from './dials';
import type { Lab } from './lab';
import { openSweepDialog } from './sweep-dialog';

export interface LabParts {
  tabs: Tab[];
  addData?: AddData;
  /** Hears which panel is in view. */
  onShowing(key: string | undefined): void;
}

/** Prices, feeds and backtests. They need the embedded engine, and are absent with any other backend. */
export function setUpLab(context: Context, databaseName: string | undefined): LabParts | undefined {
  const { backend, options, model, t } = context;
  const engine = engineOf(backend);
  if (!engine) return undefined;
  const data = new DataStore(context, engine, databaseName);
  context.market = { symbols: () => data.symbols(), traded: () => data.traded(), ready: data.ready };
  const lab: Lab = { ...context, call: engine.call, data };
  const backtest = shows(options, 'backtest') ? createBacktestPanel(lab) : undefined;
  if (backtest) {
    context.blockMenu.push((block) => [
      dialsOf(model).some(({ places }) => places.some((place) => place.block === block)) && {
        text: t('Try a range…'),
        run: () => openSweepDialog(lab, block),
      },
    ]);
  }
  const hasData = shows(options, 'data');
  return {
    tabs: [
      ...(backtest ? [{ key: 'backtest', label: [t('Backtest')], content: backtest.element }] : []),
      ...(hasData ? [{ key: 'data', label: [t('Data')], content: createDataPanel(lab) }] : []),
    ],
    addData: hasData ? (file, kind) => openDataDialog(lab, file, kind) : undefined,
    onShowing: (key) => backtest?.watch(key === 'backtest'),
  };
}

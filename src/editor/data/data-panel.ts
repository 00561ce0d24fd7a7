import { SAMPLE_CREDIT, SAMPLE_SYMBOL } from '../../backend/data-file';
import { dataKindOf } from '../saving/open-files';
import { button, iconButton, note } from '../ui/controls';
import { openDialog } from '../ui/dialog';
import { fill, h, type Child } from '../ui/dom';
import { pickFiles } from '../ui/files';
import { extentText, openDataDialog, previewOf } from './data-dialog';
import type { LoadedData } from './data-store';
import type { EngineContext } from './engine-context';

/** The loaded prices and feeds, and the way to add more. */
export function createDataPanel(context: EngineContext): HTMLElement {
  const { model, data, notices, t } = context;
  const list = h('ul', 'sb-list');
  const row = (name: string, details: string, isPrices: boolean, ...buttons: Child[]): HTMLElement => {
    const isTraded = name.toLowerCase() === data.traded().toLowerCase();
    const trade = isTraded
      ? h('span', 'sb-kind sb-good', t('Traded'))
      : button(t('Trade'), () => model.setSettings({ symbol: name }), {
          'aria-label': t('Trade {name}', { name }),
        });
    return h(
      'li',
      '',
      h('div', 'sb-grow', h('strong', '', name), note(details)),
      isPrices && trade,
      ...buttons,
    );
  };
  const fileRow = (file: LoadedData): HTMLElement => {
    const { name, kind, summary, isUsers } = file;
    const show = (): unknown =>
      openDialog(context, { title: name, wide: true, body: previewOf(summary, kind, t) });
    return row(
      name,
      extentText(summary, kind, t),
      kind === 'prices',
      iconButton('list', t('How {name} was read', { name }), show),
      isUsers &&
        iconButton('trash', t('Remove {name}', { name }), () => notices.attempt(() => data.remove(file))),
    );
  };
  let shown = '';
  const render = (): void => {
    const key = `${data.version} ${data.traded()}`;
    if (key !== shown)
      fill(list, ...data.files.map(fileRow), data.hasSample && row(SAMPLE_SYMBOL, t(SAMPLE_CREDIT), true));
    shown = key;
  };
  data.changed.on(render);
  model.changed.on(render);
  const picker = (label: string, kind: LoadedData['kind']): HTMLElement => {
    const load = async (files: File[]): Promise<void> => {
      for (const file of files) await openDataDialog(context, file, (await dataKindOf(file)) ?? kind);
    };
    return button(label, () => pickFiles((files) => notices.attempt(() => load(files))), { icon: 'add' });
  };
  const tools = h(
    'div',
    'sb-row',
    picker(t('Add prices'), 'prices'),
    picker(t('Add a feed'), 'feed'),
    note(t('Or drop a file here. Your files stay on this machine.')),
  );
  return h('div', 'sb-data', tools, list);
}

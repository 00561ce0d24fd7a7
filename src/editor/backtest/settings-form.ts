import { readNumber } from '../../../blocks/field-text';
import { isRecord } from '../../../language/json';
import { MADE_UP_SYMBOLS } from '../../backend/data-file';
import type { BacktestSettings } from '../../engine/backtest/settings';
import type { EngineContext } from '../data/engine-context';
import { checkbox, datalist, labelled, optionElements, zoneList } from '../ui/controls';
import { fill, h } from '../ui/dom';
import { focusedNear } from '../ui/page';

type Key = keyof BacktestSettings;

/** Moves the decimal point without the noise that multiplying would add. */
function shifted(value: number, places: number): number {
  const [digits, exponent] = value.toExponential().split('e');
  return Number(`${digits}e${Number(exponent) + places}`);
}

/** The backtest's settings, which are saved with the strategy. Text that is no number is kept, and the run refuses it. */
export function createSettingsForm({ model, data, t }: EngineContext): HTMLElement {
  const refreshers: (() => void)[] = [];
  const field = (key: Key, label: string, props: Record<string, string>, places?: number): HTMLElement => {
    const read = (text: string): unknown => {
      if (places === undefined || !text) return text || undefined;
      const value = readNumber(text);
      return typeof value === 'number' ? shifted(value, -places) : text;
    };
    const input: HTMLInputElement = h('input', {
      ...props,
      autocomplete: 'off',
      oninput: () => model.setSettings({ [key]: read(input.value.trim()) }),
    });
    refreshers.push(() => {
      const value = model.settings[key] ?? '';
      const plain = isRecord(value) ? JSON.stringify(value) : value;
      const text = String(typeof plain === 'number' ? shifted(plain, places ?? 0) : plain);
      if (input !== focusedNear(input) && input.value !== text) input.value = text;
    });
    return labelled(label, input);
  };
  const symbol: HTMLSelectElement = h('select', {
    onchange: () => model.setSettings({ symbol: symbol.value }),
  });
  const [fractionalLabel, fractional] = checkbox(t('Fractional shares'), false, () =>
    model.setSettings({ fractional: fractional.checked || undefined }),
  );
  const zones = zoneList();
  const universes = datalist(['all', 'made-up']);
  let listed = '';
  refreshers.push(() => {
    const symbols = [...data.symbols(), ...MADE_UP_SYMBOLS];
    const traded = symbols.find((name) => name.toLowerCase() === data.traded().toLowerCase());
    const options = [
      ...symbols.map((name): [string, string] => [name, name]),
      ...(traded
        ? []
        : [[t('{name} (not loaded)', { name: data.traded() }), data.traded()] as [string, string]]),
    ];
    if (listed !== JSON.stringify(options)) fill(symbol, ...optionElements(options));
    listed = JSON.stringify(options);
    symbol.value = traded ?? data.traded();
    symbol.disabled = model.settings.universe !== undefined;
    fractional.checked = model.settings.fractional === true;
  });
  const element = h(
    'div',
    'sb-form sb-settings',
    labelled(t('Traded symbol'), symbol),
    field('universe', t('Or a universe'), { placeholder: t('all, or A, B, C'), list: universes.id }),
    field('from', t('From'), { type: 'date' }),
    field('to', t('To'), { type: 'date' }),
    field('cash', t('Cash'), { inputmode: 'decimal', placeholder: '10000' }, 0),
    field('commission', t('Commission, %'), { inputmode: 'decimal', placeholder: '0' }, 2),
    field('slippage', t('Slippage, %'), { inputmode: 'decimal', placeholder: '0' }, 2),
    field('feePerOrder', t('Fee per order'), { inputmode: 'decimal', placeholder: '0' }, 0),
    field('feePerShare', t('Fee per share'), { inputmode: 'decimal', placeholder: '0' }, 0),
    field('leverage', t('Leverage'), { inputmode: 'decimal', placeholder: '1' }, 0),
    field('multiplier', t('Contract multiplier'), { inputmode: 'decimal', placeholder: '1' }, 0),
    field('interest', t('Interest, % a year'), { inputmode: 'decimal', placeholder: '0' }, 2),
    field('maintenanceMargin', t('Maintenance margin, %'), { inputmode: 'decimal', placeholder: '0' }, 2),
    field('closeAt', t('Close each day at'), { type: 'time' }),
    field('zone', t('In the time zone'), { placeholder: 'UTC', list: zones.id }),
    fractionalLabel,
    zones,
    universes,
  );
  for (const emitter of [model.changed, data.changed])
    emitter.on(() => refreshers.forEach((refresh) => refresh()));
  return element;
}

import type { StrategyError } from '../../../language/errors';
import { own } from '../../../language/json';
import type { PriceOptions } from '../../engine/data/price-options';
import { button, checkbox, labelled, optionElements, zoneList } from '../ui/controls';
import { h } from '../ui/dom';
import type { EngineContext } from './engine-context';

export interface ReadingForm {
  fields: HTMLElement[];
  /** Offers to adjust for a split. */
  proposal: HTMLElement;
  options(): PriceOptions;
  /** An error, with its field in place of its flag. */
  reworded(error: StrategyError): string;
}

type Setting = [label: string, control: HTMLInputElement | HTMLSelectElement];

/** The options that settle how a price file is read. */
export function createReadingForm({ t }: EngineContext): ReadingForm {
  const choice = (...options: [string, string][]): HTMLSelectElement =>
    h('select', '', ...optionElements([[t('Detect'), ''], ...options]));
  const zones = zoneList();
  const [adjustLabel, adjust] = checkbox(t('Adjust for splits and dividends'), false);
  const settings: Record<Exclude<keyof PriceOptions, 'symbol' | 'adjust'>, Setting> = {
    dateOrder: [
      t('Date order'),
      choice([t('Day first'), 'dmy'], [t('Month first'), 'mdy'], [t('Year first'), 'ymd']),
    ],
    decimal: [t('Decimal mark'), choice([t('Point'), '.'], [t('Comma'), ','])],
    duplicates: [t('Repeated times'), choice([t('Keep the first'), 'first'], [t('Keep the last'), 'last'])],
    zone: [t('Time zone'), h('input', { placeholder: t("The file's own, or UTC"), list: zones.id })],
    dayStart: [t('A day starts at'), h('input', { type: 'time' })],
    stamps: [t('Bars are dated by'), choice([t('Their start'), 'start'], [t('Their end'), 'end'])],
    columns: [t('Columns'), h('input', { placeholder: 'date,open,high,low,close,volume' })],
  };
  const warning = t('These prices have a split, which a backtest would book as a gain or loss.');
  return {
    fields: [
      ...Object.values(settings).map(([label, control]) => labelled(label, control)),
      adjustLabel,
      zones,
    ],
    proposal: h(
      'p',
      'sb-callout',
      `${warning} `,
      button(t('Adjust the prices'), () => adjust.click()),
    ),
    options(): PriceOptions {
      const given = Object.entries(settings).map(([key, [, { value }]]) => [key, value.trim()]);
      return {
        ...Object.fromEntries(given.filter(([, value]) => value)),
        ...(adjust.checked && { adjust: true }),
      };
    },
    reworded({ message, option = '', line, reason }: StrategyError): string {
      const [label] = own(settings, option) ?? [];
      if (!label) return message;
      const cause = line === undefined ? reason : t('Row {line}: {reason}', { line, reason });
      return `${cause} ${t('Set “{option}” above.', { option: label })}`;
    },
  };
}

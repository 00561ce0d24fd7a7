import { preview, type Json } from '../../../language/json';
import { shortNumber, shortTime } from '../../engine/backtest/report';
import type { Translate } from './translate';

/** A value for reading at a glance: rounded, and cut to about `length` characters. */
export function valueText(value: Json, t: Translate, length: number): string {
  if (typeof value === 'boolean') return value ? `✓ ${t('true')}` : `✗ ${t('false')}`;
  if (typeof value === 'string' && /^\d{4}-\d\d-\d\dT[\d:.]+Z$/.test(value)) return shortTime(value);
  if (value === null) return t('no value');
  return typeof value === 'number' ? shortNumber(value) : preview(value, length);
}

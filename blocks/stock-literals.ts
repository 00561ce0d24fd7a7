import type { BlockState } from './block-state';
import { stateOfUnreadable, stateOfValue, type FieldState } from './field-state';

function numberState(saved: unknown): FieldState {
  const number = typeof saved === 'string' && saved.trim() ? Number(saved) : saved;
  // Blockly's field takes Infinity, which no code can hold.
  return Number.isFinite(number)
    ? stateOfValue((number as number) + 0)
    : stateOfUnreadable(String(saved ?? Infinity));
}

/** What Blockly's own number, text, boolean or null block holds; undefined for any other block. */
export function stockLiteralStateOf({ type, fields = {} }: BlockState): FieldState | undefined {
  if (type === 'math_number' && 'NUM' in fields) return numberState(fields.NUM);
  if (/^text(_multiline)?$/.test(type) && 'TEXT' in fields) return stateOfValue(String(fields.TEXT));
  if (type === 'logic_boolean' && 'BOOL' in fields) return stateOfValue(fields.BOOL === 'TRUE');
  return type === 'logic_null' ? stateOfValue(null) : undefined;
}

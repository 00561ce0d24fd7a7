import { losesDigits, preview, type Json } from '../language/json';
import { parseJsonText } from '../language/json-text';
import { NUMBER_INPUTS, parsesJson, TEXT_INPUTS, type InputType, type Param } from '../language/operator';
import { assertJson } from '../language/tree';
import { contentOf, stateOfUnreadable, stateOfValue, UNFILLED, type FieldState } from './field-state';

/** How a field reads typed text. `string` is the text literal, which alone can be empty or hold line breaks. */
export type FieldKind = Exclude<InputType, 'disabled'> | 'json' | 'string';

const DATE = '\\d{4}-(0[1-9]|1[0-2])-(0[1-9]|[12]\\d|3[01])';
const TIME = '([01]\\d|2[0-3]):[0-5]\\d(:[0-5]\\d(\\.\\d{1,3})?)?';
const PICKER_FORMATS: Partial<Record<FieldKind, RegExp>> = {
  date: new RegExp(`^${DATE}$`),
  time: new RegExp(`^${TIME}$`),
  'datetime-local': new RegExp(`^${DATE}T${TIME}$`),
  month: /^\d{4}-(0[1-9]|1[0-2])$/,
  week: /^\d{4}-W(0[1-9]|[1-4]\d|5[0-3])$/,
  color: /^#[\da-f]{6}$/i,
};
const THOUSANDS_OR_DECIMAL = /^[-+]?[1-9]\d{0,2},\d{3}$/;
const CONTROL = /\p{Cc}/u;

export function kindOf(param: Param): FieldKind | undefined {
  if (param.input === 'disabled') return undefined;
  return parsesJson(param) ? 'json' : param.input;
}

export function isPicker(kind: FieldKind): boolean {
  return kind in PICKER_FORMATS;
}

export function isTyped(kind: FieldKind): boolean {
  return !isPicker(kind) && kind !== 'checkbox' && kind !== 'dropdown';
}

export function isNumeric(kind: FieldKind): boolean {
  return (NUMBER_INPUTS as readonly string[]).includes(kind);
}

/** Whether a field of this kind can show the value and give it back unchanged. */
export function fits(kind: FieldKind, value: Json): boolean {
  if (isNumeric(kind)) return typeof value === 'number';
  if (kind === 'checkbox') return typeof value === 'boolean';
  if (kind === 'dropdown' || kind === 'json' || kind === 'any') return true;
  if (typeof value !== 'string') return false;
  return kind === 'string' || (PICKER_FORMATS[kind]?.test(value) ?? (value !== '' && !CONTROL.test(value)));
}

/** Undefined for text that is no number, or could be two. */
export function readNumber(text: string): number | undefined {
  const typed = text.trim().replace(/^−/, '-');
  const plain = typed.replace(',', '.');
  const isNumber = /^[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?$/i.test(plain) && !THOUSANDS_OR_DECIMAL.test(typed);
  return isNumber && !losesDigits(plain) ? Number(plain) || 0 : undefined;
}

function readJson(text: string): Json | undefined {
  try {
    JSON.parse(text);
    const value = parseJsonText(text);
    assertJson(value, '');
    return value;
  } catch {
    return undefined;
  }
}

/** A one-line input cannot hold a line break, so such text is typed as a JSON string. */
function needsQuotes(text: string): boolean {
  const inner = text[0] === '"' ? readJson(text) : undefined;
  return CONTROL.test(text) || (typeof inner === 'string' && needsQuotes(inner));
}

function readTyped(kind: FieldKind, text: string): Json | undefined {
  if (isNumeric(kind)) return readNumber(text);
  if (kind === 'json') return readJson(text);
  if (kind === 'string') return !CONTROL.test(text) && needsQuotes(text) ? readJson(text) : text;
  if (kind !== 'any') return text;
  if (/^\s*[-+−]?(0|[1-9]\d*)?([.,]\d+)*\s*$/.test(text) && /\d/.test(text) && !/\..*\./.test(text))
    return readNumber(text);
  const value = readJson(text);
  return value !== undefined || /^\s*["[{]/.test(text) ? value : text;
}

export function stateOfText(kind: FieldKind, text: string): FieldState {
  const keepsSpaces = (TEXT_INPUTS as readonly string[]).includes(kind);
  if (kind !== 'string' && (keepsSpaces ? text : text.trim()) === '') return UNFILLED;
  const value = readTyped(kind, text);
  return value === undefined ? stateOfUnreadable(text) : stateOfValue(value);
}

/** The text that, typed into a field of this kind, gives this state. */
export function textOfState(kind: FieldKind, state: FieldState): string {
  const { value, unreadable = '' } = contentOf(state);
  if (value === undefined) return unreadable;
  const showsBare =
    typeof value === 'string' &&
    kind !== 'json' &&
    !CONTROL.test(value) &&
    stateOfText(kind, value) === state;
  return showsBare ? value : JSON.stringify(value);
}

/** Why typed text gave no value. It needs no metadata, as a saved workspace has none. */
export function unreadableCause(text: string): string {
  if (THOUSANDS_OR_DECIMAL.test(text.trim())) {
    return `${preview(text)} could be ${text.trim().replace(',', '')} or ${Number(text.replace(',', '.'))}. Write one of those.`;
  }
  return `${preview(text)} is not ${/^\s*["[{]/.test(text) ? 'valid JSON' : 'a number or another value that it takes'}.`;
}

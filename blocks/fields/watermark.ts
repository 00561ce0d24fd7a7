import { contentOf, parseState, stateOfValue, UNFILLED, type FieldState } from '../field-state';
import type { Json } from '../../language/json';

export interface CommonFieldConfig {
  watermark?: string;
  tooltip?: string;
}

const FILLS = { hint: '#6b7280', fault: '#b91c1c', plain: '' };

/** Shows text as a hint, as a fault or as it is. Inline styles need no stylesheet in the host's page. */
export function styleText(
  text: SVGTextElement | null,
  look: 'hint' | 'fault' | 'plain',
  onColour: boolean,
): void {
  if (!text || (text.dataset.look ?? 'plain') === look) return;
  text.dataset.look = look;
  text.style.fontStyle = look === 'hint' ? 'italic' : '';
  text.style.textDecoration = look === 'fault' ? 'underline wavy' : '';
  text.style.fill = onColour ? '' : FILLS[look];
}

export function lookOf(state: FieldState | null): 'hint' | 'fault' | 'plain' {
  if (state === UNFILLED) return 'hint';
  return state?.startsWith(UNFILLED) ? 'fault' : 'plain';
}

/** Lets `setValue` take a plain value as well as a field state. */
export function asState(given: unknown, ofText: (text: string) => FieldState = stateOfValue): FieldState {
  if (given === undefined || given === '') return UNFILLED;
  if (typeof given !== 'string') return stateOfValue(given as Json);
  return parseState(given) ? given : ofText(given);
}

export function shownValue(state: FieldState): string {
  const { value, unreadable = '' } = contentOf(state);
  if (value === undefined) return unreadable;
  return typeof value === 'string' ? value : state;
}

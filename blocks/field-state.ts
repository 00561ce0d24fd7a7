import { portableJson, type Json } from '../language/json';
import { assertJson } from '../language/tree';

/**
 * What every field of ours stores, in Blockly's JSON and XML alike: a value as JSON text, `?` when unfilled,
 * or `?` and a JSON string for typed text that is no value.
 */
export type FieldState = string;

export const UNFILLED: FieldState = '?';

// The commonest state, and already canonical.
const SMALL_COUNT = /^[1-9]\d{0,8}$/;

export interface FieldContent {
  value?: Json;
  unreadable?: string;
}

export function stateOfValue(value: Json): FieldState {
  return portableJson(value);
}

export function stateOfUnreadable(text: string): FieldState {
  return UNFILLED + portableJson(text);
}

/** Undefined for text that is no field state. */
export function parseState(state: string): FieldContent | undefined {
  if (state === UNFILLED || state === '') return {};
  let value: unknown;
  try {
    value = JSON.parse(state[0] === UNFILLED ? state.slice(1) : state);
  } catch {
    return undefined;
  }
  if (state[0] === UNFILLED) return { unreadable: String(value) };
  assertJson(value, '');
  return { value };
}

export function contentOf(state: FieldState): FieldContent {
  return parseState(state) ?? { unreadable: state };
}

/** The canonical state for whatever a file holds for a field. Nothing is guessed and nothing dropped. */
export function savedState(saved: unknown): FieldState {
  if (saved === undefined || saved === UNFILLED) return UNFILLED;
  if (typeof saved === 'string' && SMALL_COUNT.test(saved)) return saved;
  const { value, unreadable } = contentOf(typeof saved === 'string' ? saved : JSON.stringify(saved));
  if (value !== undefined) return stateOfValue(value);
  return unreadable !== undefined ? stateOfUnreadable(unreadable) : UNFILLED;
}

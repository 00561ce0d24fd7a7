import { StrategyError } from '../../../language/errors';
import { isRecord, type Json } from '../../../language/json';
import { badValue } from '../coerce';
import type { Frame } from '../frame';
import { deriveEach, deriveValues, valueAt, type Series } from '../series';
import { define, type BuiltIn, type ParamSpec, type Section, type Words } from './define';

const LONGEST_LIST = 100_000;
const LONGEST_TEXT = 1_000_000;

export function assertSize(length: number, what: 'list' | 'text'): void {
  if (length <= (what === 'list' ? LONGEST_LIST : LONGEST_TEXT)) return;
  throw new StrategyError(
    'limit',
    what === 'list'
      ? 'The list is past the limit of 100,000 items.'
      : 'The text is past the limit of 1,000,000 characters.',
  );
}

export function listOf(value: Json): Json[] {
  if (!Array.isArray(value)) throw badValue('given a list', value);
  return value;
}

export function objectOf(value: Json): Record<string, Json> {
  if (!isRecord(value)) throw badValue('given an object', value);
  return value as Record<string, Json>;
}

/** Reading or making a value costs about its length. */
function costOf(value: Json): number {
  if (typeof value === 'string') return value.length / 8;
  if (Array.isArray(value)) return value.length;
  return isRecord(value) ? 8 * Object.keys(value).length : 0;
}

function perBar(
  inputs: Series[],
  needed: boolean[],
  returns: string,
  frame: Frame,
  compute: (...values: Json[]) => Json,
): Series {
  let lastValues: Json[] | undefined;
  let result: Json = null;
  const valueOn = (bar: number): Json => {
    const values = inputs.map((input) => valueAt(input, bar));
    if (lastValues?.every((value, index) => value === values[index])) return result;
    lastValues = values;
    result = values.some((value, index) => value === null && needed[index]) ? null : compute(...values);
    if (typeof result === 'string' || Array.isArray(result))
      assertSize(result.length, Array.isArray(result) ? 'list' : 'text');
    frame.run.spend(values.reduce<number>((cost, value) => cost + costOf(value), costOf(result)));
    return result;
  };
  if (returns !== 'number' && returns !== 'boolean') return deriveValues(inputs, 0, valueOn);
  return deriveEach(inputs, 0, (bar) => Number(valueOn(bar) ?? NaN), returns);
}

/** An operator on text, lists or objects. A missing input gives a missing result, unless the input takes any value. */
export function onValues(
  section: Section,
  name: string,
  words: Words,
  params: Record<string, ParamSpec<Series>>,
  compute: (...values: Json[]) => Json,
): BuiltIn {
  const needed = Object.values(params).map(({ metadata }) => metadata.type !== 'any');
  return define(section, name, words, params, (args, frame) =>
    perBar(Object.values(args), needed, section.returns, frame, compute),
  );
}

export function tools(group: string | undefined, returns: string): Section {
  return { category: 'Developer Tools', ...(group && { group }), returns };
}

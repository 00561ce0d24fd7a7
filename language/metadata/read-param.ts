import { CONSTRAINT_NAMES } from '../constraints';
import { isRecord, own, preview, type Json } from '../json';
import { INPUT_TYPES, type InputType, type Option, type Param } from '../operator';
import { singleReading } from '../spelling';
import { assertJson } from '../tree';
import { readTypes } from '../value-types';
import { broken, readText, type Warn } from './report';

const INPUT_SYNONYMS: Record<string, InputType> = {
  string: 'text',
  select: 'dropdown',
  boolean: 'checkbox',
  integer: 'number',
  datetime: 'datetime-local',
};

function readInputType(input: Record<string, unknown>, types: string[], path: string, warn: Warn): InputType {
  const written = readText(input.type, path);
  if (written === undefined) {
    if (input.options) return 'dropdown';
    if (types[0] === 'number') return 'number';
    return types[0] === 'boolean' ? 'checkbox' : 'text';
  }
  if ((INPUT_TYPES as readonly string[]).includes(written)) return written as InputType;
  const meant = own(INPUT_SYNONYMS, written.toLowerCase()) ?? singleReading(written, INPUT_TYPES);
  if (!meant) {
    throw broken(
      'unknown-input-type',
      path,
      `${preview(written)} is no input type. Use ${INPUT_TYPES.join(', ')}.`,
    );
  }
  warn('input-type-spelling', path, `The input type ${preview(written)} was read as "${meant}".`);
  return meant as InputType;
}

function readConstraints(source: unknown, custom: string[], path: string, warn: Warn): string[] {
  const known = [...CONSTRAINT_NAMES, ...custom];
  const names = Array.isArray(source) ? source : (readText(source, path)?.split(/\s*,\s*/) ?? []);
  return names.map((item) => {
    const written = readText(item, path) ?? '';
    if (known.includes(written)) return written;
    const meant = singleReading(written, known);
    if (meant)
      warn('constraint-spelling', path, `The constraint ${preview(written)} was read as "${meant}".`);
    else
      warn(
        'unknown-constraint',
        path,
        `The constraint ${preview(written)} is not checked until it is registered.`,
      );
    return meant ?? written;
  });
}

/** Options are an object from label to value; a list of values, or of such pairs, keeps its order. */
export function readOptions(source: unknown, path: string): Option[] {
  const pairs: [unknown, unknown][] = Array.isArray(source)
    ? source.map((item) => (Array.isArray(item) ? [item[0], item[1]] : [item, item]))
    : Object.entries(isRecord(source) ? source : {});
  if (!pairs.length) throw broken('no-options', path, 'The dropdown has no options.');
  return pairs.map(([label, value]) => {
    assertJson(value, path);
    return [readText(label, path) ?? '', value];
  });
}

export function inputOf(source: unknown): Record<string, unknown> {
  const input = isRecord(source) ? source.input : undefined;
  return isRecord(input) ? input : { type: input };
}

/** Reads one param. A dependent dropdown gets its options later, once its parent is known. */
export function readParam(name: string, source: unknown, customConstraints: string[], warn: Warn): Param {
  const path = `params.${name}`;
  if (!isRecord(source)) throw broken('wrong-type', path, `The param ${preview(name)} must be an object.`);
  const input = inputOf(source);
  const types = readTypes(source.type);
  const param: Param = {
    name,
    tooltip: readText(source.tooltip, `${path}.tooltip`) ?? '',
    types,
    input: readInputType(input, types, `${path}.input.type`, warn),
    constraints: readConstraints(input.constraints, customConstraints, `${path}.input.constraints`, warn),
  };
  if (param.input === 'dropdown') {
    const dependsOn = readText(input.dependsOn, `${path}.input.dependsOn`);
    if (dependsOn === undefined) param.options = readOptions(input.options, `${path}.input.options`);
    else param.dependsOn = dependsOn;
  }
  if (input.default !== undefined) {
    assertJson(input.default, `${path}.input.default`);
    param.default = input.default as Json;
  }
  const preset = readText(input.preset, `${path}.input.preset`);
  if (preset) param.preset = preset;
  const { suggestions } = input;
  if (Array.isArray(suggestions) && suggestions.every((text) => typeof text === 'string'))
    param.suggestions = suggestions;
  else if (suggestions !== undefined)
    warn('wrong-type', `${path}.input.suggestions`, '"suggestions" is no list of texts; ignored.');
  for (const key of ['min', 'max', 'step'] as const) {
    if (Number.isFinite(input[key])) param[key] = input[key] as number;
    else if (input[key] !== undefined)
      warn('wrong-type', `${path}.input.${key}`, `"${key}" is no number; ignored.`);
  }
  if (source.scope === true) param.scope = true;
  return param;
}

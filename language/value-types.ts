import type { Json } from './json';

const NAMES = new Map([
  ['any', 'any value'],
  ['number', 'a number'],
  ['boolean', 'a condition (true or false)'],
  ['string', 'text'],
  ['list', 'a list'],
  ['object', 'an object'],
  ['feed', 'a feed'],
]);

/** Reads `returns` or `type`: names between commas, `any` by default. */
export function readTypes(source: unknown): string[] {
  const names = String(source ?? '')
    .split(',')
    .map((name) => name.trim().toLowerCase())
    .filter(Boolean)
    .map((name) => (name === 'text' ? 'string' : name));
  return names.length ? [...new Set(names)] : ['any'];
}

export function typeOfValue(value: Json): string {
  if (value === null) return 'any';
  return Array.isArray(value) ? 'list' : typeof value;
}

/** Whether a value of one of the `given` types can be one of the `wanted` ones. */
export function typesMatch(given: string[], wanted: string[]): boolean {
  return (
    wanted.includes('any') ||
    given.some(
      (type) => type === 'any' || wanted.includes(type) || (type === 'feed' && wanted.includes('list')),
    )
  );
}

/** We cannot know how a backend writes its own types, so any literal may be one. */
export function literalMatches(value: Json, wanted: string[]): boolean {
  if (wanted.some((type) => !NAMES.has(type) || (type === 'feed' && Array.isArray(value)))) return true;
  return typesMatch([typeOfValue(value)], wanted);
}

export function describeTypes(types: string[]): string {
  return types.map((type) => NAMES.get(type) ?? `a ${type}`).join(' or ');
}

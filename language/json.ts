export type Json = null | boolean | number | string | Json[] | { [key: string]: Json };

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Reads a key that may be `constructor` or `__proto__`. */
export function own<T>(record: Readonly<Record<string, T>> | undefined, key: string): T | undefined {
  return record && Object.hasOwn(record, key) ? record[key] : undefined;
}

/** Writes a key that may be `__proto__`. */
export function setOwn<T>(record: Record<string, T>, key: string, value: T): void {
  if (key !== '__proto__') record[key] = value;
  else Object.defineProperty(record, key, { value, enumerable: true, writable: true, configurable: true });
}

export function sameJson(a: unknown, b: unknown): boolean {
  return a === b || (typeof a === 'object' && JSON.stringify(a) === JSON.stringify(b));
}

/** JSON that survives XML and a script: nothing in it is changed or refused by either. */
export function portableJson(value: unknown): string {
  return JSON.stringify(value).replace(
    /[\u007f-\u009f\u2028\u2029\ufffe\uffff]/g,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

/** A value as a message quotes it. */
export function preview(value: unknown, length: number = 60): string {
  const text = JSON.stringify(value) ?? String(value);
  return text.length > length ? `${text.slice(0, length - 1)}…` : text;
}

export function nestsDeeperThan(value: unknown, levels: number): boolean {
  if (typeof value !== 'object' || value === null) return false;
  return levels === 0 || Object.values(value).some((item) => nestsDeeperThan(item, levels - 1));
}

/** Indented, unless the value is so deep or so large that the indentation would dwarf it. */
export function readableJson(value: unknown): string {
  const compact = JSON.stringify(value);
  return compact.length > 1e6 || nestsDeeperThan(value, 80) ? compact : JSON.stringify(value, null, 2);
}

/** Whether reading `text` as a number would overflow, underflow or change a whole number's digits. */
export function losesDigits(text: string): boolean {
  const value = Number(text);
  if (!Number.isFinite(value)) return true;
  if (value === 0) return /^[^e]*[1-9]/i.test(text);
  if (Math.abs(value) <= Number.MAX_SAFE_INTEGER || !/^[-+]?\d+$/.test(text)) return false;
  const digits = (number: string): string => number.replace(/e.*|\D/g, '').replace(/^0+|0+$/g, '');
  return digits(text) !== digits(String(value));
}

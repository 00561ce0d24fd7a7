import { StrategyError } from '../errors';

/** Tells the user of a slip and its repair. */
export type Warn = (code: string, path: string, message: string) => void;

/** Thrown for a fault with no single reading; it leaves out the operator being read. */
export function broken(code: string, path: string, message: string): StrategyError {
  return new StrategyError(code, message, { path });
}

/** An optional text. A number reads as its digits. */
export function readText(value: unknown, path: string): string | undefined {
  if (value === undefined || value === null) return undefined;
  if (typeof value === 'object') throw broken('wrong-type', path, `"${path}" must be text.`);
  return String(value);
}

export interface Diagnostic {
  severity: 'error' | 'warning';
  /** Stable across releases; the wording of `message` is not. */
  code: string;
  /** The operator concerned, or null where there is none. */
  operator: string | null;
  /** A place in an operator's metadata (`params.Period.input`) or in a strategy (`buy.A.Period`). */
  path: string;
  message: string;
}

export interface ErrorPlace {
  path?: string;
  line?: number;
  column?: number;
}

/** Bad input, as opposed to a fault of ours. The message names the place and the cause. */
export class StrategyError extends Error {
  override readonly name: string = 'StrategyError';
  readonly code: string;
  readonly path?: string;
  readonly line?: number;
  readonly column?: number;

  constructor(code: string, message: string, place: ErrorPlace = {}) {
    super(message);
    this.code = code;
    Object.assign(this, place);
  }

  /** Each pack bundles its own copy of this class, so identity cannot decide. */
  static override [Symbol.hasInstance](value: unknown): boolean {
    return (value as Error | null | undefined)?.name === 'StrategyError';
  }
}

/** An error at an offset of a text. Lines and columns count from 1. */
export function errorAt(code: string, cause: string, text: string, offset: number): StrategyError {
  const lines = text.slice(0, offset).split(/\r\n|\r|\n/);
  const line = lines.length;
  const column = lines[line - 1].length + 1;
  return new StrategyError(code, `Line ${line}, column ${column}: ${cause}`, { line, column });
}

/** Runs `action`, and puts `place` in front of any complaint about its input. */
export function within<T>(place: string, action: () => T): T {
  try {
    return action();
  } catch (error) {
    if (error instanceof StrategyError) error.message = `${place}: ${error.message}`;
    throw error;
  }
}

export function messageOf(error: unknown): string {
  return (error as Error | undefined)?.message ?? String(error);
}

/** The message without its line and column, for code that the user has not seen. */
export function causeOf(error: unknown): string {
  return messageOf(error).replace(/^Line.*?: /, '');
}

/** What `action` gives, or nothing where its input is bad. Other errors pass. */
export function ifValid<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch (error) {
    if (error instanceof StrategyError) return undefined;
    throw error;
  }
}

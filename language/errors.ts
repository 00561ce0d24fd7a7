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

export interface ErrorDetails extends ErrorPlace {
  reason?: string;
  option?: string;
}

/** Bad input, as opposed to a fault of ours. The message names the place and the cause. */
export class StrategyError extends Error {
  override readonly name: string = 'StrategyError';
  readonly code: string;
  readonly path?: string;
  readonly line?: number;
  readonly column?: number;
  /** The cause alone: the message without its place, and without advice on how to give an option. */
  readonly reason: string;
  /** The option that would settle it, such as `dateOrder`. */
  readonly option?: string;

  constructor(code: string, message: string, place: ErrorDetails = {}) {
    super(message);
    this.code = code;
    Object.assign(this, place);
    this.reason = place.reason ?? message;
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
  return new StrategyError(code, `Line ${line}, column ${column}: ${cause}`, { line, column, reason: cause });
}

/** An error at a place in a tree or a strategy. */
export function errorAtPath(code: string, path: string, reason: string): StrategyError {
  return new StrategyError(code, path ? `At ${path}: ${reason}` : reason, { path, reason });
}

/** Input that an option would settle. `advice` says how to give it on the command line; `line` is a row of a file. */
export function optionError(
  code: string,
  { advice, ...details }: { reason: string; option: string; advice: string; line?: number },
): StrategyError {
  const row = details.line === undefined ? '' : `Row ${details.line}: `;
  return new StrategyError(code, `${row}${details.reason} ${advice}`, details);
}

/** Firefox has an error class of its own for this. */
export function isStackOverflow(error: unknown): boolean {
  return ['RangeError', 'InternalError'].includes((error as Error | undefined)?.name ?? '');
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

/** `within`, for an action that takes time. */
export function withinLater<T>(place: string, action: () => Promise<T>): Promise<T> {
  return action().catch((error) =>
    within(place, () => {
      throw error;
    }),
  );
}

export function messageOf(error: unknown): string {
  return (error as Error | undefined)?.message ?? String(error);
}

/** The message without its place, for code that the user has not seen or a block that they can. */
export function causeOf(error: unknown): string {
  return (error as StrategyError | undefined)?.reason ?? messageOf(error);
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

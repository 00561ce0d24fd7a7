// The parts of a Pine script.

export interface Call {
  kind: 'call';
  line: number;
  /** A function's name, or a sign. */
  name: string;
  args: Expression[];
  named: Map<string, Expression>;
}

export interface Branch {
  /** None for `else`. */
  condition?: Expression;
  body: Statement[];
}

export type Expression =
  | Call
  | { kind: 'literal'; value: number | string; isWhole?: boolean }
  | { kind: 'name'; name: string; line: number }
  | { kind: 'tuple'; items: Expression[] }
  | { kind: 'choice'; branches: Branch[] }
  | { kind: 'loop'; line: number; body: Statement[] };

export interface Declaration {
  kind: 'declare';
  line: number;
  /** Several for a tuple. */
  names: string[];
  /** Declared with `var`. */
  isKept: boolean;
  value: Expression;
}

export interface Definition {
  kind: 'define';
  name: string;
  params: { name: string; fallback?: Expression }[];
  body: Statement[];
}

export type Statement =
  Expression | Declaration | Definition | { kind: 'assign'; line: number; name: string; value: Expression };

export function callOf(name: string, line: number, ...args: Expression[]): Call {
  return { kind: 'call', name, line, args, named: new Map() };
}

import { own, type Json } from '../../../language/json';
import type { Spelling } from '../../../language/operator';
import type { BacktestSettings } from '../../engine/backtest/settings';

/** One expression, in the operators that a target has. Equal ones are one node. */
export interface ProgramNode {
  id: number;
  /** An operator's name; or `#value`, `#input` or `#previous`. */
  token: string;
  args: Record<string, ProgramNode>;
  kind: 'number' | 'boolean' | 'text';
  value?: Json;
  /** What to call it, where it gets a line of its own. */
  label?: string;
  /** It gets such a line even where it is used once. */
  isNamed?: boolean;
  isConstant: boolean;
  /** The `#previous` that it reads, inside a running value. */
  memory?: ProgramNode;
}

/** Makes a node of a formula whose `{{Name}}` stand for other nodes. */
export type BuildNode = (formula: string, operands?: Record<string, ProgramNode | undefined>) => ProgramNode;

/** What a target puts together. */
export interface ProgramParts {
  /** Comment lines with the name and the warnings. */
  header: string[];
  inputs: string[];
  /** One assignment each, in order. The last give `outputs` their values. */
  lines: string[];
  /** The variable of each rule, or of each value that `plan` gave. */
  outputs: Record<string, string>;
  helpers: string[];
  /** The strategy's name, as a literal. */
  title: string;
  settings: BacktestSettings;
}

/** A language to export to. All but `plan` and `write` is plain data, in which `{{Name}}` marks each place to fill. */
export interface ExportTarget {
  name: string;
  title: string;
  extension: string;
  /** Where to paste the program. */
  advice: string;
  /** What starts a comment line. */
  comment: string;
  spelling: Spelling;
  /** The syntax of each operator that it has. Others are put in terms of these where they can be. */
  operators: Record<string, string>;
  /** What an operator or a rule does differently there. `*` holds for every program. */
  differences?: Record<string, string>;
  /** The rules that it can say. Default: all. */
  rules?: string[];
  /** The settings that it carries. */
  settings?: string[];
  /** False where a comparison with a missing value is false, and not missing. */
  hasMissingConditions: boolean;
  /** Words that a variable may not be called. */
  reserved?: string[];
  /** With `{{name}}` and `{{code}}`. */
  assignment: string;
  /** With `{{name}}`, `{{code}}`, `{{title}}`, and `{{type}}` for int or float. Default: an assignment. */
  input?: string;
  /** A running value, with `{{name}}`, `{{Start}}` and `{{Next}}`; and in that, its last value and a series' value on the bar. */
  running?: { lines: string[]; previous: string; onBar: string };
  /** Makes a series of the constant `{{code}}`. */
  series?: string;
  /** Definitions by name. Those that the program calls are put in it. */
  helpers?: Record<string, string>;
  /** The values that its program needs. Default: the rules. */
  plan?(
    rules: Record<string, ProgramNode>,
    build: BuildNode,
    settings: BacktestSettings,
  ): Record<string, ProgramNode>;
  write?(parts: ProgramParts): string[];
}

export function fillText(template: string, values: Record<string, string>): string {
  return template.replace(/\{\{(\w+)\}\}/g, (whole, name: string) => own(values, name) ?? whole);
}

/** Those of some lines that are wanted. */
export function linesOf(...lines: (string | string[] | false | undefined)[]): string[] {
  return lines.flat().filter((line) => typeof line === 'string');
}

export function indented(lines: string[], indent: string): string[] {
  return lines.map((line) => line && indent + line);
}

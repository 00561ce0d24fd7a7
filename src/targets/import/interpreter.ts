import { own } from '../../../language/json';
import { enforce } from '../../../language/limits';
import { isOperatorNode, type Tree } from '../../../language/tree';
import { CHOICES, DRAWING, VARIABLES } from './built-ins';
import { bind, callBuiltIn, shortName, type Arguments } from './calls';
import { Findings } from './findings';
import type { Branch, Call, Declaration, Definition, Expression, Statement } from './syntax';
import {
  and,
  asCondition,
  choose,
  constantOf,
  FALSE,
  isCondition,
  markCondition,
  MISSING,
  nodeOf,
  not,
  treeOf,
  TRUE,
} from './trees';
import { Variables, type Variable } from './variables';

type Value = Tree | Tree[];

/** A call of `strategy` or `strategy.*`, with the condition under which it is made. */
export interface Order extends Arguments {
  name: string;
  line: number;
  condition: Tree;
}

interface Scope {
  variables: Map<string, Variable>;
  outer?: Scope;
}

const ORDERS = /^strategy($|\.(entry|exit|order|close|close_all|cancel|cancel_all|risk\.\w+)$)/;
const NAMESPACES =
  /^(ta|math|str|color|input|request|ticker|timeframe|strategy|array|matrix|map|label|line|box|table|linefill|polyline|log|chart)$/;
const READS_HISTORY = /^(ta\..+|[sewrh]ma|rsi|atr|stdev|highest|lowest|cross\w*|change|barssince|valuewhen)$/;

/** Reads a script once through, with a tree in place of each value. */
export class Interpreter {
  readonly findings = new Findings();
  readonly variables = new Variables(this.findings);
  readonly orders: Order[] = [];
  readonly drawingLines: number[] = [];
  private readonly globals: Scope = { variables: new Map() };
  private readonly functions = new Map<string, Definition[]>();
  private readonly wholeLiterals = new Set<Tree>();
  private readonly conditions: Tree[] = [];
  private scope: Scope = this.globals;
  /** The grey block of the loop that is being read. */
  private loop?: Tree;
  private depth: number = 0;
  private steps: number = 0;

  constructor(
    private readonly version: number,
    /** Names that `:=` changes somewhere. */
    private readonly changing: Set<string>,
  ) {}

  run(statements: Statement[]): Value {
    let last: Value = MISSING;
    for (const statement of statements) {
      last = this.evaluate(statement);
      if (statement.kind === 'call' && this.isFromLibrary(statement.name))
        this.orders.push({ ...statement, list: [], named: new Map(), condition: this.condition() });
    }
    return last;
  }

  /** A library's function may place orders. */
  private isFromLibrary(name: string): boolean {
    const [owner, member] = name.split('.');
    return !!member && !NAMESPACES.test(owner) && !this.find(owner);
  }

  private evaluate(statement: Statement): Value {
    enforce('depth', ++this.depth);
    enforce('nodes', ++this.steps / 10);
    const value = this.valueOf(statement);
    this.depth--;
    return value;
  }

  private single(expression: Expression, line: number): Tree {
    const value = this.evaluate(expression);
    return Array.isArray(value) ? this.findings.unknown(line, 'a tuple') : value;
  }

  private valueOf(statement: Statement): Value {
    switch (statement.kind) {
      case 'literal': {
        const literal = { value: statement.value };
        if (statement.isWhole) this.wholeLiterals.add(literal);
        return literal;
      }
      case 'name':
        return this.find(statement.name)?.value ?? this.builtInVariable(statement.name, statement.line);
      case 'tuple':
        return statement.items.flatMap((item) => this.evaluate(item));
      case 'call':
        return this.call(statement);
      case 'choice':
        return this.choice(statement.branches);
      case 'loop':
        return this.readLoop(statement.body, statement.line);
      case 'declare':
        return this.declare(statement);
      case 'assign':
        return this.assign(statement.name, this.single(statement.value, statement.line));
      case 'define':
        this.functions.set(statement.name, [...(this.functions.get(statement.name) ?? []), statement]);
        return MISSING;
    }
  }

  private find(name: string): Variable | undefined {
    let scope: Scope | undefined = this.scope;
    while (scope && !scope.variables.has(name)) scope = scope.outer;
    return scope?.variables.get(name);
  }

  private builtInVariable(name: string, line: number): Tree {
    const formula = own(VARIABLES, shortName(name));
    if (formula) return treeOf(formula);
    return CHOICES.test(name) ? { value: name } : this.findings.unknown(line, name);
  }

  private inScope(scope: Scope, statements: Statement[]): Value {
    const before = this.scope;
    this.scope = scope;
    const value = this.run(statements);
    this.scope = before;
    return value;
  }

  private under(condition: Tree, statements: Statement[]): Value {
    this.conditions.push(condition);
    const value = this.inScope({ variables: new Map(), outer: this.scope }, statements);
    this.conditions.pop();
    return value;
  }

  private choice(branches: Branch[]): Value {
    const taken: [Tree, Value][] = [];
    let noneYet = TRUE;
    for (const { condition, body } of branches) {
      const test = condition ? asCondition(this.single(condition, 0)) : TRUE;
      const isTaken = and(noneYet, test);
      if (isTaken !== FALSE) taken.push([test, this.under(isTaken, body)]);
      noneYet = and(noneYet, not(test));
    }
    const merged = (pick: (value: Value) => Tree): Tree =>
      taken.reduceRight((otherwise, [test, value]) => choose(test, pick(value), otherwise), MISSING);
    const tuple = taken.map(([, value]) => value).find(Array.isArray);
    if (!tuple) return merged((value) => value as Tree);
    return tuple.map((_, index) => merged((value) => [value].flat()[index] ?? MISSING));
  }

  /** Whatever a loop sets or orders is unknown. */
  private readLoop(body: Statement[], line: number): Tree {
    const outer = this.loop;
    const loop = this.findings.unknown(line, 'a loop');
    this.loop = loop;
    this.under(loop, body);
    this.loop = outer;
    return loop;
  }

  private declare({ names, line, isKept, value: expression }: Declaration): Value {
    const given = this.evaluate(expression);
    const values = [given].flat();
    for (const [index, name] of names.entries()) {
      const value = values[index] ?? values[0] ?? MISSING;
      const variable = this.variables.declare(name, line, this.conditions.length);
      if (isCondition(value)) markCondition(variable.last);
      if (this.findings.inputs.get(value) === '') this.findings.inputs.set(value, name);
      variable.value = isKept ? this.kept(variable, value) : value;
      if (!this.changing.has(name)) this.findings.name(variable.value, name);
      this.scope.variables.set(name, variable);
    }
    return given;
  }

  /** A `var` at the start of a bar. */
  private kept({ name, line, last }: Variable, start: Tree): Tree {
    if (!isOperatorNode(start) && !this.changing.has(name)) return start;
    if (this.condition() !== TRUE) return this.findings.unknown(line, 'var under a condition');
    return constantOf(start) === null ? last : choose(treeOf(VARIABLES['barstate.isfirst']), start, last);
  }

  private assign(name: string, value: Tree): Tree {
    const variable = this.find(name);
    // A field of an object: the object is unknown already.
    if (!variable) return value;
    if (isCondition(value) && !this.findings.unknowns.has(value)) markCondition(variable.last);
    variable.value = this.loop ?? choose(this.condition(variable.depth), value, variable.value);
    return variable.value;
  }

  private condition(from: number = 0): Tree {
    return and(...this.conditions.slice(from));
  }

  private history({ args: [series, offset], line }: Call): Tree {
    const Bars = this.single(offset, line);
    const count = constantOf(Bars);
    const variable =
      series.kind === 'name' && this.changing.has(series.name) ? this.find(series.name) : undefined;
    const Value = this.single(series, line);
    if (count === 0) return Value;
    if (!variable) return nodeOf('bars_ago', { Value, Bars });
    if (typeof count !== 'number')
      return this.findings.unknown(line, `a changing offset into ${variable.name}`);
    return count === 1
      ? variable.last
      : nodeOf('bars_ago', { Value: variable.last, Bars: { value: count - 1 } });
  }

  private input(args: Arguments, line: number): Tree {
    const { defval, title } = bind(args, 'defval title');
    const value = constantOf(defval);
    if (typeof value !== 'number') {
      if (value !== undefined)
        this.findings.notes.add('Inputs that are switches, choices or dates are fixed at their defaults.');
      return defval ?? this.findings.unknown(line, 'an input with no default');
    }
    const input = { value };
    this.findings.inputs.set(input, title && this.depth > 2 ? String(constantOf(title) ?? '') : '');
    return input;
  }

  private callOwn(overloads: Definition[], args: Arguments, line: number): Value {
    const [{ name, params, body }] = overloads;
    if (overloads.length > 1) return this.findings.unknown(line, `the overloaded ${name}`);
    const given = bind(args, params.map((param) => param.name).join(' '));
    const scope = { variables: new Map<string, Variable>(), outer: this.globals };
    for (const param of params) {
      const variable = this.variables.declare(param.name, line, this.conditions.length);
      const fallback = (): Tree =>
        param.fallback
          ? this.single(param.fallback, line)
          : this.findings.unknown(line, `${name} without ${param.name}`);
      variable.value = own(given, param.name) ?? fallback();
      scope.variables.set(param.name, variable);
    }
    return this.inScope(scope, body);
  }

  private call(call: Call): Value {
    const { name, line } = call;
    if (name === '[]') return this.history(call);
    if (DRAWING.test(name)) {
      this.drawingLines.push(line);
      return this.findings.unknown(line, name);
    }
    const values = call.args.map((arg) => this.evaluate(arg));
    const named = new Map([...call.named].map(([key, arg]) => [key, this.single(arg, line)]));
    const tupleAt = values.findIndex(Array.isArray);
    if (tupleAt < 0) return this.apply(call, { list: values as Tree[], named });
    if (shortName(name) !== 'security') return this.findings.unknown(line, name);
    const withItem = (item: Tree): Tree[] =>
      values.flatMap((value, index) => (index === tupleAt ? item : value));
    return (values[tupleAt] as Tree[]).flatMap((item) => this.apply(call, { list: withItem(item), named }));
  }

  private apply({ name, line }: Call, args: Arguments): Value {
    if (this.functions.has(name)) return this.callOwn(this.functions.get(name)!, args, line);
    if (/^input($|\.)/.test(name)) return this.input(args, line);
    if (ORDERS.test(name)) {
      this.orders.push({ ...args, name, line, condition: this.condition() });
      return MISSING;
    }
    if (READS_HISTORY.test(name) && this.condition() !== TRUE)
      this.findings.notes.add(
        `Line ${line}: ${name} is worked out on every bar here, and in Pine only where its "if" holds.`,
      );
    const [dividend, divisor] = args.list.map(constantOf) as number[];
    const isWholeDivision =
      name === '/' && this.version < 6 && args.list.every((arg) => this.wholeLiterals.has(arg));
    if (isWholeDivision && dividend % divisor) return { value: Math.trunc(dividend / divisor) };
    return callBuiltIn(name, args) ?? this.findings.unknown(line, name);
  }
}

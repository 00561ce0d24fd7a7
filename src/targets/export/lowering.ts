import { parseFormula } from '../../../language/dialect/formula';
import { errorAtPath, StrategyError } from '../../../language/errors';
import { own, type Json } from '../../../language/json';
import type { Language } from '../../../language/language';
import { enforce } from '../../../language/limits';
import { labelOf } from '../../../language/operator';
import { childPath, isOperatorNode, type OperatorNode, type Tree } from '../../../language/tree';
import { parseIsoTime } from '../../engine/time/clock';
import { TwoValuedConditions } from './conditions';
import { OPPOSITES, POINTWISE } from './operators';
import { REWRITE_DIFFERENCES, REWRITES } from './rewrites';
import type { BuildNode, ExportTarget, ProgramNode } from './target';

// Puts trees in terms of the operators that one target has.

const FIELDS = ['open', 'high', 'low', 'close', 'volume'];
/** Operators that pass on a value of any type, and the inputs that it comes from. */
const PASSING: Record<string, string[]> = {
  if: ['Then', 'Else'],
  pick: ['Then', 'Else'],
  if_missing: ['Value', 'Fallback'],
  bars_ago: ['Value'],
  value_when: ['Value'],
  value_at_entry: ['Value'],
};
const ORDINARY_NUMBERS = [0, 1, -1, 100];

type Operands = Record<string, ProgramNode>;

/** Thrown for what a target cannot say; the block that it came from gives the error its place. */
function unsayable(cause: string): StrategyError {
  return new StrategyError('cannot-export', cause);
}

export class Lowering {
  /** What differs in the target, for the operators that were met. */
  readonly differences = new Set<string>();
  private readonly nodes = new Map<string, ProgramNode>();
  private readonly conditions = new TwoValuedConditions({
    apply: (token, args) => this.apply(token, args),
    node: (token, args) => this.node(token, args),
    literal: (value) => this.literal(value),
    build: (formula, operands) => this.build(formula, operands),
  });
  private readonly parsed = new Map<string, Tree>();
  private readonly applied = new Map<string, ProgramNode>();
  private readonly keys = new WeakMap<Tree, number>();
  private readonly shapes = new Map<string, number>();

  constructor(
    private readonly target: ExportTarget,
    private readonly language: Language,
  ) {}

  syntaxOf(token: string): string | undefined {
    return (
      own(this.language.operators.get(token)?.translations, this.target.name) ??
      own(this.target.operators, token)
    );
  }

  /** A rule's expression, with its numbers as inputs. */
  ofRule(rule: string, tree: Tree, type: 'number' | 'boolean'): ProgramNode {
    const node = this.ofTree(tree, rule, { owner: rule, label: rule, isTunable: true });
    return this.blaming(rule, `The rule "${rule}"`, () => this.as(type, node));
  }

  readonly build: BuildNode = (formula, operands = {}) => {
    if (!this.parsed.has(formula))
      this.parsed.set(
        formula,
        parseFormula(formula.replace(/\{\{([^{}]+)\}\}/g, '"\\u0000$1"'), this.language),
      );
    const lower = (tree: Tree, memory?: ProgramNode): ProgramNode => {
      if (isOperatorNode(tree))
        return this.ofOperator(
          tree,
          (child, _, inner) => lower(child, inner),
          memory,
          `${this.keyOf(tree)} ${Object.values(operands).map((node) => node?.id)}`,
        );
      const isHole = typeof tree.value === 'string' && tree.value.startsWith('\0');
      return isHole ? operands[(tree.value as string).slice(1)]! : this.literal(tree.value);
    };
    return lower(this.parsed.get(formula)!);
  };

  /** The same for equal trees. */
  private keyOf(tree: Tree): number {
    if (!this.keys.has(tree)) {
      const shape = isOperatorNode(tree)
        ? `${tree.token}(${Object.values(tree.args).map((arg) => this.keyOf(arg))})`
        : `=${JSON.stringify(tree.value)}`;
      if (!this.shapes.has(shape)) this.shapes.set(shape, this.shapes.size);
      this.keys.set(tree, this.shapes.get(shape)!);
    }
    return this.keys.get(tree)!;
  }

  private blaming<T>(path: string, subject: string, action: () => T): T {
    try {
      return action();
    } catch (error) {
      if (!(error instanceof StrategyError) || error.code !== 'cannot-export' || error.path !== undefined)
        throw error;
      throw errorAtPath(
        error.code,
        path,
        `${subject} cannot be said in ${this.target.title}${error.message && `: ${error.message}`}.`,
      );
    }
  }

  private ofTree(
    tree: Tree,
    path: string,
    place: { owner: string; label: string; isTunable: boolean },
    memory?: ProgramNode,
  ): ProgramNode {
    if (!isOperatorNode(tree)) {
      if (typeof tree.value !== 'number' || !place.isTunable)
        return this.blaming(path, 'This value', () => this.literal(tree.value));
      return this.intern(`#input ${place.owner}`, {
        token: '#input',
        args: {},
        kind: 'number',
        value: tree.value,
        label: place.label,
        isConstant: true,
      });
    }
    const operator = this.language.operators.get(tree.token)!;
    const isWord = /^\w+$/.test(tree.token);
    const lowerChild = (child: Tree, name: string, inner?: ProgramNode): ProgramNode => {
      const isOrdinary = POINTWISE.has(tree.token) || tree.token === 'bars_ago';
      const isTunable = !(
        isOrdinary &&
        !isOperatorNode(child) &&
        ORDINARY_NUMBERS.includes(child.value as number)
      );
      const kind =
        Object.hasOwn(OPPOSITES, tree.token) || tree.token.startsWith('crosses') ? 'level' : 'number';
      const label =
        isWord && name.length > 1 && !POINTWISE.has(tree.token)
          ? `${tree.token}_${name}`
          : `${path.split('.')[0]}_${kind}`;
      return this.ofTree(
        child,
        childPath(path, name),
        { owner: `${this.keyOf(tree)} ${name}`, label, isTunable },
        inner,
      );
    };
    const node = this.blaming(path, `"${labelOf(operator)}" (${tree.token})`, () =>
      this.ofOperator(tree, lowerChild, memory, `own ${this.keyOf(tree)}`),
    );
    const numbers = Object.values(tree.args).flatMap((arg) =>
      !isOperatorNode(arg) && typeof arg.value === 'number' ? arg.value : [],
    );
    if (
      isWord &&
      !POINTWISE.has(tree.token) &&
      tree.token !== 'bars_ago' &&
      Object.keys(node.args).length &&
      !node.isNamed
    ) {
      node.label = [tree.token, ...numbers.slice(0, 3)].join('_');
      node.isNamed = !node.memory && !node.isConstant;
    }
    return node;
  }

  private ofOperator(
    { token, args }: OperatorNode,
    lowerChild: (child: Tree, name: string, memory?: ProgramNode) => ProgramNode,
    memory: ProgramNode | undefined,
    key: string,
  ): ProgramNode {
    if (token === 'previous') return memory ?? this.refuse('it is not inside a running value');
    if (token === 'running')
      return this.running(
        lowerChild(args.Start, 'Start', memory),
        (previous) => lowerChild(args.Next, 'Next', previous),
        key,
      );
    if (
      token !== 'this_symbol' &&
      !this.syntaxOf(token) &&
      !own(REWRITES, token) &&
      !POINTWISE.has(token) &&
      token !== 'date_part'
    )
      this.refuse();
    return this.apply(
      token,
      Object.fromEntries(
        Object.entries(args).map(([name, child]) => [name, lowerChild(child, name, memory)]),
      ),
    );
  }

  private refuse(cause: string = ''): never {
    throw unsayable(cause);
  }

  private running(
    start: ProgramNode,
    nextOf: (previous: ProgramNode) => ProgramNode,
    key: string,
  ): ProgramNode {
    if (!this.target.running) this.refuse();
    const previous = this.intern(`#previous ${key}`, {
      token: '#previous',
      args: {},
      kind: 'number',
      isConstant: false,
    });
    previous.memory = previous;
    const next = nextOf(previous);
    const args = { Start: this.as('number', start), Next: this.as('number', next) };
    if (start.memory || (args.Next.memory ?? previous) !== previous)
      this.refuse('one running value reads the previous value of another');
    const node = this.intern(`running ${args.Start.id} ${args.Next.id}`, {
      token: 'running',
      args,
      kind: 'number',
      label: 'running',
      isConstant: false,
    });
    return next.kind === 'boolean' ? this.as('boolean', node) : node;
  }

  private intern(key: string, fields: Omit<ProgramNode, 'id'>): ProgramNode {
    if (!this.nodes.has(key)) this.nodes.set(key, { ...fields, id: this.nodes.size });
    enforce('nodes', this.nodes.size / 10);
    return this.nodes.get(key)!;
  }

  private literal(value: Json): ProgramNode {
    if (typeof value === 'object' && value !== null) this.refuse('it has no lists or objects');
    const kinds = { string: 'text', boolean: 'boolean' } as const;
    const kind = kinds[typeof value as 'string'] ?? 'number';
    return this.intern(`=${JSON.stringify(value)}`, {
      token: '#value',
      args: {},
      kind,
      value,
      isConstant: true,
    });
  }

  private as(kind: 'number' | 'boolean', node: ProgramNode): ProgramNode {
    if (node.kind === kind) return node;
    if (node.kind === 'text') {
      const time = typeof node.value === 'string' ? parseIsoTime(node.value) : NaN;
      return kind === 'number' && !Number.isNaN(time) ? this.literal(time) : this.refuse('it works on text');
    }
    if (node.token === '#value' && node.value !== null)
      return this.literal(kind === 'number' ? Number(node.value) : !!node.value);
    return this.build(kind === 'number' ? 'if({{A}}, 1, 0)' : '{{A}} != 0', { A: node });
  }

  private apply(token: string, given: Operands): ProgramNode {
    const key = `${token}(${Object.values(given).map(({ id }) => id)})`;
    if (!this.applied.has(key)) this.applied.set(key, this.applyAnew(token, given));
    return this.applied.get(key)!;
  }

  private applyAnew(token: string, given: Operands): ProgramNode {
    if (token === 'this_symbol')
      return this.intern(token, { token, args: {}, kind: 'text', isConstant: true });
    if (FIELDS.includes(token) && given.Symbol) {
      if (given.Symbol.token === 'this_symbol') return this.node(token, {});
      return given.Symbol.token === '#value'
        ? this.apply(`other_${token}`, given)
        : this.refuse('its symbol must be plain text');
    }
    if (token === 'log') return given.Value;
    if (token === 'if_missing' && given.Value.kind === 'boolean' && typeof given.Fallback.value === 'boolean')
      return this.build(given.Fallback.value ? 'not is_true(not {{Value}})' : 'is_true({{Value}})', given);
    const args = this.coerced(token, given);
    const passed = own(PASSING, token)?.map((name) => given[name]) ?? [];
    if (
      passed.some(({ kind }) => kind === 'boolean') &&
      passed.every(({ kind, value }) => kind === 'boolean' || value === null)
    )
      return this.as('boolean', this.apply(token, args));
    const mended = this.target.hasMissingConditions ? undefined : this.conditions.mended(token, args);
    if (mended) return mended;
    const choices = Object.fromEntries(Object.entries(args).map(([name, { value }]) => [name, value]));
    if (token === 'date_part')
      return this.node(`date_part ${choices.Part}`, { Time: args.Time, Zone: args.Zone });
    const isOwnSymbol =
      !args.Symbol || args.Symbol.token === 'this_symbol' || this.syntaxOf(token)?.includes('{{Symbol}}');
    if (this.syntaxOf(token) && isOwnSymbol) return this.node(token, args);
    const rewrite = own(REWRITES, token);
    const formula = typeof rewrite === 'function' ? rewrite(choices) : rewrite;
    if (formula === undefined) this.refuse();
    if (own(REWRITE_DIFFERENCES, token)) this.differences.add(REWRITE_DIFFERENCES[token]);
    const node = this.build(formula, args);
    if (
      !POINTWISE.has(token) &&
      !/^(ratio|gated)$/.test(token) &&
      !node.isNamed &&
      Object.keys(node.args).length
    )
      node.label = token;
    return node;
  }

  private coerced(token: string, given: Operands): Operands {
    const { params } = this.language.operators.get(token)!;
    const entries = Object.entries(given).map(([name, node]) => {
      const types = params.find((param) => param.name === name)?.types ?? ['any'];
      const wantsText = name === 'Symbol' || (types.includes('string') && !types.includes('time'));
      if (wantsText) return [name, node.isConstant ? node : this.refuse('it works on text')];
      return [name, this.as(types[0] === 'boolean' ? 'boolean' : 'number', node)];
    });
    return Object.fromEntries(entries);
  }

  private node(token: string, args: Operands): ProgramNode {
    if (!this.syntaxOf(token)) this.refuse();
    const operands = Object.values(args);
    const memories = new Set(operands.flatMap(({ memory }) => memory ?? []));
    if (memories.size > (POINTWISE.has(token) ? 1 : 0))
      this.refuse('it reads the history of a previous value');
    const difference = own(this.target.differences, token);
    if (difference) this.differences.add(difference);
    const kind = this.language.operators.get(token)?.returns[0] === 'boolean' ? 'boolean' : 'number';
    const isConstant = POINTWISE.has(token) && operands.every((operand) => operand.isConstant);
    const fields = {
      token,
      args,
      kind,
      isConstant,
      memory: [...memories][0],
      label: /^\w+/.exec(token)?.[0],
    } as const;
    return this.intern(`${token}(${operands.map(({ id }) => id)})`, fields);
  }
}

import { piecesOfText, usualBinding, type Binding, type Piece } from '../../../language/dialect/dialect';
import { closed, writeLiteral, writePieces, type Written } from '../../../language/dialect/write';
import { own } from '../../../language/json';
import { POINTWISE } from './operators';
import { fillText, type ExportTarget, type ProgramNode } from './target';

// Writes nodes as lines: each indicator, and each branch that is used twice, gets a name.

/** Params that take a plain number, and no series. */
const PLAIN_PARAMS =
  /^(Period|Bars|Step|Maximum|Symbol|Zone|Fast|Slow|Signal|Width|Multiple|Short|Medium|Long)$/;
const LONGEST_INLINE = 90;

/** The pieces of a syntax, and for one such as "a ? b : c" the precedence that its first sign does not tell. */
function bindingOfSyntax(pieces: Piece[]): Binding {
  const last = pieces.at(-1);
  const isClosed = typeof last === 'string' && typeof pieces[0] === 'string';
  return !isClosed && pieces.some((piece) => typeof piece === 'string' && piece.includes(' ? '))
    ? { precedence: 5, associativity: 'right' }
    : usualBinding(pieces);
}

export class ProgramWriter {
  readonly inputs: string[] = [];
  readonly lines: string[] = [];
  private readonly uses = new Map<ProgramNode, number>();
  /** Those whose history is read with brackets, which is safe only on a variable. */
  private readonly indexed = new Set<ProgramNode>();
  private readonly written = new Map<ProgramNode, Written>();
  private readonly counts = new Map<string, number>();
  private readonly taken: Set<string>;

  constructor(
    private readonly target: ExportTarget,
    private readonly syntaxOf: (token: string) => string,
  ) {
    const calls = Object.values(target.operators).flatMap(
      (syntax) => syntax.replace(/\{\{.*?\}\}/g, '').match(/\w+/g) ?? [],
    );
    this.taken = new Set([...(target.reserved ?? []), ...Object.keys(target.helpers ?? {}), ...calls]);
  }

  /** Writes all that the outputs need, and gives the variable of each. */
  writeAll(outputs: Record<string, ProgramNode>): Record<string, string> {
    for (const node of Object.values(outputs)) this.count(node);
    const names = Object.entries(outputs).map(([key, node]) => {
      const { code } = this.asSeries(node);
      const isVariable =
        /^\w+$/.test(code) && this.written.get(node)?.code === code && node.token !== '#value';
      return [key, isVariable ? code : this.assign(key, code).code];
    });
    return Object.fromEntries(names);
  }

  private count(node: ProgramNode): void {
    const before = this.uses.get(node) ?? 0;
    const syntax = Object.keys(node.args).length && node.token !== 'running' ? this.syntaxOf(node.token) : '';
    this.uses.set(node, before + 1);
    if (before) return;
    for (const [name, arg] of Object.entries(node.args)) {
      this.count(arg);
      if (syntax.split(`{{${name}}}`).length > 2) this.count(arg);
      if (syntax.includes(`{{${name}}}[`)) this.indexed.add(arg);
    }
  }

  private nameFor(label: string): string {
    const base = label
      .toLowerCase()
      .replace(/[^a-z\d]+/g, '_')
      .replace(/^(?![a-z])/, 'value_');
    const stem = this.taken.has(base) && !this.counts.has(base) ? `${base}_value` : base;
    let name = stem;
    for (let count = (this.counts.get(stem) ?? 1) + 1; this.taken.has(name); count++) {
      name = `${stem}_${count}`;
      this.counts.set(stem, count);
    }
    this.taken.add(name);
    if (!this.counts.has(stem)) this.counts.set(stem, 1);
    return name;
  }

  private assign(label: string, code: string): Written {
    const name = this.nameFor(label);
    this.lines.push(fillText(this.target.assignment, { name, code }));
    return closed(name);
  }

  private asSeries(node: ProgramNode): Written {
    const written = this.write(node);
    const { series } = this.target;
    return node.isConstant && series ? closed(fillText(series, { code: written.code })) : written;
  }

  private write(node: ProgramNode): Written {
    if (!this.written.has(node)) this.written.set(node, this.writeAnew(node));
    return this.written.get(node)!;
  }

  private writeAnew(node: ProgramNode): Written {
    const { target } = this;
    if (node.token === '#value') return writeLiteral(node.value!, target.spelling);
    if (node.token === '#input') return this.writeInput(node);
    if (node.token === 'running') return this.writeRunning(node);
    const isPointwise = POINTWISE.has(node.token);
    const written = this.fill(node, (arg, name) =>
      isPointwise || PLAIN_PARAMS.test(name) ? this.write(arg) : this.asSeries(arg),
    );
    const isWord = (this.indexed.has(node) ? /^\w+$/ : /^[\w.]+$/).test(written.code);
    const keepsHistory = !isPointwise && node.token !== 'bars_ago';
    const isShared = this.indexed.has(node) || (this.uses.get(node)! > 1 && written.code.length > 12);
    const isNamed =
      !isWord && (node.isNamed || keepsHistory || isShared || written.code.length > LONGEST_INLINE);
    if (!isNamed) return written;
    const isBare = !node.label || (isPointwise && node.label === node.token);
    const plain = node.kind === 'boolean' ? 'condition' : 'part';
    return this.assign(isBare ? plain : node.label!, written.code);
  }

  private fill(node: ProgramNode, writeArg: (arg: ProgramNode, name: string) => Written): Written {
    // Dividing by a plain number needs no guard.
    const isSafe = node.token === '/' && node.args.B.token === '#value' && !!node.args.B.value;
    const pieces = piecesOfText(
      (isSafe && own(this.target.operators, '/ number')) || this.syntaxOf(node.token),
    );
    return writePieces(pieces, (name) => writeArg(node.args[name], name), bindingOfSyntax(pieces));
  }

  private writeInput({ label, value }: ProgramNode): Written {
    const name = this.nameFor(label!);
    const isCount =
      Number.isInteger(value) &&
      /_(period|bars|fast|slow|signal|k|d|range|short|medium|long|conversion|base|span|left|right|entries|places)(_|$)/.test(
        name,
      );
    const values = {
      name,
      code: String(value),
      title: name.replaceAll('_', ' '),
      type: isCount ? 'int' : 'float',
    };
    this.inputs.push(fillText(this.target.input ?? this.target.assignment, values));
    return closed(name);
  }

  private writeRunning({ args, label }: ProgramNode): Written {
    const { lines, previous, onBar } = this.target.running!;
    const name = this.nameFor(label!);
    const inner = new Map<ProgramNode, Written>();
    const writeOnBar = (node: ProgramNode): Written => {
      if (node.token === '#previous') return closed(fillText(previous, { name }));
      if (node.isConstant) return this.write(node);
      if (!node.memory) return writePieces(piecesOfText(onBar), () => this.write(node));
      if (!inner.has(node)) inner.set(node, this.fill(node, writeOnBar));
      return inner.get(node)!;
    };
    const values = { name, Start: writeOnBar(args.Start).code, Next: writeOnBar(args.Next).code };
    this.lines.push(...lines.map((line) => fillText(line, values)));
    return closed(name);
  }
}

/** The helpers that some code calls, and those that they call, in the target's order. */
export function helpersFor(code: string, helpers: Record<string, string> = {}): string[] {
  const needed = new Set<string>();
  const visit = (text: string): void => {
    for (const [, name] of text.matchAll(/(?<![\w.])(\w+)\(/g)) {
      if (needed.has(name) || !own(helpers, name)) continue;
      needed.add(name);
      visit(helpers[name]);
    }
  };
  visit(code);
  return Object.keys(helpers)
    .filter((name) => needed.has(name))
    .map((name) => helpers[name]);
}

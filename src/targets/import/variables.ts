import { enforce } from '../../../language/limits';
import { isOperatorNode, type Tree } from '../../../language/tree';
import type { Findings } from './findings';
import { mapArgs, MISSING, nodeOf } from './trees';

export interface Variable {
  name: string;
  line: number;
  /** At this point of the bar; once the script has been read, at its end. */
  value: Tree;
  /** Stands for its value at the end of the last bar, until `resolve` puts that in. */
  last: Tree;
  /** How many conditions were in force where it was declared. */
  depth: number;
}

/** Turns variables that read their own past into running values. */
export class Variables {
  private readonly byLast = new Map<Tree, Variable>();
  private readonly byValue = new Map<Tree, Variable>();
  private readonly series = new Map<Variable, Tree>();
  private readonly open = new Set<Variable>();
  private readonly resolved = new Map<Variable | undefined, Map<Tree, Tree>>();
  private steps: number = 0;

  constructor(private readonly findings: Findings) {}

  declare(name: string, line: number, depth: number): Variable {
    const variable = { name, line, depth, value: MISSING, last: nodeOf('#last') };
    this.byLast.set(variable.last, variable);
    return variable;
  }

  /** Called once all assignments have been read. */
  settle(): void {
    for (const variable of this.byLast.values()) {
      if (!this.byValue.has(variable.value)) this.byValue.set(variable.value, variable);
    }
  }

  /** The tree with no stand-ins. `owner` is the variable that it is part of. */
  resolve(tree: Tree, owner?: Variable): Tree {
    if (!isOperatorNode(tree)) return tree;
    if (!this.resolved.has(owner)) this.resolved.set(owner, new Map());
    const done = this.resolved.get(owner)!;
    if (done.has(tree)) return done.get(tree)!;
    enforce('nodes', ++this.steps / 10);
    const past = this.byLast.get(tree);
    const whole = owner ? undefined : this.byValue.get(tree);
    let result: Tree;
    if (past && past === owner) result = nodeOf('previous');
    else if (past) result = nodeOf('bars_ago', { Value: this.seriesOf(past), Bars: { value: 1 } });
    else if (whole) result = this.seriesOf(whole);
    else result = mapArgs(tree, (arg) => this.resolve(arg, owner));
    this.findings.passName(tree, result);
    done.set(tree, result);
    return result;
  }

  private seriesOf(variable: Variable): Tree {
    if (this.series.has(variable)) return this.series.get(variable)!;
    if (this.open.has(variable))
      return this.findings.unknown(
        variable.line,
        `${variable.name} and another variable that read each other's past`,
      );
    this.open.add(variable);
    enforce('depth', this.open.size * 10);
    const Next = this.resolve(variable.value, variable);
    this.open.delete(variable);
    const readsItself = this.resolved.get(variable)?.has(variable.last);
    const series = readsItself ? nodeOf('running', { Start: MISSING, Next }) : Next;
    this.findings.name(series, variable.name);
    this.series.set(variable, series);
    return series;
  }
}

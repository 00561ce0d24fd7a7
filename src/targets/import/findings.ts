import { isOperatorNode, type Tree } from '../../../language/tree';
import { markCondition, nodeOf } from './trees';

/** What is learnt about a script beside its trees. */
export class Findings {
  /** The script's name for a branch. */
  readonly names = new Map<Tree, string>();
  /** The title of each plain value that is an input. */
  readonly inputs = new Map<Tree, string>();
  /** Each grey block, with its line. */
  readonly unknowns = new Map<Tree, { line: number; what: string }>();
  readonly notes = new Set<string>();

  /** A node that no platform has, and that so shows as a grey block. */
  unknown(line: number, what: string): Tree {
    const node = nodeOf(`line ${line}: ${what}`);
    // So that it is taken as it is, wherever it stands.
    markCondition(node);
    this.unknowns.set(node, { line, what });
    return node;
  }

  name(tree: Tree, name: string): void {
    if (isOperatorNode(tree) && !this.names.has(tree)) this.names.set(tree, name);
  }

  passName(from: Tree, to: Tree): void {
    if (this.names.has(from)) this.name(to, this.names.get(from)!);
  }
}

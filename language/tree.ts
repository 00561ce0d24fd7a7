import { errorAtPath, type StrategyError } from './errors';
import { isRecord, preview, setOwn, type Json } from './json';
import { enforce, limitError, LIMITS } from './limits';

export interface ValueNode {
  value: Json;
}

export interface OperatorNode {
  token: string;
  /** An unfilled input is an absent arg. */
  args: Record<string, Tree>;
}

export type Tree = ValueNode | OperatorNode;

/** Counts nodes across all the expressions of one strategy. */
export interface NodeBudget {
  nodes: number;
}

export function isOperatorNode(tree: Tree): tree is OperatorNode {
  return 'token' in tree;
}

export function childPath(path: string, argName: string): string {
  return path ? `${path}.${argName}` : argName;
}

// A tree has no room for why an arg is absent, but the user needs to hear it.
const gapCauses = new WeakMap<OperatorNode, Map<string, string>>();

export function explainGap(node: OperatorNode, argName: string, cause: string): void {
  gapCauses.set(node, (gapCauses.get(node) ?? new Map()).set(argName, cause));
}

export function gapCause(node: OperatorNode, argName: string): string | undefined {
  return gapCauses.get(node)?.get(argName);
}

export function invalid(path: string, cause: string): StrategyError {
  return errorAtPath('invalid-tree', path, cause);
}

/** Refuses what `JSON.stringify` would change or drop, and nesting past the limit. */
export function assertJson(
  value: unknown,
  path: string,
  levels: number = LIMITS.depth,
): asserts value is Json {
  if (value === null || typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value))
    return;
  if (!Array.isArray(value) && Object.prototype.toString.call(value) !== '[object Object]') {
    throw invalid(path, `${String(value)} is not a JSON value.`);
  }
  if (levels === 0) throw limitError('depth');
  for (const item of Array.isArray(value) ? value : Object.values(value as object)) {
    assertJson(item, path, levels - 1);
  }
}

/** Checks the shape and the limits of a tree from outside. A node without `args` gets empty ones. */
export function readTree(source: unknown, path: string = '', budget: NodeBudget = { nodes: 0 }): Tree {
  const read = (node: unknown, at: string, depth: number): Tree => {
    enforce('nodes', ++budget.nodes);
    if (!isRecord(node) || 'token' in node === 'value' in node) {
      let found = Array.isArray(node) ? 'a list' : preview(node);
      if (isRecord(node)) found = `the keys ${preview(Object.keys(node))}`;
      throw invalid(at, `A tree is {"token": …, "args": …} or {"value": …}, but this has ${found}.`);
    }
    const allowed = 'value' in node ? ['value'] : ['token', 'args'];
    const stray = Object.keys(node).find((key) => !allowed.includes(key));
    if (stray !== undefined) throw invalid(at, `The key ${preview(stray)} has no place in a tree.`);
    if ('value' in node) {
      assertJson(node.value, at);
      return { value: node.value === 0 ? 0 : node.value };
    }
    const { token, args: given = {} } = node;
    if (typeof token !== 'string') throw invalid(at, '"token" must be an operator\'s name.');
    if (!isRecord(given)) throw invalid(at, '"args" must be an object, keyed by param.');
    enforce('depth', depth);
    const tree: OperatorNode = { token, args: {} };
    for (const name of Object.keys(given))
      setOwn(tree.args, name, read(given[name], childPath(at, name), depth + 1));
    const causes = gapCauses.get(node as unknown as OperatorNode);
    if (causes) gapCauses.set(tree, causes);
    return tree;
  };
  return read(source, path, 1);
}

/** Visits each node, parents first. `steps` are the arg names from the root; copy them to keep them. */
export function walk(
  tree: Tree,
  visit: (node: Tree, steps: readonly string[]) => void,
  steps: string[] = [],
): void {
  visit(tree, steps);
  if (!isOperatorNode(tree)) return;
  for (const [name, child] of Object.entries(tree.args)) {
    steps.push(name);
    walk(child, visit, steps);
    steps.pop();
  }
}

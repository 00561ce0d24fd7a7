import { parseFormula } from '../../../language/dialect/formula';
import type { Json } from '../../../language/json';
import { enforce } from '../../../language/limits';
import { isOperatorNode, type OperatorNode, type Tree } from '../../../language/tree';
import { builtInLanguage } from '../../engine/library';

// Trees as the import builds them: branches are shared, and what a constant decides is folded away.

export const TRUE: Tree = { value: true };
export const FALSE: Tree = { value: false };
export const MISSING: Tree = { value: null };

/** The param whose type an operator passes on. */
const PASSING: Record<string, string[]> = {
  if: ['Then', 'Else'],
  if_missing: ['Value', 'Fallback'],
  bars_ago: ['Value'],
  value_when: ['Value'],
  timeframe: ['Value'],
  running: ['Next'],
};

const depths = new WeakMap<Tree, number>();
const conditions = new WeakSet<Tree>();
const patterns = new Map<string, Tree>();

/** Undefined unless it is a plain value. */
export function constantOf(tree: Tree | undefined): Json | undefined {
  return !tree || isOperatorNode(tree) ? undefined : tree.value;
}

export function isCondition(tree: Tree): boolean {
  return conditions.has(tree) || typeof constantOf(tree) === 'boolean';
}

export function markCondition(tree: Tree): void {
  conditions.add(tree);
}

export function nodeOf(token: string, args: Record<string, Tree> = {}): OperatorNode {
  const node = { token, args };
  const depth = 1 + Math.max(0, ...Object.values(args).map((arg) => depths.get(arg) ?? 1));
  enforce('depth', depth);
  depths.set(node, depth);
  const givesCondition = Object.hasOwn(PASSING, token)
    ? PASSING[token].some((name) => isCondition(args[name]))
    : builtInLanguage().operators.get(token)?.returns[0] === 'boolean';
  if (givesCondition) conditions.add(node);
  return node;
}

/** The same node where no arg changes. */
export function mapArgs(node: OperatorNode, change: (arg: Tree) => Tree): Tree {
  const entries = Object.entries(node.args).map(([name, arg]) => [name, change(arg)] as const);
  return entries.every(([name, arg]) => arg === node.args[name])
    ? node
    : nodeOf(node.token, Object.fromEntries(entries));
}

/** The tree of a formula whose `{{name}}` stand for operands. */
export function treeOf(formula: string, operands: Record<string, Tree> = {}): Tree {
  if (!patterns.has(formula))
    patterns.set(formula, parseFormula(formula.replace(/\{\{\w+\}\}/g, '"$&"'), builtInLanguage()));
  const filled = (tree: Tree): Tree => {
    if (isOperatorNode(tree))
      return nodeOf(
        tree.token,
        Object.fromEntries(Object.entries(tree.args).map(([name, arg]) => [name, filled(arg)])),
      );
    const name = /^\{\{(\w+)\}\}$/.exec(String(tree.value))?.[1];
    return name ? operands[name] : tree;
  };
  return filled(patterns.get(formula)!);
}

/** Up to version 5, a number that is neither 0 nor missing counts as true. */
export function asCondition(tree: Tree): Tree {
  const constant = constantOf(tree);
  if (constant !== undefined) return constant ? TRUE : FALSE;
  return isCondition(tree) ? tree : treeOf('{{tree}} != 0', { tree });
}

/** In Pine, a comparison with a missing value is false, and so its opposite is true. */
function known(condition: Tree): Tree {
  const isNeverMissing = isOperatorNode(condition) && /^(is_missing|in_position|not)$/.test(condition.token);
  return isNeverMissing ? condition : treeOf('if_missing({{condition}}, false)', { condition });
}

export function not(tree: Tree): Tree {
  const condition = asCondition(tree);
  if (condition === TRUE) return FALSE;
  return condition === FALSE ? TRUE : nodeOf('not', { A: known(condition) });
}

function joined(token: 'and' | 'or', neutral: Tree, trees: Tree[]): Tree {
  const parts = trees.map(asCondition).filter((part) => part !== neutral);
  const decisive = parts.find((part) => !isOperatorNode(part));
  return decisive ?? (parts.length ? parts.reduce((A, B) => nodeOf(token, { A, B })) : neutral);
}

export function and(...trees: Tree[]): Tree {
  return joined('and', TRUE, trees);
}

export function or(...trees: Tree[]): Tree {
  return joined('or', FALSE, trees);
}

export function choose(test: Tree, Then: Tree, Else: Tree): Tree {
  const condition = asCondition(test);
  if (condition === TRUE || Then === Else) return Then;
  if (condition === FALSE) return Else;
  return nodeOf('if', { Condition: constantOf(Else) === null ? condition : known(condition), Then, Else });
}

export function equals(A: Tree, B: Tree): Tree {
  const constants = [A, B].map(constantOf);
  const isChoice = constants.every((value) => typeof value === 'string' || typeof value === 'boolean');
  if (isChoice) return constants[0] === constants[1] ? TRUE : FALSE;
  if (isCondition(A) && typeof constants[1] === 'boolean') return constants[1] ? A : not(A);
  return isCondition(A) && isCondition(B)
    ? nodeOf('==', { A: known(A), B: known(B) })
    : nodeOf('==', { A, B });
}

import * as Blockly from 'blockly/core';
import { ifValid } from '../../../language/errors';
import { own } from '../../../language/json';
import type { Language } from '../../../language/language';
import { print } from '../../../language/postfix/print';
import type { Entry } from '../../../language/strategy';
import { childPath, isOperatorNode, type OperatorNode, type Tree } from '../../../language/tree';
import type { Analysis } from './analysis';
import { rootSpotOf, spotOfTreeArg, type Spot } from './spots';

/** An operator in an expression, with the block that shows it. */
export interface Branch {
  entry: Entry;
  node: OperatorNode;
  block: Blockly.BlockSvg;
  path: string;
  children: Branch[];
  /** Absent while anything in it is incomplete. */
  code?: string;
  /** The code that gives its value where it stands: inside a longer timeframe, that is part of it. */
  valueCode?: string;
}

type Wrap = (tree: Tree) => Tree;

const known = new WeakMap<Analysis, Branch[]>();

function withScope(
  wrap: Wrap | undefined,
  node: OperatorNode,
  name: string,
  language: Language,
): Wrap | undefined {
  if (!language.operators.get(node.token)?.params.some((param) => param.scope && param.name === name))
    return wrap;
  const scoped: Wrap = (tree) => ({ token: node.token, args: { ...node.args, [name]: tree } });
  return wrap ? (tree) => wrap(scoped(tree)) : scoped;
}

/** Every branch of every expression, parents first. */
export function branchesOf(analysis: Analysis, workspace: Blockly.WorkspaceSvg): Branch[] {
  if (known.has(analysis)) return known.get(analysis)!;
  const { language, entries } = analysis;
  const branches: Branch[] = [];
  const codes = new Map<Tree, string>();
  const visit = (entry: Entry, node: Tree, block: Spot | undefined, path: string, wrap?: Wrap): Branch[] => {
    if (!isOperatorNode(node) || !(block instanceof Blockly.BlockSvg)) return [];
    if (!codes.has(node))
      ifValid(() => print(node, language, '', (printed, code) => codes.set(printed, code)));
    const code = codes.get(node);
    const valueCode = wrap && code ? ifValid(() => print(wrap(node), language)) : code;
    const branch: Branch = { entry, node, block, path, children: [], code, valueCode };
    branches.push(branch);
    branch.children = Object.keys(node.args).flatMap((name) =>
      visit(
        entry,
        own(node.args, name)!,
        spotOfTreeArg(block, name),
        childPath(path, name),
        withScope(wrap, node, name, language),
      ),
    );
    return [branch];
  };
  for (const entry of entries) {
    const top = workspace.getBlockById(entry.blockId!);
    if (top) visit(entry, entry.tree, rootSpotOf(top), entry.path);
  }
  known.set(analysis, branches);
  return branches;
}

/** A branch in a few words: its title and its plain values. */
export function captionOf({ node }: Branch, language: Language): string {
  const { title = '', name = node.token } = language.operators.get(node.token) ?? {};
  const values = Object.values(node.args).flatMap((arg) =>
    isOperatorNode(arg) || typeof arg.value === 'object' ? [] : [arg.value],
  );
  return [title || name.trim(), values.join(', ')].join(' ').trim();
}

import {
  cellsOf,
  isDisabled,
  literalStateOf,
  ruleOf,
  tokenOf,
  unknownStateOf,
  type BlockState,
  type Cell,
  type RowsState,
} from '../blocks/block-state';
import { contentOf, type FieldState } from '../blocks/field-state';
import { unreadableCause } from '../blocks/field-text';
import { argInTree, mutedRowsOf } from '../blocks/muted-rows';
import { isOurType, LITERAL_TYPES } from '../blocks/names';
import { tableShapeOf } from '../blocks/shapes';
import { stockLiteralStateOf } from '../blocks/stock-literals';
import { StrategyError } from '../language/errors';
import { own, preview, setOwn, type Json } from '../language/json';
import { enforce } from '../language/limits';
import { ROW_COUNT_ARG } from '../language/slots';
import {
  assertJson,
  explainGap,
  isOperatorNode,
  type NodeBudget,
  type OperatorNode,
  type Tree,
} from '../language/tree';

/** A tree, or none, with the cause where there is more to say than "empty". */
export interface Reading {
  tree?: Tree;
  cause?: string;
  unreadable?: boolean;
}

/** Keeps a host's block type from ever being taken for an operator of the same name. */
const HOST_TOKEN_PREFIX = 'blockly:';

export function hostTypeOf(block: BlockState): string | undefined {
  return isOurType(block.type) ? unknownStateOf(block).foreign?.type : block.type;
}

function readField(state: FieldState, budget: NodeBudget): Reading {
  const { value, unreadable } = contentOf(state);
  if (value === undefined)
    return unreadable === undefined ? {} : { cause: unreadableCause(unreadable), unreadable: true };
  enforce('nodes', ++budget.nodes);
  return { tree: { value } };
}

export function readCell(cell: Cell, budget: NodeBudget, depth: number): Reading {
  return cell.block ? readBlock(cell.block, budget, depth) : readField(cell.state, budget);
}

/** A table of plain values is one literal. Otherwise it stays the operator that builds it. */
function tableValue(node: OperatorNode, isObject: boolean, rows: number): Json | undefined {
  const valueOf = (name: string): Json | undefined => {
    const tree = own(node.args, name);
    return tree && !isOperatorNode(tree) ? tree.value : undefined;
  };
  const items: Json[] = [];
  const object: Record<string, Json> = {};
  let isPlain = Object.keys(node.args).length === rows * (isObject ? 2 : 1);
  for (let row = 1; row <= rows; row++) {
    const item = valueOf(`${isObject ? 'Value' : 'Item'}${row}`);
    const key = valueOf(`Key${row}`);
    isPlain &&= item !== undefined && (!isObject || typeof key === 'string');
    items.push(item ?? null);
    if (typeof key !== 'string') continue;
    if (Object.hasOwn(object, key)) {
      delete node.args[`Key${row}`];
      explainGap(node, `Key${row}`, `the key ${preview(key)} is used twice.`);
      isPlain = false;
    }
    setOwn(object, key, item ?? null);
  }
  if (!isPlain) return undefined;
  return isObject ? object : items;
}

/** Reads a block of Blockly's JSON. It needs neither a workspace nor the metadata. */
export function readBlock(block: BlockState, budget: NodeBudget, depth: number = 1): Reading {
  if (isDisabled(block)) return { cause: 'the block in it is disabled.' };
  const literal = literalStateOf(block) ?? stockLiteralStateOf(unknownStateOf(block).foreign ?? block);
  if (literal !== undefined) return readField(literal, budget);
  if (ruleOf(block) !== undefined)
    throw new StrategyError(
      'invalid-workspace',
      `The rule ${preview(ruleOf(block))} cannot go inside a block.`,
    );

  const nodesBefore = budget.nodes;
  enforce('nodes', ++budget.nodes);
  const hostType = hostTypeOf(block);
  if (hostType !== undefined) return { tree: { token: HOST_TOKEN_PREFIX + hostType, args: {} } };
  const table = tableShapeOf(block.type);
  if (!table) enforce('depth', depth);

  const node: OperatorNode = { token: table?.name ?? tokenOf(block) ?? block.type, args: {} };
  for (const [shownName, cell] of cellsOf(block)) {
    const name = argInTree(block.extraState, shownName);
    if (name === undefined) continue;
    const { tree, cause } = readCell(cell, budget, depth + 1);
    if (tree) setOwn(node.args, name, tree);
    else if (cause) explainGap(node, name, cause);
  }
  const { rows: shownRows = 0, min = 0, repeated = [], muted }: Partial<RowsState> = block.extraState ?? {};
  enforce('rows', shownRows);
  const rows = muted ? shownRows - mutedRowsOf({ muted }).length : shownRows;
  const value = table && tableValue(node, block.type === LITERAL_TYPES.object, rows);
  if (value !== undefined) {
    assertJson(value, '');
    budget.nodes = nodesBefore + 1;
    return { tree: { value } };
  }
  if (!Array.isArray(repeated)) return { tree: node };
  const endsUnfilled = rows > min && !repeated.some((name) => own(node.args, name + rows));
  if (endsUnfilled || (rows > 0 && rows < min)) node.args[ROW_COUNT_ARG] = { value: rows };
  if (muted && rows < min) {
    const cause = rows ? 'too many rows are muted.' : 'every row is muted.';
    for (let row = rows + 1; row <= min; row++)
      for (const name of repeated) explainGap(node, name + row, cause);
  }
  return { tree: node };
}

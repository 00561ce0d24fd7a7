import { cellsOf, ruleOf, type BlockState, type Cell, type RowsState } from '../../../blocks/block-state';
import { stateOfValue, UNFILLED } from '../../../blocks/field-state';
import { blockOfTree, drawByName } from '../../../blocks/fit';
import { argInTree, mutedRowsOf } from '../../../blocks/muted-rows';
import { RULE_PARAM, UNKNOWN_TYPE } from '../../../blocks/names';
import { readTopBlock } from '../../../generators/workspace-to-entries';
import { ifValid } from '../../../language/errors';
import { own, sameJson, setOwn } from '../../../language/json';
import type { Language } from '../../../language/language';
import { isSynthetic, type Operator } from '../../../language/operator';
import { parseCode } from '../../../language/postfix/parse';
import { print } from '../../../language/postfix/print';
import { ROW_COUNT_ARG, rowsIn, slotsOf } from '../../../language/slots';
import { isOperatorNode, type OperatorNode, type Tree, type ValueNode } from '../../../language/tree';

// Code says less than blocks do: it has no comments, folds or muted rows, and synthetic operators are spelt out.
// So a new tree is drawn with the blocks that are there already, wherever they can say it.

/** A block or field on the canvas, with the tree that it stands for. */
interface Shown {
  cell: Cell;
  tree: Tree;
  /** By the tree's arg names. */
  args: Map<string, Shown>;
}

type Args = Record<string, Tree>;

/** How many rows an edit is expected to add or remove at most. */
const ROWS_REACH = 12;
const HOLE = '\0hole:';

function shownOf(cell: Cell, tree: Tree): Shown {
  const args = new Map<string, Shown>();
  if (cell.block && isOperatorNode(tree)) {
    for (const [shownName, child] of cellsOf(cell.block)) {
      const name = argInTree(cell.block.extraState, shownName);
      const arg = name === undefined ? undefined : own(tree.args, name);
      if (arg) args.set(name!, shownOf(child, arg));
    }
  }
  return { cell, tree, args };
}

/** What belongs to a block itself: its id, comment and flags. */
function ownState(block: BlockState): BlockState {
  return { ...block, inputs: undefined, fields: undefined };
}

/** Fills `found` with what stands in `tree` where `pattern` has holes. False if they differ anywhere else. */
function unify(pattern: Tree, tree: Tree, found: Args): boolean {
  if (isOperatorNode(pattern)) {
    if (!isOperatorNode(tree) || tree.token !== pattern.token) return false;
    const names = Object.keys(pattern.args);
    return (
      names.length === Object.keys(tree.args).length &&
      names.every((name) => !!own(tree.args, name) && unify(pattern.args[name], tree.args[name], found))
    );
  }
  if (typeof pattern.value !== 'string' || !pattern.value.startsWith(HOLE)) return sameJson(pattern, tree);
  const name = pattern.value.slice(HOLE.length);
  if (!sameJson(own(found, name) ?? tree, tree)) return false;
  setOwn(found, name, tree);
  return true;
}

class Redrawing {
  private readonly keys = new Map<Tree, string>();
  private readonly byKey = new Map<string, Shown>();

  constructor(
    private readonly language: Language,
    private readonly platform: Language,
  ) {}

  /** Equal for trees of equal code. */
  keyOf(tree: Tree): string {
    if (!this.keys.has(tree))
      ifValid(() => print(tree, this.language, '', (node, code) => this.keys.set(node, code)));
    return this.keys.get(tree) ?? JSON.stringify(tree);
  }

  /** Makes these blocks available anywhere in the new tree. */
  offer(shown: Shown): void {
    const key = this.keyOf(shown.tree);
    if (isOperatorNode(shown.tree) && !this.byKey.has(key)) this.byKey.set(key, shown);
    for (const arg of shown.args.values()) this.offer(arg);
  }

  /** `inPlace` is what stood where the tree now does. */
  draw(tree: Tree, inPlace: Shown | undefined): Cell {
    const key = this.keyOf(tree);
    if (inPlace && this.keyOf(inPlace.tree) === key) return inPlace.cell;
    if (!isOperatorNode(tree)) return this.drawValue(tree, inPlace);
    const block =
      this.byKey.get(key)?.cell.block ??
      (inPlace && this.refill(inPlace, tree)) ??
      this.drawAfresh(tree, inPlace);
    return { state: UNFILLED, block };
  }

  private drawValue(tree: ValueNode, inPlace: Shown | undefined): Cell {
    const { id, icons, collapsed } = inPlace?.cell.block ?? {};
    if (!icons || isOperatorNode(inPlace!.tree)) return { state: stateOfValue(tree.value) };
    return { state: UNFILLED, block: { ...blockOfTree(tree, this.language), id, icons, collapsed } };
  }

  /** What stood in place may have been given another operator, or have been put inside one. */
  private drawAfresh(node: OperatorNode, inPlace: Shown | undefined): BlockState {
    const cells = new Map<string, Cell>();
    const wrapped = inPlace && Object.keys(node.args).find((name) => this.argsFor(inPlace, node.args[name]));
    for (const [name, arg] of Object.entries(node.args))
      cells.set(name, this.draw(arg, name === wrapped ? inPlace : inPlace?.args.get(name)));
    const isReplaced =
      wrapped === undefined &&
      !Object.values(node.args).some((arg) => inPlace && this.keyOf(arg) === this.keyOf(inPlace.tree));
    const { icons, collapsed } = (isReplaced && inPlace?.cell.block) || {};
    return drawByName({ type: UNKNOWN_TYPE, icons, collapsed }, { token: node.token }, cells, {
      language: this.language,
    });
  }

  /** The shown block with other contents, if it can say the node. */
  private refill(shown: Shown, node: OperatorNode): BlockState | undefined {
    const args = this.argsFor(shown, node);
    if (!args) return undefined;
    const { token } = shown.tree as OperatorNode;
    const operator = this.language.operators.get(token);
    const base = ownState(shown.cell.block!);
    const cells = new Map<string, Cell>();
    const rowNames = new Set(
      operator?.repeat
        ? slotsOf(operator, rowsIn(operator, args)).flatMap(({ name, row }) => (row ? name : []))
        : [],
    );
    for (const name of Object.keys(args))
      if (!rowNames.has(name)) cells.set(name, this.draw(args[name], shown.args.get(name)));
    if (operator?.repeat) base.extraState = this.refillRows(shown, operator, args, cells);
    return drawByName(base, { token }, cells, { language: this.language });
  }

  /** Adds the rows to `cells`, with the muted ones in their old places, and gives the block's new state. */
  private refillRows(
    shown: Shown,
    operator: Operator,
    args: Args,
    cells: Map<string, Cell>,
  ): Partial<RowsState> {
    const { extraState } = shown.cell.block!;
    const oldCells = cellsOf(shown.cell.block!);
    const params = operator.params.filter(({ repeated }) => repeated).map(({ name }) => name);
    const rows = Array.from({ length: rowsIn(operator, args) }, (_, index) =>
      params.map((param) => {
        const arg = own(args, param + (index + 1));
        return arg && this.draw(arg, shown.args.get(param + (index + 1)));
      }),
    );
    const muted = mutedRowsOf(extraState).map((row) => {
      const place = Math.min(row, rows.length + 1);
      rows.splice(
        place - 1,
        0,
        params.map((param) => oldCells.get(param + row)),
      );
      return place;
    });
    rows.forEach((row, index) =>
      row.forEach((cell, column) => cell && cells.set(params[column] + (index + 1), cell)),
    );
    return { rows: rows.length, muted };
  }

  /** The args with which the shown block would have the tree's code. */
  private argsFor(shown: Shown, tree: Tree): Args | undefined {
    if (!isOperatorNode(shown.tree) || !isOperatorNode(tree)) return undefined;
    if (shown.tree.token === tree.token) return tree.args;
    const operator = this.language.operators.get(shown.tree.token);
    if (!operator || !isSynthetic(operator.name)) return undefined;
    const known = new Set([...shown.args.values()].map((arg) => this.keyOf(arg.tree)));
    const unchanged = (args: Args): number =>
      Object.values(args).filter((arg) => known.has(this.keyOf(arg))).length;
    const readings = this.rowCountsFor(shown, operator)
      .map((rows) => this.readAs(operator, rows, tree))
      .filter((args) => !!args);
    return readings.sort((a, b) => unchanged(b) - unchanged(a))[0];
  }

  /** Nearest to the present number first, and more before fewer. */
  private rowCountsFor({ cell, tree }: Shown, operator: Operator): number[] {
    if (!operator.repeat) return [0];
    const present = rowsIn(operator, (tree as OperatorNode).args);
    const least = mutedRowsOf(cell.block!.extraState).length ? 1 : operator.repeat.min;
    const others = Array.from({ length: ROWS_REACH }, (_, step) => [
      present + step + 1,
      present - step - 1,
    ]).flat();
    return [present, ...others.filter((rows) => rows >= least && rows <= operator.repeat!.max)];
  }

  private readAs(operator: Operator, rows: number, tree: Tree): Args | undefined {
    const count: Args = rows < (operator.repeat?.min ?? 0) ? { [ROW_COUNT_ARG]: { value: rows } } : {};
    const holes: OperatorNode = { token: operator.name, args: { ...count } };
    const slots = slotsOf(operator, rows);
    for (const { name } of slots) setOwn(holes.args, name, { value: HOLE + name });
    const pattern = ifValid(() => parseCode(print(holes, this.language), this.platform));
    const found = { ...count };
    return pattern && unify(pattern, tree, found) && slots.every(({ name }) => own(found, name))
      ? found
      : undefined;
  }
}

/** The top block for a rule's or a loose expression's new tree, made as far as possible of the blocks of `old`. */
export function redrawKeepingBlocks(
  old: BlockState,
  tree: Tree | undefined,
  { language, platform }: Record<'language' | 'platform', Language>,
): BlockState {
  const rule = ruleOf(old);
  const { id, x, y } = old;
  const oldTree = readTopBlock(old, { nodes: 0 }).tree;
  const redrawing = new Redrawing(language, platform);
  const oldCell = rule === undefined ? { state: UNFILLED, block: old } : cellsOf(old).get(RULE_PARAM);
  const shown = oldTree && shownOf(oldCell!, oldTree);
  if (shown) redrawing.offer(shown);

  const topBlockOf = (cell: Cell): BlockState =>
    rule === undefined
      ? { ...(cell.block ?? blockOfTree(tree!, language)), id, x, y }
      : drawByName(
          { ...ownState(old), enabled: undefined, disabledReasons: undefined },
          { rule },
          new Map([[RULE_PARAM, cell]]),
          { language },
        );
  if (!tree) return topBlockOf({ state: UNFILLED });

  const kept = topBlockOf(redrawing.draw(tree, shown));
  // The code is what the user asked for, whatever becomes of the blocks.
  const keptTree = readTopBlock(kept, { nodes: 0 }).tree;
  if (keptTree && redrawing.keyOf(keptTree) === redrawing.keyOf(tree)) return kept;
  return topBlockOf(new Redrawing(language, platform).draw(tree, undefined));
}

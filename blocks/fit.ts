import { fits, kindOf } from '../language/field-kinds';
import { isRecord, nestsDeeperThan, type Json } from '../language/json';
import type { Language } from '../language/language';
import { isDependentMember, type Operator } from '../language/operator';
import { lostArgs, ROW_COUNT_ARG, rowCount, slotsOf } from '../language/slots';
import { isOperatorNode, type Tree } from '../language/tree';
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
  type UnknownState,
} from './block-state';
import { contentOf, stateOfValue, UNFILLED, type FieldState } from './field-state';
import { UNKNOWN_CELL_TYPE } from './literal-definitions';
import { mutedRowsOf } from './muted-rows';
import {
  cellType,
  inputName,
  isCellType,
  isOurType,
  LITERAL_TYPES,
  operatorType,
  RULE_PARAM,
  ruleType,
  UNKNOWN_TYPE,
  VALUE_FIELD,
} from './names';
import { shapeOf } from './shapes';
import { stockLiteralStateOf } from './stock-literals';

/** What blocks can be shown as. */
export interface Vocabulary {
  language: Language;
  /** Whether the host has a block of this type. */
  hasHostBlock?(type: string): boolean;
}

/** Marks a literal block that stands in for a field, so that it can go back when the field takes it again. */
const DISPLACED = 'sb:displaced';
const TABLE_ROWS = 12;
const TABLE_LEVELS = 2;

function shadowOf(type: string, { state, shadowId }: Cell): BlockState {
  return { type, ...(shadowId && { id: shadowId }), fields: { [VALUE_FIELD]: state } };
}

function literalBlock(state: FieldState, vocabulary: Vocabulary): BlockState {
  const { value = 0 } = contentOf(state);
  if (value === null) return { type: LITERAL_TYPES.nothing };
  const withField = (type: string): BlockState => ({ type, fields: { [VALUE_FIELD]: state } });
  if (typeof value === 'string') return withField(LITERAL_TYPES.text);
  if (typeof value === 'number') return withField(LITERAL_TYPES.number);
  if (typeof value === 'boolean') return withField(LITERAL_TYPES.boolean);
  const entries = Object.entries(value);
  if (entries.length > TABLE_ROWS || nestsDeeperThan(value, TABLE_LEVELS))
    return withField(LITERAL_TYPES.json);
  const cells = new Map<string, Cell>();
  const put = (name: string, item: Json): unknown => cells.set(name, { state: stateOfValue(item) });
  entries.forEach(([key, item], index) => {
    if (isRecord(value)) put(`Key${index + 1}`, key);
    put(`${isRecord(value) ? 'Value' : 'Item'}${index + 1}`, item);
  });
  const type = isRecord(value) ? LITERAL_TYPES.object : LITERAL_TYPES.list;
  return drawAsOperator({ type }, shapeOf(type, vocabulary.language)!, cells, vocabulary)!;
}

/** The state of a literal block that carries nothing besides its value. */
function bareLiteral(block: BlockState | undefined): FieldState | undefined {
  return block && !block.icons && !isDisabled(block) ? literalStateOf(block) : undefined;
}

/** Blocks in `cells` are fitted already. Gives nothing when the operator cannot show them all. */
function drawAsOperator(
  base: BlockState,
  operator: Operator,
  cells: Map<string, Cell>,
  vocabulary: Vocabulary,
): BlockState | undefined {
  const stated = base.extraState?.rows ?? contentOf(cells.get(ROW_COUNT_ARG)?.state ?? UNFILLED).value;
  // A block that was saved under another minimum gets the rows that it now needs.
  const least =
    (base.extraState?.min ?? operator.repeat?.min) === operator.repeat?.min ? 0 : operator.repeat?.min;
  const rows = Math.max(least ?? 0, rowCount(operator, [...cells.keys()], stated));
  const muted = mutedRowsOf(base.extraState).filter((row) => row <= rows);
  const slots = slotsOf(operator, rows);
  const filled = [...cells].filter(([, cell]) => cell.block || cell.state !== UNFILLED).map(([name]) => name);
  if (lostArgs(operator, slots, filled).length) return undefined;

  const block: BlockState = { ...base };
  delete block.extraState;
  if (operator.repeat) {
    const repeated = operator.params.filter((param) => param.repeated).map(({ name }) => name);
    block.extraState = {
      rows,
      min: operator.repeat.min,
      repeated,
      ...(muted.length > 0 && { muted }),
    } satisfies RowsState;
  }
  for (const { name, param } of slots) {
    const cell = { state: UNFILLED, ...cells.get(name) };
    if (isDependentMember(operator, param)) {
      const state = cell.block ? bareLiteral(cell.block) : cell.state;
      if (state === undefined) return undefined;
      (block.fields ??= {})[inputName(name)] = state;
      continue;
    }
    const kind = kindOf(param);
    const fitsField = (state: FieldState): boolean => {
      const { value } = contentOf(state);
      return !!kind && (value === undefined || fits(kind, value));
    };
    const displaced = cell.block?.data === DISPLACED ? bareLiteral(cell.block) : undefined;
    if (displaced && fitsField(displaced)) {
      cell.state = displaced;
      cell.block = undefined;
    } else if (cell.state !== UNFILLED && !fitsField(cell.state)) {
      cell.block ??= { ...literalBlock(cell.state, vocabulary), data: DISPLACED };
      cell.state = UNFILLED;
    }
    if (!kind && !cell.block) continue;
    (block.inputs ??= {})[inputName(name)] = {
      ...(kind && { shadow: shadowOf(cellType(base.type, param.name), cell) }),
      ...(cell.block && { block: cell.block }),
    };
  }
  return block;
}

function drawInGrey(base: BlockState, identity: UnknownState, cells: Map<string, Cell>): BlockState {
  const inputs: BlockState['inputs'] = {};
  for (const [name, cell] of cells) {
    inputs[inputName(name)] = {
      shadow: shadowOf(UNKNOWN_CELL_TYPE, cell),
      ...(cell.block && { block: cell.block }),
    };
  }
  const { rows, min, repeated, muted }: Partial<RowsState> = base.extraState ?? {};
  const mutedRows = muted && { rows, min, repeated, muted };
  return {
    ...base,
    type: UNKNOWN_TYPE,
    extraState: { ...identity, ...mutedRows, args: [...cells.keys()] },
    inputs,
  };
}

/** A rule or an operator around cells whose blocks are fitted already. `base` gives its id, comment, flags and rows. */
export function drawByName(
  base: BlockState,
  identity: UnknownState,
  cells: Map<string, Cell>,
  vocabulary: Vocabulary,
): BlockState {
  const type = identity.rule === undefined ? operatorType(identity.token ?? '') : ruleType(identity.rule);
  const operator = shapeOf(type, vocabulary.language);
  return (
    (operator && drawAsOperator({ ...base, type }, operator, cells, vocabulary)) ??
    drawInGrey(base, identity, cells)
  );
}

function fitHostBlock(block: BlockState, vocabulary: Vocabulary): BlockState {
  const { id, x, y } = block;
  if (vocabulary.hasHostBlock?.(block.type) === false)
    return { type: UNKNOWN_TYPE, id, x, y, extraState: { foreign: block } };
  const fitChild = (socket: NonNullable<BlockState['next']>): typeof socket =>
    socket.block ? { ...socket, block: fitBlock(socket.block, vocabulary) } : socket;
  const inputs = Object.entries(block.inputs ?? {}).map(([name, socket]) => [name, fitChild(socket)]);
  return {
    ...block,
    ...(block.inputs && { inputs: Object.fromEntries(inputs) }),
    ...(block.next && { next: fitChild(block.next) }),
  };
}

/**
 * Redraws a saved block for the current operators, so that Blockly can load it. Its tree, position, comment and
 * flags stay as they are: what no longer fits turns grey, and what was grey returns once it fits.
 */
export function fitBlock(block: BlockState, vocabulary: Vocabulary): BlockState {
  if (!isOurType(block.type)) return fitHostBlock(block, vocabulary);
  const { foreign } = unknownStateOf(block);
  if (foreign)
    return vocabulary.hasHostBlock?.(foreign.type)
      ? fitBlock({ ...foreign, x: block.x, y: block.y }, vocabulary)
      : block;

  const base = { ...block };
  delete base.fields;
  delete base.inputs;
  const literal = literalStateOf(block);
  if (literal !== undefined)
    return isCellType(block.type) ? { ...base, ...literalBlock(literal, vocabulary) } : block;

  const cells = cellsOf(block);
  for (const cell of cells.values()) cell.block &&= fitInSocket(cell.block, vocabulary);
  const rule = ruleOf(block);
  const token = tokenOf(block);
  if (rule !== undefined) delete base.deletable;
  if (rule !== undefined || token !== undefined)
    return drawByName(base, rule === undefined ? { token } : { rule }, cells, vocabulary);
  const table = shapeOf(block.type, vocabulary.language);
  return (
    (table && drawAsOperator(base, table, cells, vocabulary)) ??
    drawInGrey(base, { token: table?.name ?? '' }, cells)
  );
}

/** In a socket of ours, one of Blockly's own literals becomes ours where the host lacks it. */
function fitInSocket(block: BlockState, vocabulary: Vocabulary): BlockState {
  const state = vocabulary.hasHostBlock?.(block.type) === false ? stockLiteralStateOf(block) : undefined;
  if (state === undefined) return fitBlock(block, vocabulary);
  return { ...block, fields: undefined, ...literalBlock(state, vocabulary) };
}

function cellOfTree(tree: Tree, language: Language): Cell {
  return isOperatorNode(tree)
    ? { state: UNFILLED, block: blockOfTree(tree, language) }
    : { state: stateOfValue(tree.value) };
}

export function blockOfTree(tree: Tree, language: Language): BlockState {
  if (!isOperatorNode(tree)) return literalBlock(stateOfValue(tree.value), { language });
  const cells = new Map<string, Cell>();
  for (const name of Object.keys(tree.args)) cells.set(name, cellOfTree(tree.args[name], language));
  return drawByName({ type: UNKNOWN_TYPE }, { token: tree.token }, cells, { language });
}

export function blockOfRule(rule: string, tree: Tree | undefined, language: Language): BlockState {
  const cells = new Map<string, Cell>([
    [RULE_PARAM, tree ? cellOfTree(tree, language) : { state: UNFILLED }],
  ]);
  return drawByName({ type: UNKNOWN_TYPE }, { rule }, cells, { language });
}

import type { serialization } from 'blockly/core';
import { isRecord } from '../language/json';
import { savedState, UNFILLED, type FieldState } from './field-state';
import {
  argNameOf,
  isCellType,
  LITERAL_TYPES,
  operatorNameOf,
  ruleNameOf,
  UNKNOWN_TYPE,
  VALUE_FIELD,
} from './names';

/** A block in Blockly's JSON. */
export type BlockState = serialization.blocks.State;

export interface WorkspaceState {
  blocks?: { languageVersion: number; blocks: BlockState[] };
  [serializer: string]: unknown;
}

/** The `extraState` of a repeating block. It says enough for its tree to be read without the metadata. */
export interface RowsState {
  rows: number;
  min: number;
  repeated: string[];
  /** Rows that are left out of the tree, counted from 1. */
  muted?: number[];
}

/** The `extraState` of a grey block: an operator, a rule, or a block of some other product. */
export interface UnknownState extends Partial<RowsState> {
  token?: string;
  rule?: string;
  foreign?: BlockState;
  args?: string[];
}

/** What one input holds: a field's state, and perhaps a block on top of it. */
export interface Cell {
  state: FieldState;
  hasField?: boolean;
  shadowId?: string;
  block?: BlockState;
}

const SINGLE_FIELD_TYPES: string[] = [
  LITERAL_TYPES.number,
  LITERAL_TYPES.text,
  LITERAL_TYPES.boolean,
  LITERAL_TYPES.json,
];

export function topBlocksOf(workspace: WorkspaceState): BlockState[] {
  return workspace.blocks?.blocks ?? [];
}

export function withTopBlocks(workspace: WorkspaceState, blocks: BlockState[]): WorkspaceState {
  return { ...workspace, blocks: { languageVersion: 0, blocks } };
}

export function unknownStateOf(block: BlockState): UnknownState {
  return block.type === UNKNOWN_TYPE && isRecord(block.extraState) ? block.extraState : {};
}

export function tokenOf(block: BlockState): string | undefined {
  return operatorNameOf(block.type) ?? unknownStateOf(block).token;
}

export function ruleOf(block: BlockState): string | undefined {
  return ruleNameOf(block.type) ?? unknownStateOf(block).rule;
}

export function isDisabled(block: BlockState): boolean {
  return block.enabled === false || !!block.disabledReasons?.length;
}

/** The field state of a literal or shadow block; undefined for any other block. */
export function literalStateOf(block: BlockState): FieldState | undefined {
  if (block.type === LITERAL_TYPES.nothing) return 'null';
  if (!SINGLE_FIELD_TYPES.includes(block.type) && !isCellType(block.type)) return undefined;
  const saved = block.fields?.[VALUE_FIELD];
  return saved === undefined && block.type === LITERAL_TYPES.text ? '""' : savedState(saved);
}

/** A block's inputs and dependent dropdowns, by arg name. */
export function cellsOf(block: BlockState): Map<string, Cell> {
  const cells = new Map<string, Cell>();
  for (const name of unknownStateOf(block).args ?? []) cells.set(name, { state: UNFILLED });
  for (const name in block.fields)
    cells.set(argNameOf(name) ?? name, { state: savedState(block.fields[name]), hasField: true });
  for (const name in block.inputs) {
    const { shadow, block: child } = block.inputs[name];
    const state = shadow && literalStateOf(shadow);
    // A shadow that is no field, such as a host's, counts as the block in the socket.
    const cell = state
      ? { state, hasField: true, shadowId: shadow.id, block: child }
      : { state: UNFILLED, block: child ?? shadow };
    cells.set(argNameOf(name) ?? name, cell);
  }
  return cells;
}

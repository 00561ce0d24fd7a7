// A muted row stays on its block and in the file, and is left out of the tree, whose rows are numbered without it.
import type * as Blockly from 'blockly/core';
import type { BlockState, RowsState } from './block-state';
import { isOurType } from './names';

type Rows = Partial<Pick<RowsState, 'muted' | 'repeated'>> | null | undefined;

/** The muted rows, in order. The state may come from a file. */
export function mutedRowsOf(state: Rows): number[] {
  const muted = Array.isArray(state?.muted)
    ? state.muted.filter((row) => Number.isInteger(row) && row > 0)
    : [];
  return [...new Set(muted)].sort((a, b) => a - b);
}

function splitRow(state: Rows, argName: string): { param: string; row: number } | undefined {
  const param = state?.repeated?.find(
    (name) => argName.startsWith(name) && /^[1-9]\d*$/.test(argName.slice(name.length)),
  );
  return param === undefined ? undefined : { param, row: Number(argName.slice(param.length)) };
}

/** The tree's name for an arg of the block; nothing where its row is muted. */
export function argInTree(state: Rows, argName: string): string | undefined {
  const place = state?.muted && splitRow(state, argName);
  if (!place) return argName;
  const muted = mutedRowsOf(state);
  if (muted.includes(place.row)) return undefined;
  return place.param + (place.row - muted.filter((row) => row < place.row).length);
}

/** A live block's name for an arg of its tree. */
export function argOnBlock(block: Blockly.Block, argName: string): string {
  const state: Rows = block.saveExtraState?.();
  const place = state?.muted && splitRow(state, argName);
  if (!place) return argName;
  let { row } = place;
  for (const muted of mutedRowsOf(state)) if (muted <= row) row++;
  return place.param + row;
}

/** Whether any of these saved blocks, or of those in them, has a muted row. */
export function hasMutedRows(blocks: BlockState[]): boolean {
  const waiting = [...blocks];
  for (let block = waiting.pop(); block; block = waiting.pop()) {
    if (isOurType(block.type) && mutedRowsOf(block.extraState).length) return true;
    for (const socket of [...Object.values(block.inputs ?? {}), block.next])
      if (socket?.block) waiting.push(socket.block);
  }
  return false;
}

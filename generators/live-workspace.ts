import * as Blockly from 'blockly/core';
import { withTopBlocks, type BlockState, type WorkspaceState } from '../blocks/block-state';
import { isOurType } from '../blocks/names';
import { limitError, LIMITS } from '../language/limits';
import type { Reading } from './block-to-tree';
import { readTopBlock } from './workspace-to-entries';

function isTooDeep(block: Blockly.Block, levels: number): boolean {
  return (
    levels < 0 ||
    block.getChildren(false).some((child) => isOurType(child.type) && isTooDeep(child, levels - 1))
  );
}

/** A live block as JSON. The depth is checked first, as Blockly would overflow the stack. */
export function stateOfBlock(block: Blockly.Block): BlockState | null {
  if (isTooDeep(block, LIMITS.depth + 5)) throw limitError('depth');
  return Blockly.serialization.blocks.save(block, { addCoordinates: true, doFullSerialization: false });
}

/** The top blocks as JSON: ours, those of the host's that hold one of ours, and those that `isWanted` picks. */
export function stateOfOurBlocks(
  workspace: Blockly.Workspace,
  isWanted?: (type: string) => boolean,
): WorkspaceState {
  const matters = (block: Blockly.Block): boolean =>
    isOurType(block.type) ||
    !!isWanted?.(block.type) ||
    block.getDescendants(false).some(({ type }) => isOurType(type));
  return withTopBlocks(
    {},
    workspace
      .getTopBlocks(false)
      .filter(matters)
      .flatMap((block) => stateOfBlock(block) ?? []),
  );
}

/** What a live block is, or what a live rule holds. */
export function readLiveBlock(block: Blockly.Block): Reading {
  const state = stateOfBlock(block);
  return state ? readTopBlock(state, { nodes: 0 }) : {};
}

import * as Blockly from 'blockly/core';
import { withTopBlocks, type BlockState, type WorkspaceState } from '../blocks/block-state';
import { isOurType } from '../blocks/names';
import { LIMITS, limitError } from '../language/limits';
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

/** Our top blocks as JSON, without the host's. */
export function stateOfOurBlocks(workspace: Blockly.Workspace): WorkspaceState {
  const ours = workspace.getTopBlocks(false).filter(({ type }) => isOurType(type));
  return withTopBlocks(
    {},
    ours.flatMap((block) => stateOfBlock(block) ?? []),
  );
}

/** What a live block is, or what a live rule holds. */
export function readLiveBlock(block: Blockly.Block): Reading {
  const state = stateOfBlock(block);
  return state ? readTopBlock(state, { nodes: 0 }) : {};
}

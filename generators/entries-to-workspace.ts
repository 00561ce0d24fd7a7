import {
  ruleOf,
  topBlocksOf,
  withTopBlocks,
  type BlockState,
  type WorkspaceState,
} from '../blocks/block-state';
import { blockOfRule, blockOfTree } from '../blocks/fit';
import type { Language } from '../language/language';
import type { Entry } from '../language/strategy';

export const MARGIN = 32;
/** Leaves an empty rule room to grow. */
export const LEAST_HEIGHT = 80;

/** Near enough to what zelos draws that stacked blocks do not overlap. */
function estimatedHeight(block: BlockState): number {
  const heights = Object.values(block.inputs ?? {}).map((input) =>
    input.block ? estimatedHeight(input.block) : 32,
  );
  const stacked = block.extraState?.rows ? heights.reduce((sum, height) => sum + height + 8, 40) : 0;
  return Math.max(40, stacked, ...heights) + 12;
}

/** Puts `added` in a column under the blocks that the workspace has. */
export function withBlocksBelow(workspace: WorkspaceState, added: BlockState[]): WorkspaceState {
  const present = topBlocksOf(workspace);
  let y =
    present.reduce((bottom, block) => Math.max(bottom, (block.y ?? 0) + estimatedHeight(block)), 0) + MARGIN;
  const placed = added.map((block) => {
    const top = y;
    y += Math.max(LEAST_HEIGHT, estimatedHeight(block)) + MARGIN;
    return { ...block, x: MARGIN, y: top };
  });
  return withTopBlocks(workspace, [...present, ...placed]);
}

/** Only a rule can be without a tree. */
export function blockOfEntry({ rule, tree }: Partial<Entry>, language: Language): BlockState {
  return rule === undefined ? blockOfTree(tree!, language) : blockOfRule(rule, tree, language);
}

/** Empty blocks for the required rules that are not among `blocks`. */
export function missingRuleBlocks(blocks: BlockState[], language: Language): BlockState[] {
  const present = new Set(blocks.map(ruleOf));
  return language.rules
    .filter(({ name, required }) => required && !present.has(name))
    .map(({ name }) => blockOfRule(name, undefined, language));
}

/** Rules in the language's order, then the loose expressions in theirs. */
export function inRuleOrder(blocks: BlockState[], language: Language): BlockState[] {
  const rank = (block: BlockState): number => {
    const rule = ruleOf(block);
    const index = language.rules.findIndex(({ name }) => name === rule);
    return index >= 0 ? index : language.rules.length + (rule === undefined ? 1 : 0);
  };
  return [...blocks].sort((a, b) => rank(a) - rank(b));
}

export function workspaceOfEntries(entries: Entry[], language: Language): WorkspaceState {
  return withBlocksBelow(
    {},
    inRuleOrder(
      entries.map((entry) => blockOfEntry(entry, language)),
      language,
    ),
  );
}

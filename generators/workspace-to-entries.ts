import {
  cellsOf,
  isDisabled,
  ruleOf,
  topBlocksOf,
  type BlockState,
  type WorkspaceState,
} from '../blocks/block-state';
import { isOurType, RULE_PARAM } from '../blocks/names';
import type { Finding } from '../language/check';
import { errorAtPath, StrategyError } from '../language/errors';
import { preview } from '../language/json';
import type { Language } from '../language/language';
import { loosePath, type Entry } from '../language/strategy';
import type { NodeBudget } from '../language/tree';
import { hostTypeOf, readBlock, readCell, type Reading } from './block-to-tree';

/** A top block that gives no tree, although the user may think that it does. */
export interface Gap extends Finding {
  /** Something was typed that is no value. */
  unreadable?: boolean;
}

export interface WorkspaceReading {
  entries: Entry[];
  gaps: Gap[];
}

function inReadingOrder(blocks: BlockState[]): BlockState[] {
  return [...blocks].sort((a, b) => (a.y ?? 0) - (b.y ?? 0) || (a.x ?? 0) - (b.x ?? 0));
}

/** The block, if it is ours; else those of ours that the host's block holds or is followed by. */
function oursIn(block: BlockState): BlockState[] {
  if (hostTypeOf(block) === undefined) return [block];
  const ours: BlockState[] = [];
  for (let host: BlockState | undefined = block; host; host = host.next?.block) {
    const sockets = isDisabled(host) || isOurType(host.type) ? [] : Object.values(host.inputs ?? {});
    ours.push(...sockets.flatMap((socket) => socket.block ?? socket.shadow ?? []).flatMap(oursIn));
  }
  return ours;
}

/** What a rule block holds, or what any other block is. */
export function readTopBlock(block: BlockState, budget: NodeBudget): Reading {
  if (ruleOf(block) === undefined || isDisabled(block)) return readBlock(block, budget);
  const cell = cellsOf(block).get(RULE_PARAM);
  return cell ? readCell(cell, budget, 1) : {};
}

/** An empty condition is simply left out. An empty number, such as a stop loss, is an error. */
function gapOf(
  block: BlockState,
  path: string,
  { cause, unreadable }: Reading,
  language: Language,
): Gap | undefined {
  const name = ruleOf(block);
  const rule = language.rules.find((candidate) => candidate.name === name);
  const isError = unreadable || (!!rule && !rule.types.includes('boolean'));
  if (isDisabled(block) || (!isError && !cause)) return undefined;
  const message = `${name === undefined ? 'A loose value' : `"${rule?.label ?? name}"`} is not filled in${cause ? `: ${cause}` : '.'}`;
  const severity = isError ? 'error' : 'warning';
  return {
    severity,
    code: 'unfilled-input',
    operator: null,
    path,
    message,
    blockId: block.id,
    steps: [],
    unreadable,
  };
}

/** The expressions of a workspace, top to bottom. One inside a host's own block counts as a loose expression. */
export function readWorkspace(workspace: WorkspaceState, language: Language): WorkspaceReading {
  const entries: Entry[] = [];
  const gaps: Gap[] = [];
  const rules = new Set<string>();
  const budget = { nodes: 0 };
  let looseCount = 0;
  for (const block of inReadingOrder(topBlocksOf(workspace)).flatMap(oursIn)) {
    const rule = ruleOf(block);
    if (rule !== undefined && rules.has(rule)) {
      throw new StrategyError('repeated-rule', `The rule ${preview(rule)} is there twice. Keep one.`, {
        path: rule,
      });
    }
    if (rule !== undefined) rules.add(rule);
    const path = rule ?? loosePath(looseCount);
    const reading = readTopBlock(block, budget);
    if (reading.tree) {
      entries.push({ rule, path, tree: reading.tree, blockId: block.id });
      if (rule === undefined) looseCount++;
    } else {
      const gap = gapOf(block, path, reading, language);
      if (gap) gaps.push(gap);
    }
  }
  return { entries, gaps };
}

export function refuseGap(gap: Gap | undefined): void {
  if (gap) throw errorAtPath(gap.code, gap.path, gap.message);
}

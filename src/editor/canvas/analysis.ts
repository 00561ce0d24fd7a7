import type * as Blockly from 'blockly/core';
import { ruleOf, topBlocksOf } from '../../../blocks/block-state';
import { checkDocument } from '../../../generators/check-document';
import { stateOfOurBlocks } from '../../../generators/live-workspace';
import { readWorkspace, type WorkspaceReading } from '../../../generators/workspace-to-entries';
import type { Finding } from '../../../language/check';
import { messageOf, StrategyError } from '../../../language/errors';
import type { Language } from '../../../language/language';
import { entryPrinter, strategyOf, type Entry, type StrategyOf } from '../../../language/strategy';

/** What the blocks say at one moment. */
export interface Analysis extends WorkspaceReading {
  language: Language;
  /** The rules on the canvas, filled or not, with their block ids. */
  ruleBlocks: Map<string, string>;
  /** For each complete entry. */
  codes: Map<Entry, string>;
  findings: Finding[];
}

export function analyse(workspace: Blockly.Workspace, language: Language, platform: Language): Analysis {
  const state = stateOfOurBlocks(workspace);
  const reading = readWorkspace(state, language);
  const findings = checkDocument({ ...reading, language }, platform);
  const broken = new Set(
    findings.filter(({ severity }) => severity === 'error').map(({ blockId }) => blockId),
  );
  const codes = new Map<Entry, string>();
  const print = entryPrinter(language);
  for (const entry of reading.entries) {
    const { path, blockId } = entry;
    if (broken.has(blockId)) continue;
    try {
      codes.set(entry, print(entry));
    } catch (error) {
      const code = error instanceof StrategyError ? error.code : 'no-writer';
      findings.push({
        severity: 'error',
        code,
        operator: null,
        path,
        message: messageOf(error),
        blockId,
        steps: [],
      });
    }
  }
  const ruleBlocks = new Map(
    topBlocksOf(state).flatMap((block) => (ruleOf(block) === undefined ? [] : [[ruleOf(block)!, block.id!]])),
  );
  return { ...reading, language, ruleBlocks, codes, findings };
}

/** Null while anything is incomplete: a part of a strategy must never be taken for the whole. */
export function codeOfAll({ entries, gaps, codes }: Analysis): StrategyOf<string> | null {
  const isWhole = codes.size === entries.length && !gaps.some(({ severity }) => severity === 'error');
  return isWhole ? strategyOf(entries, (entry) => codes.get(entry)!) : null;
}

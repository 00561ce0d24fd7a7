import { Option, type Command } from 'commander';
import { topBlocksOf, withTopBlocks, type WorkspaceState } from '../../../blocks/block-state';
import { fitBlock } from '../../../blocks/fit';
import { checkDocument } from '../../../generators/check-document';
import { workspaceOfEntries } from '../../../generators/entries-to-workspace';
import {
  isSingleExpression,
  SOURCE_FORMATS,
  type SourceFormat,
  type StrategyDocument,
} from '../../../generators/read-document';
import { savedFile } from '../../../generators/saved-file';
import { refuseGap } from '../../../generators/workspace-to-entries';
import { writeXml } from '../../../generators/write-xml';
import { printFormula } from '../../../language/dialect/formula';
import { within } from '../../../language/errors';
import { readableJson } from '../../../language/json';
import { parseCode } from '../../../language/postfix/parse';
import { entryPrinter, strategyOf, treesOf, type Entry } from '../../../language/strategy';
import type { Tree } from '../../../language/tree';
import { diagnosticLine, isError } from '../diagnostics';
import { nameOf, printMessage, printResult } from '../io';
import { loadDocument, usePlatform, withPlatformFlags, type PlatformFlags } from '../platform';

function workspaceOf({ workspace, entries, language }: StrategyDocument): WorkspaceState {
  if (!workspace) return workspaceOfEntries(entries, language);
  return withTopBlocks(
    workspace,
    topBlocksOf(workspace).map((block) => fitBlock(block, { language })),
  );
}

function expressionsOf(document: StrategyDocument, write: (entry: Entry) => string): string {
  const { entries, gaps } = document;
  refuseGap(gaps.find(isError));
  return isSingleExpression(document) ? write(entries[0]) : readableJson(strategyOf(entries, write));
}

const WRITERS = {
  code: (document: StrategyDocument): string => expressionsOf(document, entryPrinter(document.language)),
  formula(document: StrategyDocument): string {
    const print = entryPrinter(document.language);
    // Read from its code, it has none of the user's own blocks, which a formula could only name.
    const hasOwnBlocks = Object.keys(document.operators).length > 0;
    const treeOf = (entry: Entry, code: string): Tree =>
      hasOwnBlocks ? parseCode(code, document.language) : entry.tree;
    return expressionsOf(document, (entry) => printFormula(treeOf(entry, print(entry)), document.language));
  },
  tree: (document: StrategyDocument): string =>
    readableJson(isSingleExpression(document) ? document.entries[0].tree : treesOf(document.entries)),
  json: (document: StrategyDocument): string => readableJson(workspaceOf(document)),
  xml: (document: StrategyDocument): string => writeXml(workspaceOf(document)),
  saved: (document: StrategyDocument): string =>
    readableJson(
      savedFile(document.name ?? '', workspaceOf(document), document.operators, document.settings),
    ),
};

interface Flags extends PlatformFlags {
  to: keyof typeof WRITERS;
  from?: SourceFormat | 'pine';
}

async function convert(path: string, flags: Flags): Promise<void> {
  const { language } = await usePlatform(flags);
  const document = await loadDocument(path, language, flags.from);
  const text = within(nameOf(path), () => WRITERS[flags.to](document));
  for (const finding of [...document.warnings, ...checkDocument(document, language)])
    printMessage(diagnosticLine({ ...finding, severity: 'warning' }));
  if (Object.keys(document.operators).length && !['code', 'formula', 'saved'].includes(flags.to))
    printMessage("warning: The definitions of the user's own blocks are kept only by --to saved.");
  printResult(text);
}

export function addConvert(program: Command): void {
  withPlatformFlags(program.command('convert'))
    .summary('convert between code, trees and Blockly formats')
    .description(
      'Reads code, a formula, a tree, a strategy, a saved file, Blockly JSON or XML, or a Pine script. Unknown operators and unfilled inputs are kept, with a warning; only --to code refuses them.',
    )
    .argument('<FILE>', 'the input, or - for standard input')
    .addOption(
      new Option('--to <FORMAT>', 'what to print').choices(Object.keys(WRITERS)).makeOptionMandatory(),
    )
    .addOption(
      new Option('--from <FORMAT>', 'what the input is (default: detected)').choices([
        ...SOURCE_FORMATS,
        'pine',
      ]),
    )
    .addHelpText('after', `\nExample:\n  echo '"aapl" now price 350 >' | strategy-blocks convert - --to tree`)
    .action(convert);
}

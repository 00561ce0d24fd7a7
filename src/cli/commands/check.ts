import type { Command } from 'commander';
import { checkDocument } from '../../../generators/check-document';
import type { StrategyDocument } from '../../../generators/read-document';
import { asDiagnostic } from '../../../language/check';
import { StrategyError, within } from '../../../language/errors';
import { entryPrinter } from '../../../language/strategy';
import { diagnosticOfError, report, type FileDiagnostic, type ReportFlags } from '../diagnostics';
import { nameOf } from '../io';
import { loadDocument, usePlatform, withPlatformFlags, type PlatformFlags } from '../platform';

/** Repeated placeholders can make a small tree's code huge, which only printing shows. */
function enforceCodeLimit({ entries, language }: StrategyDocument): void {
  const print = entryPrinter(language);
  for (const entry of entries) {
    try {
      print(entry);
    } catch (error) {
      if (!(error instanceof StrategyError) || error.code === 'limit') throw error;
    }
  }
}

async function check(paths: string[], flags: PlatformFlags & ReportFlags): Promise<void> {
  const { language } = await usePlatform(flags);
  const diagnostics: FileDiagnostic[] = [];
  const unread: FileDiagnostic[] = [];
  for (const path of paths) {
    const place = paths.length > 1 ? { file: path } : {};
    try {
      const document = await loadDocument(path, language);
      for (const finding of [...document.warnings, ...checkDocument(document, language)])
        diagnostics.push({ ...asDiagnostic(finding), ...place });
      within(nameOf(path), () => enforceCodeLimit(document));
    } catch (error) {
      unread.push({ ...diagnosticOfError(error), ...place });
    }
  }
  report(diagnostics, unread, flags);
}

export function addCheck(program: Command): void {
  withPlatformFlags(program.command('check'))
    .summary('find mistakes in strategies')
    .description(
      'Unfilled inputs and unknown operators are errors. Constraints, types and stale options are warnings.',
    )
    .argument('<FILE...>', 'anything that convert reads')
    .option('--json', 'print {"diagnostics": [...]}; with several files, each names its "file"')
    .option('--strict', 'exit with 1 on a warning too')
    .addHelpText('after', '\nExample:\n  strategy-blocks check strategies/*.json --metadata operators.json5')
    .action(check);
}

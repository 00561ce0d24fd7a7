import type { Command } from 'commander';
import { readableJson } from '../../../language/json';
import { lintLanguage } from '../../../language/metadata/lint';
import { repairedMetadata } from '../../../language/metadata/write-metadata';
import { diagnosticOfError, report, type ReportFlags } from '../diagnostics';
import { printMessage, UsageError, writeOutput } from '../io';
import { flagsWith, loadPlatform, withPlatformFlags, type Platform, type PlatformFlags } from '../platform';

interface Flags extends PlatformFlags, ReportFlags {
  fix?: boolean;
  out?: string;
}

async function lint(argument: string | undefined, flags: Flags): Promise<void> {
  if (!!flags.fix !== (flags.out !== undefined) || flags.out === '-')
    throw new UsageError('--fix and --out FILE go together.');
  let platform: Platform;
  try {
    platform = await loadPlatform(flagsWith(argument, flags));
  } catch (error) {
    return report([], [diagnosticOfError(error)], flags);
  }
  const { metadata, language, diagnostics } = platform;
  report([...diagnostics, ...lintLanguage(language)], [], flags);
  if (flags.out === undefined) return;
  writeOutput(flags.out, `${readableJson(repairedMetadata(metadata, language, diagnostics))}\n`);
  printMessage(`Wrote the repaired metadata to ${flags.out}.`);
}

export function addLint(program: Command): void {
  withPlatformFlags(program.command('lint'))
    .summary('find slips and errors in operator metadata')
    .description('Lists each repair as a warning, and each operator that must be left out as an error.')
    .argument('[METADATA]', 'a file or URL (default: the built-in library)')
    .option('--json', 'print {"diagnostics": [...]}')
    .option('--strict', 'exit with 1 on a warning too')
    .option('--fix', 'write the repaired metadata to --out, as JSON without comments')
    .option('--out <FILE>', 'where --fix writes')
    .addHelpText('after', '\nExample:\n  strategy-blocks lint operators.json5 --fix --out operators.json')
    .action(lint);
}

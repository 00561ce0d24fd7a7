import { Option, type Command } from 'commander';
import { within } from '../../../language/errors';
import { EXPORT_TARGETS, exportDocument } from '../../targets/export/export-strategy';
import { nameOf, printMessage, printResult } from '../io';
import { loadDocument, usePlatform, withPlatformFlags, type PlatformFlags } from '../platform';

async function exportFile(path: string, flags: PlatformFlags & { to: string }): Promise<void> {
  const { language } = await usePlatform(flags);
  const document = await loadDocument(path, language);
  const { program, warnings } = within(nameOf(path), () => exportDocument(document, language, flags.to));
  for (const warning of [...document.warnings.map(({ message }) => message), ...warnings])
    printMessage(`warning: ${warning}`);
  printResult(program.trimEnd());
}

export function addExport(program: Command): void {
  withPlatformFlags(program.command('export'))
    .summary('write a strategy as a program for another platform')
    .description(
      'What the target cannot say is refused, by block. What it says differently is a warning, and stands in the header.',
    )
    .argument('<FILE>', 'anything that convert reads')
    .addOption(
      new Option('--to <TARGET>', 'the language').choices(Object.keys(EXPORT_TARGETS)).makeOptionMandatory(),
    )
    .addHelpText('after', '\nExample:\n  strategy-blocks export rsi.json --to pine')
    .action(exportFile);
}

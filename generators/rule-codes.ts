import { entryPrinter, isLoosePath } from '../language/strategy';
import type { StrategyDocument } from './read-document';
import { refuseGap } from './workspace-to-entries';

/** The code of each rule, by name. An incomplete rule refuses the whole; loose expressions play no part. */
export function ruleCodes({
  entries,
  gaps,
  language,
}: Pick<StrategyDocument, 'entries' | 'gaps' | 'language'>): Record<string, string> {
  refuseGap(gaps.find(({ severity, path }) => severity === 'error' && !isLoosePath(path)));
  const print = entryPrinter(language);
  return Object.fromEntries(
    entries.flatMap((entry) => (entry.rule === undefined ? [] : [[entry.rule, print(entry)]])),
  );
}

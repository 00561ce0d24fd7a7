import { checkEntries, type Finding } from '../language/check';
import { causeOf } from '../language/errors';
import type { Language } from '../language/language';
import { labelOf, type Operator } from '../language/operator';
import { parseCode } from '../language/postfix/parse';
import { print } from '../language/postfix/print';
import { sampleNode } from '../language/slots';
import { isOperatorNode, walk } from '../language/tree';
import type { StrategyDocument } from './read-document';

type Checked = Pick<StrategyDocument, 'entries' | 'gaps' | 'language'>;

/** A user's block holds code, which goes stale unseen when the platform drops an operator in it. */
function staleness(operator: Operator, language: Language, platform: Language): string | undefined {
  try {
    parseCode(print(sampleNode(operator), language), platform);
    return undefined;
  } catch (error) {
    return `Your block "${labelOf(operator)}" no longer fits the operators: ${causeOf(error)}`;
  }
}

function staleUserBlocks({ entries, language }: Checked, platform: Language): Finding[] {
  const findings: Finding[] = [];
  if (language === platform) return findings;
  const messages = new Map<string, string | undefined>();
  for (const { path, tree, blockId } of entries) {
    walk(tree, (node, steps) => {
      const operator =
        isOperatorNode(node) && !platform.operators.has(node.token) && language.operators.get(node.token);
      if (!operator) return;
      if (!messages.has(operator.name)) messages.set(operator.name, staleness(operator, language, platform));
      const message = messages.get(operator.name);
      const place = { path: [path, ...steps].join('.'), blockId, steps: [...steps] };
      if (message)
        findings.push({
          severity: 'error',
          code: 'unknown-operator',
          operator: operator.name,
          message,
          ...place,
        });
    });
  }
  return findings;
}

/** Everything that is wrong with a document's blocks. `platform` is the language without the user's own blocks. */
export function checkDocument(document: Checked, platform: Language): Finding[] {
  return [
    ...document.gaps,
    ...checkEntries(document.entries, document.language),
    ...staleUserBlocks(document, platform),
  ];
}

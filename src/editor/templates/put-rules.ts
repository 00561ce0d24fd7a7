import * as Blockly from 'blockly/core';
import type { StrategyDocument } from '../../../generators/read-document';
import { parseCode } from '../../../language/postfix/parse';
import { print } from '../../../language/postfix/print';
import { putEntries } from '../canvas/edits';
import { rootSpotOf } from '../canvas/spots';
import { frameBlocks } from '../canvas/workspace';
import type { Context } from '../context';
import { confirmed } from '../ui/dialog';
import { ruleLabel } from '../../../language/language';

/** Adds expressions as one undo step, and asks first where that would replace a filled rule. Gives whether it did. */
export async function putRulesAsking(
  context: Context,
  document: Pick<StrategyDocument, 'entries' | 'language'>,
): Promise<boolean> {
  const { model, t } = context;
  const { ruleBlocks } = model.analyseNow();
  const isFilled = (rule: string): boolean =>
    ruleBlocks.has(rule) &&
    rootSpotOf(model.workspace.getBlockById(ruleBlocks.get(rule)!)!) instanceof Blockly.BlockSvg;
  // Another file's own blocks mean nothing here, so they come as what they stand for.
  const entries = document.entries.map(({ rule, tree }) => ({
    rule,
    tree:
      document.language === model.installation.language
        ? tree
        : parseCode(print(tree, document.language), model.installation.language),
  }));
  const filled = entries.flatMap(({ rule }) =>
    rule !== undefined && isFilled(rule) ? `“${ruleLabel(model.language, rule)}”` : [],
  );
  const question = t('This replaces the blocks in {rules}. Undo brings them back.', {
    rules: filled.join(', '),
  });
  if (filled.length && !(await confirmed(context, t('Replace your rules?'), question, t('Replace'))))
    return false;
  putEntries(model, entries);
  frameBlocks(model.workspace);
  return true;
}

import type * as Blockly from 'blockly/core';
import { blockOfTree } from '../../../blocks/fit';
import { asOneUndoStep } from '../../../blocks/undo-step';
import { readLiveBlock } from '../../../generators/live-workspace';
import { within } from '../../../language/errors';
import { preview, sameJson } from '../../../language/json';
import { print } from '../../../language/postfix/print';
import { swapBlock } from '../canvas/edits';
import type { Context } from '../context';
import { checkbox, labelled, note } from '../ui/controls';
import { confirmed, openDialog } from '../ui/dialog';
import { h } from '../ui/dom';
import { candidatesIn, defineBlock, type Candidate } from '../../../language/user-block';

const MOST_CANDIDATES = 60;

/** The param's own name, numbered where another value has it. Equal values of one param share a name, and so an input. */
function suggestedNames(candidates: Candidate[], fallback: string): string[] {
  const taken = new Map<string, Candidate>();
  return candidates.map((candidate) => {
    const base =
      candidate.param.name.length > 1
        ? candidate.param.name.replace(/[^\p{L}\d ]/gu, '') || fallback
        : fallback;
    let name = base;
    for (let count = 2; !sameJson((taken.get(name) ?? candidate).node, candidate.node); count++)
      name = `${base} ${count}`;
    taken.set(name, candidate);
    return name;
  });
}

/** Turns an expression into a block of the user's own, which takes its place. */
export function openMakeDialog(context: Context, block: Blockly.BlockSvg): void {
  const { model, t } = context;
  const { language, installation } = model;
  const { tree } = readLiveBlock(block);
  if (!tree) return;
  within(t('Complete the expression first'), () => print(tree, language));
  const candidates = candidatesIn(tree, language).slice(0, MOST_CANDIDATES);
  const title = h('input', { autocomplete: 'off' });
  const subtitle = h('input', { autocomplete: 'off' });
  const rows = suggestedNames(candidates, t('Level')).map((value, index) => {
    const { node, owner, param } = candidates[index];
    const text = t('{value}, the {param} of “{operator}”', {
      value: preview(node.value, 24),
      param: param.name,
      operator: owner,
    });
    const name = h('input', {
      value,
      disabled: true,
      'aria-label': t('Input name for {value}', { value: text }),
    });
    const [label, box] = checkbox(text, false, () => (name.disabled = !box.checked));
    return { candidate: candidates[index], name, element: h('div', 'sb-choice', label, name) };
  });

  const make = async (): Promise<boolean> => {
    const words = {
      name: ` my ${title.value.trim()}`,
      title: title.value.trim(),
      subtitle: subtitle.value.trim(),
    };
    if (!words.title || /\{\{|\}\}/.test(words.title))
      throw new Error(t('Give the block a name, without double braces.'));
    if (installation.language.operators.has(words.name))
      throw new Error(t('The platform has a block of that name.'));
    const inputs = new Map(
      rows.filter(({ name }) => !name.disabled).map(({ candidate, name }) => [candidate, name.value.trim()]),
    );
    const [source, instance] = defineBlock(words, tree, inputs, {
      language,
      platform: installation.language,
    });
    const question = t('You have a block of that name. Replacing it changes every place where it is used.');
    if (
      language.operators.has(words.name) &&
      !(await confirmed(context, t('Replace your block?'), question, t('Replace')))
    )
      return false;
    asOneUndoStep(() => {
      model.replace(model.state(), { ...model.userOperators, [words.name]: source });
      swapBlock(model, block.id, blockOfTree(instance, model.language));
    });
    return true;
  };
  openDialog(context, {
    title: t('Make a block'),
    body: [
      h('div', 'sb-form', labelled(t('Name'), title), labelled(t('Description'), subtitle)),
      rows.length &&
        h(
          'fieldset',
          '',
          h('legend', '', t('Which values become inputs?')),
          ...rows.map(({ element }) => element),
          note(t('The others are fixed inside the block.')),
        ),
    ],
    submit: [t('Make block'), make],
  });
}

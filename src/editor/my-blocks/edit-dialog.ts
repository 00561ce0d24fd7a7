import { operatorType } from '../../../blocks/names';
import { readableJson } from '../../../language/json';
import { syntaxText, templateText } from '../../../language/metadata/write-metadata';
import { labelOf, type Operator } from '../../../language/operator';
import type { Context } from '../context';
import { button, labelled, note } from '../ui/controls';
import { openDialog } from '../ui/dialog';
import { fill, h } from '../ui/dom';
import { download } from '../ui/files';
import { revisedBlock, withUserBlock } from '../../../language/user-block';

export function userOperatorsOf({ model }: Context): Operator[] {
  const isOwn = (name: string): boolean => !model.installation.language.operators.has(name);
  return Object.keys(model.userOperators)
    .filter(isOwn)
    .flatMap((name) => model.language.operators.get(name) ?? []);
}

export function openEditDialog(context: Context, operator: Operator, onSaved?: () => void): void {
  const { model, t } = context;
  const { name } = operator;
  const [title, subtitle, template] = [
    labelOf(operator),
    operator.subtitle,
    templateText(operator.template),
  ].map((value) => h('input', { value }));
  const syntax = h('textarea', {
    class: 'sb-code',
    rows: 4,
    spellcheck: 'false',
    value: syntaxText(operator.syntax),
  });
  const save = (): void => {
    const block = revisedBlock(model.userOperators[name], {
      title: title.value,
      subtitle: subtitle.value,
      template: template.value,
      syntax: syntax.value,
    });
    withUserBlock(name, block, model.installation.language);
    model.replace(model.state(), { ...model.userOperators, [name]: block });
    onSaved?.();
  };
  openDialog(context, {
    title: t('Edit “{name}”', { name: labelOf(operator) }),
    body: [
      h('div', 'sb-form', labelled(t('Name'), title), labelled(t('Description'), subtitle)),
      labelled(t('What the block says'), template, note(t('An input stands between double braces.'))),
      labelled(
        t('Its code'),
        syntax,
        note(t('To edit it as blocks instead: unpack it, change it, and make a block of the same name.')),
      ),
    ],
    submit: [t('Save'), save],
  });
}

/** Lists the user's blocks, to edit, delete or export them. */
export function openManageDialog(context: Context): void {
  const { model, t } = context;
  const list = h('ul', 'sb-list');
  const remove = (name: string): void => {
    model.replace(
      model.state(),
      Object.fromEntries(Object.entries(model.userOperators).filter(([other]) => other !== name)),
    );
    render();
  };
  const row = (operator: Operator): HTMLElement => {
    const uses = model.workspace.getBlocksByType(operatorType(operator.name), false).length;
    const values = { name: labelOf(operator), uses };
    return h(
      'li',
      '',
      h(
        'div',
        'sb-grow',
        h('strong', '', values.name),
        note(uses ? t('In use: {uses}', values) : t('Not in use')),
      ),
      button(t('Edit'), () => openEditDialog(context, operator, render), {
        'aria-label': t('Edit “{name}”', values),
      }),
      button(t('Delete'), () => remove(operator.name), {
        disabled: uses > 0,
        'aria-label': t('Delete “{name}”', values),
      }),
    );
  };
  const render = (): void => fill(list, ...userOperatorsOf(context).map(row));
  render();
  const exportAll = (): void => download(t('My blocks'), 'json', readableJson(model.userOperators));
  openDialog(context, {
    title: t('My blocks'),
    body: [list],
    more: [button(t('Export as metadata'), exportAll, { icon: 'download' })],
  });
}

import * as Blockly from 'blockly/core';
import { isGone } from '../../../blocks/blockly-internals';
import { UNFILLED } from '../../../blocks/field-state';
import { shapeOf } from '../../../blocks/shapes';
import { asOneUndoStep } from '../../../blocks/undo-step';
import { blockAround, fieldOfArg, slotsOfBlock, socketNamed } from '../canvas/spots';
import type { Context } from '../context';
import { describeType } from '../palette/offers';
import { openDialog } from '../ui/dialog';
import { h, svg } from '../ui/dom';
import { ICON_PATHS } from '../ui/icons';
import { createParamForm } from '../ui/param-form';

export function hasForm({ model }: Context, block: Blockly.Block): boolean {
  return (
    !!block.outputConnection &&
    !!shapeOf(block.type, model.language)?.params.some(({ input }) => input !== 'disabled')
  );
}

/** A form of a block's params. OK fills its fields, as one undo step, and leaves dropped blocks alone. */
export function openOperatorForm(context: Context, block: Blockly.BlockSvg): void {
  const { model, t } = context;
  const { title, subtitle } = describeType(block.type, model.language);
  const fields = slotsOfBlock(block, model.language).map(({ name, param }) => {
    const field = fieldOfArg(block, name);
    const dropped = socketNamed(block, name)?.targetBlock();
    const socketText = dropped
      ? t('A block: {block}', { block: dropped.toString(40) })
      : t('Drop a block here');
    const lockedText = field ? undefined : socketText;
    return { name, param, state: field?.getValue() ?? UNFILLED, lockedText };
  });
  const form = createParamForm(context, fields);
  const apply = (): void =>
    asOneUndoStep(() => form.states.forEach((state, name) => fieldOfArg(block, name)?.setValue(state)));
  openDialog(context, {
    title,
    body: [subtitle && h('p', '', subtitle), form.element],
    submit: [t('OK'), apply],
  });
}

/** One button, which moves to the block that is pointed at or selected. A button on every block would slow them all. */
export function addFormButton(context: Context): void {
  const { model, stage, blockMenu, t } = context;
  const { workspace } = model;
  let owner: Blockly.BlockSvg | undefined;
  const formButton = svg(
    'g',
    {
      class: 'sb-form-button',
      role: 'button',
      'aria-label': t('Edit in a form'),
      onpointerdown: (event: Event) => event.stopPropagation(),
      // Taking the focus would deselect the block, and remove the button before the click ends.
      onmousedown: (event: Event) => event.preventDefault(),
      onclick: () => owner && openOperatorForm(context, owner),
    },
    svg('title', '', t('Edit in a form')),
    svg('circle', { r: 13 }),
    svg('path', { d: ICON_PATHS.edit, transform: 'scale(.75) translate(-12,-12)' }),
  );
  const moveTo = (block: unknown): void => {
    owner =
      block instanceof Blockly.BlockSvg &&
      block.workspace === workspace &&
      !isGone(block) &&
      hasForm(context, block)
        ? block
        : undefined;
    if (!owner) return formButton.remove();
    const { x, y } = owner.getRelativeToSurfaceXY();
    formButton.setAttribute('transform', `translate(${x + 8},${y - 5})`);
    if (!formButton.isConnected) workspace.getBubbleCanvas().append(formButton);
  };
  const toSelected = (): void => moveTo(Blockly.getSelected());
  let timer: ReturnType<typeof setTimeout> | undefined;
  stage.addEventListener('pointerover', ({ target, buttons }) => {
    clearTimeout(timer);
    if (buttons || formButton.contains(target as Node)) return;
    const block = blockAround(workspace, target as Element);
    // The way to the button may cross other blocks.
    timer = setTimeout(
      () => (block ? moveTo(block.isShadow() ? block.getParent() : block) : toSelected()),
      owner ? 350 : 0,
    );
  });
  workspace.addChangeListener(({ type }) => type === Blockly.Events.SELECTED && toSelected());
  model.changed.on(toSelected);
  blockMenu.push((block) => [
    hasForm(context, block) && {
      text: t('Edit in a form…'),
      group: 'form',
      run: () => openOperatorForm(context, block),
    },
  ]);
}

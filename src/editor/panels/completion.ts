import { notationsOf, signatureOf, type Notation } from '../../../language/dialect/formula';
import type { Context } from '../context';
import { button } from '../ui/controls';
import { fill, h } from '../ui/dom';

const MOST_OFFERED = 6;

/** Offers the operators whose names start like the word at the caret. Tab takes the first. */
export function createCompletion(
  area: HTMLTextAreaElement,
  { model, t }: Context,
  isWanted: () => boolean,
): HTMLElement {
  const element = h('div', {
    class: 'sb-completion',
    role: 'group',
    'aria-label': t('Completions'),
    hidden: true,
  });
  let takeFirst: (() => void) | undefined;
  const hide = (): void => {
    element.hidden = true;
    takeFirst = undefined;
  };
  const offer = (): void => {
    const before = area.value.slice(Math.max(0, area.selectionStart - 2000), area.selectionStart);
    const [word = ''] = /[\p{L}_][\p{L}\d_]*$/u.exec(before.slice(-60)) ?? [];
    const isInText = before.split('"').length % 2 === 0;
    if (!word || isInText || !isWanted()) return hide();
    const found = notationsOf(model.language)
      .filter(
        ({ name, pieces, operator }) =>
          !pieces && !operator.hidden && name.toLowerCase().startsWith(word.toLowerCase()),
      )
      .sort((a, b) => a.name.length - b.name.length)
      .slice(0, MOST_OFFERED);
    const take = ({ name, order, operator }: Notation): void => {
      const standsAlone = order.every(
        (input) => operator.params.find((param) => param.name === input)?.preset,
      );
      area.setRangeText(
        standsAlone ? name : `${name}(`,
        area.selectionStart - word.length,
        area.selectionStart,
        'end',
      );
      area.dispatchEvent(new InputEvent('input'));
      hide();
    };
    const keepFocus = (event: Event): void => event.preventDefault();
    const choices = found.map((notation) =>
      button(signatureOf(notation), () => take(notation), {
        class: 'sb-link',
        tabindex: '-1',
        title: notation.operator.subtitle,
        onmousedown: keepFocus,
      }),
    );
    fill(element, ...choices);
    element.hidden = !found.length;
    takeFirst = found.length ? (): void => take(found[0]) : undefined;
  };
  area.addEventListener('input', offer);
  area.addEventListener('blur', hide);
  area.addEventListener('keydown', (event) => {
    if (event.key === 'Tab' && !event.shiftKey && takeFirst) {
      event.preventDefault();
      takeFirst();
    } else if (/^(Escape|Enter|Arrow|Home|End)/.test(event.key)) hide();
  });
  return element;
}

import * as Blockly from 'blockly/core';
import { contentOf } from '../../../blocks/field-state';
import { isComposing } from '../../../blocks/fields/composition';
import type { FieldEditor } from '../../../blocks/fields/value-field';
import { isTyped } from '../../../language/field-kinds';
import { slotOfSocket, socketAt } from '../canvas/spots';
import type { Context } from '../context';
import { h } from '../ui/dom';
import { isSymbolParam } from '../ui/param-form';
import { openPopover, type Popover } from '../ui/popover';
import { createSuggestionList } from './suggestion-list';
import { suggestionsFor } from './suggestions';

/** While a field is edited: its usual values or the loaded symbols, and operators that match what is typed. */
export function suggestInField(context: Context, { field, input }: FieldEditor): void {
  const { model, market, t } = context;
  const shadow = field.getSourceBlock() as Blockly.BlockSvg;
  const socket = shadow.workspace === model.workspace && shadow.isShadow() ? socketAt(field) : undefined;
  if (!socket || !isTyped(field.config.kind) || field.config.kind === 'range') return;
  const param = slotOfSocket(socket, model.language)?.param;
  const textBefore = input.value;
  const list = createSuggestionList(input, t('Suggestions'));
  let popover: Popover | undefined;
  const finishWith = (text: string): void => {
    input.value = text;
    input.dispatchEvent(new Event('input'));
    Blockly.WidgetDiv.hide();
    popover?.close();
  };
  const update = (): void => {
    const text = input.value === textBefore ? '' : input.value.trim();
    const symbols = (param && isSymbolParam(param) ? (market?.symbols() ?? []) : [])
      .filter((symbol) => symbol.toLowerCase().startsWith(text.toLowerCase()))
      .map((symbol) => ({ title: symbol, detail: t('loaded prices'), choose: () => finishWith(symbol) }));
    const usual = (param?.suggestions ?? [])
      .filter((suggestion) => suggestion.toLowerCase().includes(text.toLowerCase()))
      .map((suggestion) => ({ title: suggestion, detail: '', choose: () => finishWith(suggestion) }));
    const { value, unreadable } = contentOf(field.getValue()!);
    const isWord =
      unreadable === undefined
        ? typeof value === 'string' && text.length > 1
        : /^[a-z]|^[+*/<>=]|\S\s+\S/i.test(text);
    const operators = isWord ? suggestionsFor(context, text, { socket }, () => finishWith(textBefore)) : [];
    // Typed text that is a value stays one; there, a block of the wrong type would only be in the way.
    const suggestions = [
      ...symbols,
      ...usual,
      ...operators.filter(({ tag }) => unreadable !== undefined || !tag),
    ];
    if (suggestions.length && (!popover || popover.signal.aborted))
      popover = openPopover(
        context,
        h('div', 'sb-autocomplete', list.element),
        input.getBoundingClientRect(),
      );
    list.show(suggestions, unreadable !== undefined);
    if (suggestions.length) popover!.place(input.getBoundingClientRect());
    else popover?.close();
  };
  input.addEventListener('input', update);
  input.addEventListener('blur', () => popover?.close());
  input.addEventListener(
    'keydown',
    (event) => (event.key === 'Enter' || event.key === 'Tab') && !isComposing(event) && popover?.close(),
    true,
  );
  update();
}

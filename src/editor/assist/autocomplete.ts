import * as Blockly from 'blockly/core';
import type { BlockState } from '../../../blocks/block-state';
import { contentOf, UNFILLED } from '../../../blocks/field-state';
import { isTyped } from '../../../blocks/field-text';
import { FIELD_EDITOR_EVENT, type FieldEditor } from '../../../blocks/fields/value-field';
import { blockOfTree } from '../../../blocks/fit';
import { typesOf } from '../../../language/check';
import { ifValid } from '../../../language/errors';
import { parseCode } from '../../../language/postfix/parse';
import { isOperatorNode } from '../../../language/tree';
import { describeTypes, typesMatch } from '../../../language/value-types';
import { addBlock, type Placement } from '../canvas/edits';
import type { CanvasPlace } from '../canvas/pointer';
import { focusSpot, screenBoxOf, slotOfSocket, socketAt, spotsIn, type Spot } from '../canvas/spots';
import { typeSampleOf } from '../canvas/type-feedback';
import type { Context } from '../context';
import { offersOf, searchOffers, type Offer } from '../palette/offers';
import { note } from '../ui/controls';
import { h } from '../ui/dom';
import { isSymbolParam } from '../ui/param-form';
import { openPopover, type Popover } from '../ui/popover';
import { createSuggestionList, type Suggestion } from './suggestion-list';

function isUnfilled(spot: Spot): boolean {
  return (
    spot instanceof Blockly.RenderedConnection ||
    (spot instanceof Blockly.Field && spot.getValue() === UNFILLED)
  );
}

/** What could go in a place, best first. `beforeAdding` closes whatever the user typed in. */
function suggestionsFor(
  context: Context,
  text: string,
  placement: Placement,
  beforeAdding: () => void,
): Suggestion[] {
  const { model, options, t } = context;
  const { language } = model;
  const { around } = placement;
  const socket = placement.socket ?? around?.outputConnection?.targetConnection;
  const wanted = (socket && slotOfSocket(socket, language)?.param.types) ?? ['any'];
  const sample = around && typeSampleOf(around);
  const given = sample ? typesOf(sample, language) : ['any'];
  const wrapIn = (block: Blockly.BlockSvg): Blockly.RenderedConnection | undefined => {
    const sockets = block.inputList.flatMap(
      ({ connection }) => (connection as Blockly.RenderedConnection) ?? [],
    );
    return (
      sockets.find((each) => typesMatch(given, slotOfSocket(each, language)?.param.types ?? [])) ?? sockets[0]
    );
  };
  const add = (state: BlockState): void => {
    beforeAdding();
    const block = addBlock(model, state, { ...placement, wrapIn });
    focusSpot(spotsIn(block).find(isUnfilled) ?? block);
  };
  const isPossible = ({ rule, params }: Offer): boolean =>
    rule === undefined
      ? !around || params.some(({ types }) => typesMatch(given, types))
      : !socket && !around && !model.analysis.ruleBlocks.has(rule);

  const found = searchOffers(offersOf(language, options.omitHidden).filter(isPossible), text, wanted).map(
    (offer): Suggestion => ({
      title: offer.title,
      detail: offer.wording.toLowerCase() === offer.title.toLowerCase() ? offer.subtitle : offer.wording,
      colour: model.catalog.colourOf(offer.category),
      tag: typesMatch(offer.returns, wanted)
        ? undefined
        : t('gives {type}', { type: describeTypes(offer.returns).replace(/ \(.*?\)/, '') }),
      choose: () => add(offer.state()),
    }),
  );
  const tree = !around && text.trim() ? ifValid(() => parseCode(text, language)) : undefined;
  if (!tree || (isOperatorNode(tree) && !Object.keys(tree.args).length)) return found;
  return [
    {
      title: text,
      detail: isOperatorNode(tree) ? t('as blocks') : t('as a value'),
      choose: () => add(blockOfTree(tree, language)),
    },
    ...found,
  ];
}

/** Opens a search for a block to put in a socket, around a block, or on the canvas. */
export function openAutocomplete(
  context: Context,
  placement: Placement,
  anchor: DOMRect,
  typed: string = '',
): void {
  const { t } = context;
  const label = placement.around ? t('Find a block to put around this one') : t('Find a block');
  const input = h('input', {
    value: typed,
    placeholder: label,
    'aria-label': label,
    spellcheck: 'false',
    autocomplete: 'off',
  });
  const list = createSuggestionList(input, t('Blocks'));
  const nothing = note(t('No block matches'));
  const popover = openPopover(context, h('div', 'sb-autocomplete', input, list.element, nothing), anchor);
  const update = (): void => {
    const suggestions = suggestionsFor(context, input.value, placement, popover.close);
    list.show(suggestions, true);
    nothing.hidden = suggestions.length > 0;
    popover.place(anchor);
  };
  input.addEventListener('input', update);
  input.addEventListener('keydown', ({ key }) => key === 'Tab' && popover.close());
  update();
  input.focus();
}

/** While a field is edited: the loaded symbols where it wants one, and operators that match what is typed. */
function suggestInField(context: Context, { field, input }: FieldEditor): void {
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
    const { value, unreadable } = contentOf(field.getValue()!);
    const isWord =
      unreadable === undefined
        ? typeof value === 'string' && text.length > 1
        : /^[a-z]|^[+*/<>=]|\S\s+\S/i.test(text);
    const operators = isWord ? suggestionsFor(context, text, { socket }, () => finishWith(textBefore)) : [];
    // Typed text that is a value stays one; there, a block of the wrong type would only be in the way.
    const suggestions = [...symbols, ...operators.filter(({ tag }) => unreadable !== undefined || !tag)];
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
    ({ key }) => (key === 'Enter' || key === 'Tab') && popover?.close(),
    true,
  );
  update();
}

function emptySocketAt(
  workspace: Blockly.WorkspaceSvg,
  { target, clientX, clientY }: MouseEvent,
): Blockly.RenderedConnection | undefined {
  const hole = (target as Element).closest('.blocklyOutlinePath');
  const block = workspace.getBlockById(hole?.closest('[data-id]')?.getAttribute('data-id') ?? '');
  const distance = (socket: Spot): number => {
    const { x, y, width, height } = screenBoxOf(socket);
    return Math.hypot(x + width / 2 - clientX, y + height / 2 - clientY);
  };
  const sockets = block?.inputList.flatMap(({ connection }) =>
    connection && !connection.isConnected() ? (connection as Blockly.RenderedConnection) : [],
  );
  return sockets?.sort((a, b) => distance(a) - distance(b))[0];
}

/** A click in an empty socket, a double click on the canvas, and typing in a field all bring suggestions. */
export function addAutocomplete(context: Context, pointer: CanvasPlace): void {
  const { model, stage, canvasMenu, t } = context;
  const atPointer = (): void => openAutocomplete(context, pointer().placement, pointer().anchor);
  let pressed: { socket?: Blockly.RenderedConnection; x: number; y: number } | undefined;
  stage.addEventListener(FIELD_EDITOR_EVENT, (event) =>
    suggestInField(context, (event as CustomEvent<FieldEditor>).detail),
  );
  // Blockly moves a pressed block in the document, after which the browser may send no click.
  stage.addEventListener(
    'pointerdown',
    (event) =>
      (pressed = {
        socket: event.button ? undefined : emptySocketAt(model.workspace, event),
        x: event.clientX,
        y: event.clientY,
      }),
    true,
  );
  const onRelease = ({ clientX, clientY }: PointerEvent): void => {
    const { socket, x = 0, y = 0 } = pressed ?? {};
    if (!socket || model.workspace.isDragging() || Math.hypot(clientX - x, clientY - y) > 6) return;
    setTimeout(() => {
      focusSpot(socket);
      openAutocomplete(context, { socket }, screenBoxOf(socket));
    });
  };
  stage.addEventListener('pointerup', onRelease, true);
  stage.addEventListener(
    'dblclick',
    ({ target }) => (target as Element).matches('.blocklyMainBackground') && atPointer(),
  );
  canvasMenu.push(() => [{ text: t('Add a block…'), run: atPointer }]);
}

import * as Blockly from 'blockly/core';
import type { BlockState } from '../../../blocks/block-state';
import { UNFILLED } from '../../../blocks/field-state';
import { blockOfTree } from '../../../blocks/fit';
import { typesOf } from '../../../language/check';
import { readExpression } from '../../../language/dialect/formula';
import { ifValid } from '../../../language/errors';
import { isOperatorNode } from '../../../language/tree';
import { describeTypes, typesMatch } from '../../../language/value-types';
import { addBlock, type Placement } from '../canvas/edits';
import { focusSpot, slotOfSocket, spotsIn, type Spot } from '../canvas/spots';
import { typeSampleOf } from '../canvas/type-feedback';
import type { Context } from '../context';
import { offersOf, searchOffers, type Offer } from '../palette/offers';
import type { Suggestion } from './suggestion-list';

function isUnfilled(spot: Spot): boolean {
  return (
    spot instanceof Blockly.RenderedConnection ||
    (spot instanceof Blockly.Field && spot.getValue() === UNFILLED)
  );
}

/** What could go in a place, best first. `beforeAdding` closes whatever the user typed in. */
export function suggestionsFor(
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
  const tree = !around && text.trim() ? ifValid(() => readExpression(text, language)) : undefined;
  // A lone word is a search, even where it is a whole formula.
  if (!tree || (isOperatorNode(tree) && /^[\p{L}\d_]+$/u.test(text.trim()))) return found;
  return [
    {
      title: text,
      detail: isOperatorNode(tree) ? t('as blocks') : t('as a value'),
      choose: () => add(blockOfTree(tree, language)),
    },
    ...found,
  ];
}

import * as Blockly from 'blockly/core';
import { topBlocksOf, withTopBlocks, type BlockState } from '../../../blocks/block-state';
import { inputNameOf } from '../../../blocks/blockly-internals';
import { blockOfTree, fitBlock } from '../../../blocks/fit';
import { asOneUndoStep } from '../../../blocks/undo-step';
import type { StrategyDocument } from '../../../generators/read-document';
import { savedFile, type UserOperators } from '../../../generators/saved-file';
import { readTopBlock } from '../../../generators/workspace-to-entries';
import { ifValid, within } from '../../../language/errors';
import { own, sameJson } from '../../../language/json';
import { print } from '../../../language/postfix/print';
import { isOperatorNode, walk, type Tree } from '../../../language/tree';
import { addBlock, type Placement } from '../canvas/edits';
import type { CanvasPlace } from '../canvas/pointer';
import { focusedSpot, ownerOf, rootSpotOf, socketAt, type Spot } from '../canvas/spots';
import type { Context } from '../context';
import { putRulesAsking } from '../templates/put-rules';
import { isTyping } from '../ui/dom';
import { copyText } from '../ui/files';
import { shortcutLetter } from '../ui/keys';
import { focusedNear } from '../ui/page';

/** Beside the plain code, the clipboard holds the blocks themselves as a saved file, comments and all. */
const BLOCKS_TYPE = 'application/x-strategy-blocks';

function usedIn(tree: Tree, operators: UserOperators): UserOperators {
  const used: UserOperators = {};
  walk(tree, (node) => {
    if (isOperatorNode(node) && own(operators, node.token)) used[node.token] = operators[node.token];
  });
  return used;
}

/** Copy and paste through the system clipboard, so that they work across tabs and with other programs. */
export function addClipboard(context: Context, canvasPlace: CanvasPlace): void {
  const { model, stage, notices, options, signal, t } = context;
  const { workspace } = model;
  let lastCopy: Record<string, string> = {};

  /** A rule stands for what it holds. */
  const copyable = (block: Blockly.BlockSvg): Blockly.BlockSvg | undefined => {
    const spot = rootSpotOf(block);
    return spot instanceof Blockly.BlockSvg && !spot.isShadow() ? spot : undefined;
  };

  const contentsOf = (block: Blockly.BlockSvg): Record<string, string> => {
    const state = Blockly.serialization.blocks.save(block, { saveIds: false })!;
    const { tree } = readTopBlock(state, { nodes: 0 });
    const file = JSON.stringify(
      savedFile(
        '',
        withTopBlocks({}, [state]),
        tree ? usedIn(tree, model.userOperators) : model.userOperators,
      ),
    );
    return (lastCopy = {
      'text/plain': (tree && ifValid(() => print(tree, model.language))) ?? file,
      [BLOCKS_TYPE]: file,
    });
  };

  const pasteOne = (document: StrategyDocument, state: BlockState, placement: Placement): void => {
    const differs = ([name, source]: [string, unknown]): boolean =>
      !sameJson(own(model.userOperators, name) ?? source, source);
    // A block of the same name here would give other code, so it comes as what it stands for.
    if (Object.entries(document.operators).some(differs))
      return paste(print(document.entries[0].tree, document.language), placement);
    const socketPlace = placement.socket && [
      placement.socket.getSourceBlock().id,
      inputNameOf(placement.socket)!,
    ];
    asOneUndoStep(() => {
      if (Object.keys(document.operators).some((name) => !own(model.userOperators, name)))
        model.replace(model.state(), { ...model.userOperators, ...document.operators });
      const socket =
        socketPlace &&
        (workspace.getBlockById(socketPlace[0])!.getInput(socketPlace[1])!
          .connection as Blockly.RenderedConnection);
      addBlock(model, fitBlock(state, { language: model.language, hasHostBlock: () => false }), {
        ...placement,
        socket,
      });
    });
  };

  const paste = (text: string, placement: Placement): void => {
    const document = within(t('Nothing was pasted'), () => model.read(text));
    const tops = topBlocksOf(document.workspace ?? {});
    const isLoose = document.entries.every(({ rule }) => rule === undefined);
    if (isLoose && tops.length === 1) pasteOne(document, tops[0], placement);
    else if (isLoose && document.entries.length === 1)
      pasteOne(document, blockOfTree(document.entries[0].tree, document.language), placement);
    else notices.attempt(() => putRulesAsking(context, document));
  };

  const placementAt = (spot: Spot | undefined): Placement => {
    const socket = spot && socketAt(spot);
    return socket ? { socket } : canvasPlace().placement;
  };

  const onClipboard = (event: ClipboardEvent): void => {
    const active = focusedNear(stage);
    if (!stage.contains(active) || isTyping(active) || (options.readOnly && event.type !== 'copy')) return;
    const data = event.clipboardData!;
    const spot = focusedSpot(workspace);
    const block = spot && copyable(ownerOf(spot));
    if (!block && event.type !== 'paste') return;
    event.preventDefault();
    notices.attempt(() => {
      if (event.type === 'paste')
        return paste(data.getData(BLOCKS_TYPE) || data.getData('text/plain'), placementAt(spot));
      for (const [type, text] of Object.entries(contentsOf(block!))) data.setData(type, text);
      if (event.type === 'cut') block!.checkAndDelete();
    });
  };
  for (const type of ['copy', 'cut', 'paste'] as const)
    document.addEventListener(type, onClipboard, { signal });
  // Blockly's own shortcuts would cancel those events.
  stage.addEventListener(
    'keydown',
    (event) => /^[cxv]$/.test(shortcutLetter(event) ?? '') && event.stopPropagation(),
    true,
  );

  // A menu has no clipboard event, and so only plain text.
  const pasteFromMenu = (spot?: Spot) => async (): Promise<void> => {
    const placement = placementAt(spot);
    const text = await navigator.clipboard?.readText().catch(() => undefined);
    if (text === undefined && !lastCopy[BLOCKS_TYPE])
      throw new Error(t('The browser does not allow this. Press Ctrl+V instead.'));
    paste(text === undefined || text === lastCopy['text/plain'] ? lastCopy[BLOCKS_TYPE] : text, placement);
  };
  context.blockMenu.push((block) => [
    !!copyable(block) && {
      text: t('Copy'),
      group: 'clipboard',
      run: () => copyText(context, contentsOf(copyable(block)!)['text/plain']),
    },
    !!socketAt(block) && { text: t('Paste'), group: 'clipboard', run: pasteFromMenu(block) },
  ]);
  context.canvasMenu.push(() => [{ text: t('Paste'), group: 'clipboard', run: pasteFromMenu() }]);
}

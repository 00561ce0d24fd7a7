import * as Blockly from 'blockly/core';
import { topBlocksOf } from '../../blocks/block-state';
import { isGone } from '../../blocks/blockly-internals';
import { argOnBlock } from '../../blocks/muted-rows';
import { inputName, isOurType, RULE_PARAM } from '../../blocks/names';
import { checkDocument } from '../../generators/check-document';
import { missingRuleBlocks, withBlocksBelow } from '../../generators/entries-to-workspace';
import { stateOfOurBlocks } from '../../generators/live-workspace';
import { readWorkspace } from '../../generators/workspace-to-entries';
import type { Finding } from '../../language/check';
import { StrategyError } from '../../language/errors';
import type { Installation } from './installation';

export interface AttachOptions {
  /** Default true: the checker's findings show as warnings on their blocks. */
  warnings?: boolean;
  /** Default true: "buy when", "sell when" and any other required rule are added whenever they are missing. */
  requiredRules?: boolean;
}

/** Tells our warnings from the host's own on the same block. */
const WARNING_ID = 'strategy-blocks';

/** What the checker finds in a live workspace. */
export function findingsIn(
  { language: platform, scopeOf }: Installation,
  workspace: Blockly.Workspace,
): Finding[] {
  const { language } = scopeOf(workspace);
  return checkDocument({ ...readWorkspace(stateOfOurBlocks(workspace), language), language }, platform);
}

/** The innermost block on the way to a finding. A shadow stands for the block that it is in. */
export function blockOfFinding(
  workspace: Blockly.Workspace,
  { blockId = '', steps }: Finding,
): Blockly.Block | null {
  let block = workspace.getBlockById(blockId);
  for (const name of block?.outputConnection ? steps : [RULE_PARAM, ...steps]) {
    const child: Blockly.Block | null | undefined = block?.getInputTargetBlock(
      inputName(argOnBlock(block, name)),
    );
    if (!child || child.isShadow()) break;
    block = child;
  }
  return block;
}

function addRequiredRules({ language }: Installation, workspace: Blockly.Workspace): void {
  const present = workspace.getTopBlocks(false).map(({ type }) => ({ type }));
  const missing = missingRuleBlocks(present, language);
  if (!missing.length) return;
  const placed = topBlocksOf(withBlocksBelow(Blockly.serialization.workspaces.save(workspace), missing));
  for (const state of placed.slice(-missing.length)) Blockly.serialization.blocks.append(state, workspace);
}

function warningTexts(installation: Installation, workspace: Blockly.Workspace): Map<Blockly.Block, string> {
  const texts = new Map<Blockly.Block, string>();
  try {
    for (const finding of findingsIn(installation, workspace)) {
      const block = blockOfFinding(workspace, finding);
      if (block) texts.set(block, [texts.get(block), finding.message].filter(Boolean).join('\n'));
    }
  } catch (error) {
    // A rule that is there twice, or a limit: the generator will refuse the whole workspace.
    if (!(error instanceof StrategyError)) throw error;
    for (const block of workspace.getTopBlocks(false))
      if (isOurType(block.type)) texts.set(block, error.message);
  }
  return texts;
}

/** Keeps a host's workspace in order as it is edited, until the returned function is called. */
export function attach(
  installation: Installation,
  workspace: Blockly.Workspace,
  { warnings = true, requiredRules = true }: AttachOptions,
): () => void {
  let shown = new Map<Blockly.Block, string>();
  let isScheduled = false;
  let isAttached = true;

  const show = (texts: Map<Blockly.Block, string>): void => {
    for (const block of new Set([...shown.keys(), ...texts.keys()])) {
      if (!isGone(block) && shown.get(block) !== texts.get(block))
        block.setWarningText(texts.get(block) ?? null, WARNING_ID);
    }
    shown = texts;
  };
  const refresh = (): void => {
    isScheduled = false;
    if (!isAttached || !Blockly.Workspace.getById(workspace.id)) return;
    if (requiredRules) addRequiredRules(installation, workspace);
    if (warnings) show(warningTexts(installation, workspace));
  };
  // Events come in bursts, and a dragged block is not yet where it will be.
  const onChange = (event: Blockly.Events.Abstract): void => {
    const isDragging = workspace.rendered && (workspace as Blockly.WorkspaceSvg).isDragging();
    if (isScheduled || isDragging || (event.isUiEvent && event.type !== Blockly.Events.BLOCK_DRAG)) return;
    isScheduled = true;
    queueMicrotask(refresh);
  };

  workspace.addChangeListener(onChange);
  refresh();
  return () => {
    isAttached = false;
    workspace.removeChangeListener(onChange);
    show(new Map());
  };
}

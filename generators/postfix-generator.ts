import * as Blockly from 'blockly/core';
import { withTopBlocks, type WorkspaceState } from '../blocks/block-state';
import { StrategyError } from '../language/errors';
import type { Language } from '../language/language';
import { entryPrinter } from '../language/strategy';
import { stateOfBlock, stateOfOurBlocks } from './live-workspace';
import { readWorkspace, refuseGap } from './workspace-to-entries';

const ORDER_ATOMIC = 0;

/** Emits postfix by way of the tree, so that it cannot differ from `toCode`. An incomplete block throws. */
export class PostfixGenerator extends Blockly.CodeGenerator {
  constructor(private readonly languageOf: (workspace: Blockly.Workspace) => Language) {
    super('Postfix');
    this.isInitialized = true;
  }

  addTypes(types: Iterable<string>): void {
    for (const type of types) this.forBlock[type] = this.generate;
  }

  /** One line for each filled rule and loose expression, top to bottom. A host's own blocks give none. */
  override workspaceToCode(workspace: Blockly.Workspace = Blockly.getMainWorkspace()): string {
    return this.linesOf(stateOfOurBlocks(workspace), workspace).join('\n');
  }

  private linesOf(state: WorkspaceState, workspace: Blockly.Workspace): string[] {
    const language = this.languageOf(workspace);
    const { entries, gaps } = readWorkspace(state, language);
    refuseGap(gaps.find(({ severity }) => severity === 'error'));
    return entries.map(entryPrinter(language));
  }

  private readonly generate = (block: Blockly.Block): string | [string, number] => {
    const [code] = this.linesOf(withTopBlocks({}, [stateOfBlock(block)!]), block.workspace);
    if (!block.outputConnection) return code ?? '';
    if (code === undefined)
      throw new StrategyError('unfilled-input', 'This value is not filled in.', { path: '' });
    return [code, ORDER_ATOMIC];
  };
}

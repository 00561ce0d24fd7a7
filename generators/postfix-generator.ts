import * as Blockly from 'blockly/core';
import { topBlocksOf, withTopBlocks, type BlockState } from '../blocks/block-state';
import { isOurType, ruleNameOf } from '../blocks/names';
import { StrategyError } from '../language/errors';
import type { Language } from '../language/language';
import { entryPrinter, strategyOf, type Entry, type StrategyOf } from '../language/strategy';
import { stateOfBlock, stateOfOurBlocks } from './live-workspace';
import { readWorkspace, refuseGap } from './workspace-to-entries';
import { readingWrittenCode, withWrittenCode, withWrittenCodeInside, type HostWriter } from './written-code';

const ORDER_ATOMIC = 0;

/** Turns a block's postfix into a host's own code. `rule` is set for a rule's block, which is a statement. */
export type Emit = (
  code: string,
  about: { block: Blockly.Block; rule?: string },
) => string | [code: string, order: number];

interface Printable {
  entries: Entry[];
  print(entry: Entry): string;
}

/** A host's generator that emits our blocks. */
interface Guest {
  generator: Blockly.CodeGenerator;
  generate: Blockly.CodeGenerator['forBlock'][string];
}

/**
 * Emits postfix by way of the tree, so that it cannot differ from `toCode`. An incomplete block throws.
 * A function that the host puts in `forBlock` writes the code of its blocks, ours or the host's.
 */
export class PostfixGenerator extends Blockly.CodeGenerator {
  private readonly types = new Set<string>();
  private readonly guests = new Set<Guest>();

  constructor(private readonly languageOf: (workspace: Blockly.Workspace) => Language) {
    super('Postfix');
    this.isInitialized = true;
  }

  addTypes(types: Iterable<string>): void {
    for (const type of types) {
      this.types.add(type);
      this.forBlock[type] ??= this.generate;
      for (const { generator, generate } of this.guests) generator.forBlock[type] ??= generate;
    }
  }

  /** Lets a host's generator emit each of our blocks that it has no function for, until the returned one is called. */
  joinHostGenerator(generator: Blockly.CodeGenerator, emit: Emit): () => void {
    const generate: Guest['generate'] = (block) => {
      const [code] = [this.blockToCode(block)].flat() as [string];
      const emitted = code && emit(code, { block, rule: ruleNameOf(block.type) });
      return block.outputConnection && typeof emitted === 'string' ? [emitted, ORDER_ATOMIC] : emitted;
    };
    const guest = { generator, generate };
    this.guests.add(guest);
    this.addTypes(this.types);
    return () => this.leave(guest);
  }

  leaveHostGenerators(): void {
    for (const guest of this.guests) this.leave(guest);
  }

  /** The code of each filled rule by its name, and of the loose expressions under `expressions`. */
  workspaceToStrategy(workspace: Blockly.Workspace): StrategyOf<string> {
    const { entries, print } = this.readAll(
      workspace,
      (block) => !!block.outputConnection || isOurType(block.type),
    );
    return strategyOf(entries, print);
  }

  /** One line for each filled rule and loose expression, top to bottom. */
  override workspaceToCode(workspace: Blockly.Workspace = Blockly.getMainWorkspace()): string {
    const { entries, print } = this.readAll(workspace, () => true);
    return entries.map(print).join('\n');
  }

  /** For the host's statements. Ours have no next block. */
  override scrub_(block: Blockly.Block, code: string, thisOnly?: boolean): string {
    const next = thisOnly ? '' : (this.blockToCode(block.getNextBlock()) as string);
    return code && next && !code.endsWith('\n') ? `${code}\n${next}` : code + next;
  }

  private leave(guest: Guest): void {
    const { forBlock } = guest.generator;
    for (const type of this.types) if (forBlock[type] === guest.generate) delete forBlock[type];
    this.guests.delete(guest);
  }

  private isHostWritten(type: string): boolean {
    return typeof this.forBlock[type] === 'function' && this.forBlock[type] !== this.generate;
  }

  private readAll(workspace: Blockly.Workspace, counts: (block: Blockly.Block) => boolean): Printable {
    const blocks = topBlocksOf(stateOfOurBlocks(workspace, (type) => this.isHostWritten(type)));
    return this.read(workspace, counts, (write) => blocks.map((block) => withWrittenCode(block, write)));
  }

  /** `counts` picks the blocks for which the host's function is asked. */
  private read(
    workspace: Blockly.Workspace,
    counts: (block: Blockly.Block) => boolean,
    blocksWith: (write: HostWriter) => BlockState[],
  ): Printable {
    let hasWrittenCode = false;
    const blocks = blocksWith(({ type, id }) => {
      const block = this.isHostWritten(type) && workspace.getBlockById(id!);
      if (!block || !counts(block)) return undefined;
      hasWrittenCode = true;
      return [this.blockToCode(block)].flat()[0] as string;
    });
    const language = this.languageOf(workspace);
    const { entries, gaps } = readWorkspace(withTopBlocks({}, blocks), language);
    refuseGap(gaps.find(({ severity }) => severity === 'error'));
    return { entries, print: entryPrinter(hasWrittenCode ? readingWrittenCode(language) : language) };
  }

  private readonly generate = (block: Blockly.Block): string | [string, number] => {
    const state = stateOfBlock(block)!;
    const { entries, print } = this.read(
      block.workspace,
      () => true,
      (write) => [withWrittenCodeInside(state, write)],
    );
    const [code] = entries.map(print);
    if (!block.outputConnection) return code ?? '';
    if (code === undefined)
      throw new StrategyError('unfilled-input', 'This value is not filled in.', { path: '' });
    return [code, ORDER_ATOMIC];
  };
}

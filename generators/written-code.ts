import { isDisabled, ruleOf, type BlockState } from '../blocks/block-state';
import { stateOfValue } from '../blocks/field-state';
import { inputName, LITERAL_TYPES, operatorType, RULE_PARAM } from '../blocks/names';
import { withOperators, type CodeWriter, type Language } from '../language/language';
import type { Operator } from '../language/operator';

// Code that a host's function wrote for a block takes the block's place, as an operator whose code is its one text.

const WRITTEN = ' written by the host';
const CODE = 'Code';

const WRITTEN_OPERATOR: Operator = {
  name: WRITTEN,
  title: '',
  subtitle: '',
  category: '',
  hidden: true,
  returns: ['any'],
  params: [{ name: CODE, tooltip: '', types: ['any'], input: 'any', constraints: [] }],
  template: [],
  syntax: [],
  generated: true,
};

/** The language in which `withWrittenCode`'s blocks can be printed. */
export function readingWrittenCode(language: Language): Language {
  const writer: CodeWriter = (args) => JSON.parse(args[CODE]);
  return {
    ...withOperators(language, [WRITTEN_OPERATOR]),
    writers: { ...language.writers, [WRITTEN]: writer },
  };
}

/** Gives the host's code for a block, or nothing where the block is to be read as usual. */
export type HostWriter = (block: BlockState) => string | undefined;

/** The block with the host's code in place of each block in it that has some. */
export function withWrittenCodeInside(block: BlockState, write: HostWriter): BlockState {
  const fill = (socket: NonNullable<BlockState['next']>): typeof socket => {
    const child = socket.block ?? socket.shadow;
    const filled = child && withWrittenCode(child, write);
    return filled === child ? socket : { ...socket, block: filled };
  };
  if (!block.inputs && !block.next) return block;
  const inputs = Object.entries(block.inputs ?? {}).map(([name, socket]) => [name, fill(socket)]);
  return { ...block, inputs: Object.fromEntries(inputs), next: block.next && fill(block.next) };
}

export function withWrittenCode(block: BlockState, write: HostWriter): BlockState {
  const code = isDisabled(block) ? undefined : write(block);
  if (code === undefined) return withWrittenCodeInside(block, write);
  const { id, x, y } = block;
  const written = code.trim()
    ? { type: operatorType(WRITTEN), fields: { [inputName(CODE)]: stateOfValue(code) } }
    : { type: LITERAL_TYPES.json };
  if (ruleOf(block) === undefined) return { ...written, id, x, y };
  return { ...block, inputs: { [inputName(RULE_PARAM)]: { block: written } } };
}

import { unknownStateOf, type BlockState, type WorkspaceState } from '../blocks/block-state';
import { isOurType, UNKNOWN_TYPE } from '../blocks/names';
import { StrategyError } from '../language/errors';
import { isRecord, preview } from '../language/json';
import { enforce, limitError, LIMITS } from '../language/limits';

// Room for a rule above the deepest operator, and a literal table below it.
const BLOCK_LEVELS = LIMITS.depth + 5;

function damaged(place: string, cause: string): StrategyError {
  return new StrategyError('invalid-workspace', `The workspace is damaged at ${place}: ${cause}`, {
    path: place,
  });
}

function isSoundGrey(block: BlockState): boolean {
  const { token, rule, foreign, args = [] } = unknownStateOf(block);
  const hasName = typeof (token ?? rule ?? foreign?.type) === 'string';
  return hasName && Array.isArray(args) && args.every((name) => typeof name === 'string');
}

function hasSoundMutes(state: unknown): boolean {
  if (!isRecord(state) || state.muted === undefined) return true;
  const { muted, repeated, rows } = state;
  const isRow = (row: number): boolean => Number.isInteger(row) && row >= 1 && row <= Number(rows);
  return (
    Array.isArray(muted) &&
    muted.every(isRow) &&
    Array.isArray(repeated) &&
    repeated.every((name) => typeof name === 'string')
  );
}

/** Checks the shape of Blockly JSON from outside, so that the code that reads it can trust its types. */
export function validateWorkspace(source: unknown): WorkspaceState {
  if (!isRecord(source)) throw damaged('its top', 'it must be an object.');
  const { blocks = { blocks: [] } } = source;
  if (!isRecord(blocks) || !Array.isArray(blocks.blocks))
    throw damaged('blocks', '"blocks.blocks" must be a list.');
  const trail: string[] = [];
  let count = 0;
  const fail = (cause: string): StrategyError => damaged(trail.join('.'), cause);

  const validate = (block: unknown, level: number): void => {
    if (!isRecord(block) || typeof block.type !== 'string') throw fail('a block needs a "type".');
    if (level > BLOCK_LEVELS) throw limitError('depth');
    // An unfilled field is a block and no node, so this only stops the grossly oversized early.
    enforce('nodes', ++count / 10);
    for (const key in block) {
      const value = block[key];
      const holdsObject = key === 'fields' || key === 'inputs' || key === 'icons' || key === 'next';
      if (value === undefined) continue;
      if (holdsObject && !isRecord(value)) throw fail(`"${key}" must be an object.`);
      if ((key === 'x' || key === 'y') && !Number.isFinite(value)) throw fail(`"${key}" must be a number.`);
    }
    if (block.id !== undefined && typeof block.id !== 'string') throw fail('"id" must be text.');
    if (block.next && isOurType(block.type)) throw fail(`no block can follow ${preview(block.type)}.`);
    if (isOurType(block.type) && !hasSoundMutes(block.extraState))
      throw fail('"muted" must list rows of the block.');
    if (block.type === UNKNOWN_TYPE && !isSoundGrey(block as unknown as BlockState))
      throw fail('a grey block has lost its name.');

    const inputs = (block.inputs ?? {}) as Record<string, unknown>;
    for (const name in inputs) validateSocket(name, inputs[name], level + 1);
    if (block.next) validateSocket('next', block.next, level);
  };

  const validateSocket = (name: string, socket: unknown, level: number): void => {
    const advice = 'an input holds "block", "shadow" or both.';
    trail.push(name);
    if (!isRecord(socket)) throw fail(advice);
    for (const key in socket) {
      if (key !== 'block' && key !== 'shadow') throw fail(advice);
      if (socket[key]) validate(socket[key], level);
    }
    trail.pop();
  };
  blocks.blocks.forEach((block: unknown, index: number) => {
    trail[0] = `blocks[${index}]`;
    validate(block, 1);
  });
  return source as WorkspaceState;
}

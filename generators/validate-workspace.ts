import { unknownStateOf, type BlockState, type WorkspaceState } from '../blocks/block-state';
import { isOurType, UNKNOWN_TYPE } from '../blocks/names';
import { StrategyError } from '../language/errors';
import { isRecord, preview } from '../language/json';
import { enforce, LIMITS, limitError } from '../language/limits';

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
    const isOurs = isOurType(block.type);
    if (level > BLOCK_LEVELS) throw limitError('depth');
    // An unfilled field is a block and no node, so this only stops the grossly oversized early.
    enforce('nodes', ++count / 10);
    for (const key of ['fields', 'inputs', 'icons', 'next']) {
      if (block[key] !== undefined && !isRecord(block[key])) throw fail(`"${key}" must be an object.`);
    }
    for (const key of ['x', 'y'])
      if (block[key] !== undefined && !Number.isFinite(block[key])) throw fail(`"${key}" must be a number.`);
    if (block.id !== undefined && typeof block.id !== 'string') throw fail('"id" must be text.');
    if (isOurs && block.next) throw fail(`no block can follow ${preview(block.type)}.`);
    if (block.type === UNKNOWN_TYPE && !isSoundGrey(block as unknown as BlockState))
      throw fail('a grey block has lost its name.');

    const sockets = Object.entries((block.inputs ?? {}) as Record<string, unknown>);
    if (block.next) sockets.push(['next', block.next]);
    for (const [name, socket] of sockets) {
      trail.push(name);
      if (!isRecord(socket) || Object.keys(socket).some((key) => key !== 'block' && key !== 'shadow')) {
        throw fail('an input holds "block", "shadow" or both.');
      }
      for (const child of [socket.shadow, socket.block])
        if (child) validate(child, socket === block.next ? level : level + 1);
      trail.pop();
    }
  };
  blocks.blocks.forEach((block: unknown, index: number) => {
    trail[0] = `blocks[${index}]`;
    validate(block, 1);
  });
  return source as WorkspaceState;
}

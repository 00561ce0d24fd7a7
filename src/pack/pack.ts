import type { BlockDefinition } from '../../blocks/definitions';
import type { Operator } from '../../language/operator';
import type { Rule } from '../../language/rules';
import type { Toolbox } from '../../toolbox/toolbox';

export const PACK_FORMAT = 'strategy-blocks-pack';
export const PACK_VERSION = 1;

/** Compiled metadata. It is plain JSON, and registers nothing until it is installed. */
export interface Pack {
  format: typeof PACK_FORMAT;
  version: number;
  /** Tells packs apart where they share operator names. */
  id: string;
  /** Blockly JSON definitions. */
  blocks: BlockDefinition[];
  toolbox: Toolbox;
  operators: Operator[];
  rules: Rule[];
}

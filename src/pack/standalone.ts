// The entry point of the runtime inside pack.mjs and pack.umd.js.
import * as Blockly from 'blockly/core';
import { assertBlockly } from './compatibility';
import type { Kit } from './install';
import type { InstallOptions } from './installation';
import type { Pack } from './pack';

export function install(pack: Pack, options?: InstallOptions): Kit {
  assertBlockly(Blockly.VERSION);
  // Our fields extend Blockly's as they load, which would fail first, and obscurely, on a Blockly that lacks them.
  // eslint-disable-next-line @typescript-eslint/no-require-imports
  return require('./install').install(pack, options);
}

import * as Blockly from 'blockly/core';
import { withoutEvents } from '../../blocks/undo-step';
import type { Source } from '../../generators/read-document';
import type { MetadataSource } from '../../language/metadata/read-metadata';
import { compile, type CompileOptions } from '../pack/compile';
import { install, type Kit } from '../pack/install';
import type { InstallOptions } from '../pack/installation';
import { PACK_FORMAT, type Pack } from '../pack/pack';

export interface TestOptions extends CompileOptions, InstallOptions {}

/** Leaves no registration, workspace or timer behind. */
export function withKit<T>(
  pack: Pack,
  options: TestOptions,
  use: (kit: Kit, workspace: Blockly.Workspace) => T,
): T {
  const kit = install(pack, options);
  const workspace = new Blockly.Workspace();
  try {
    return withoutEvents(() => use(kit, workspace));
  } finally {
    withoutEvents(() => workspace.dispose());
    kit.dispose();
  }
}

/**
 * What the Blockly generator emits for a tree, a saved workspace or anything else that `convert` reads:
 * one line for each expression. An incomplete expression throws.
 */
export function generateCode(
  metadataOrPack: MetadataSource | Pack,
  source: Source,
  options: TestOptions = {},
): string {
  const isPack = (metadataOrPack as Pack | null)?.format === PACK_FORMAT;
  return withKit(
    isPack ? (metadataOrPack as Pack) : compile(metadataOrPack, options).pack,
    options,
    (kit, workspace) => {
      kit.load(workspace, source);
      return kit.generator.workspaceToCode(workspace);
    },
  );
}

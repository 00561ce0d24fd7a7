import * as Blockly from 'blockly/core';
import { compile, install } from '../../src';

const cleanUps = [];
afterEach(() =>
  cleanUps
    .splice(0)
    .reverse()
    .forEach((cleanUp) => cleanUp()),
);

export function newWorkspace() {
  const workspace = new Blockly.Workspace();
  cleanUps.push(() => workspace.dispose());
  return workspace;
}

export function kitFor(metadata, options = {}) {
  const kit = install(JSON.parse(JSON.stringify(compile(metadata, options).pack)), options);
  cleanUps.push(() => kit.dispose());
  return kit;
}

export function loaded(kit, source) {
  const workspace = newWorkspace();
  kit.load(workspace, source);
  return workspace;
}

export const looseBlock = (workspace) => workspace.getTopBlocks(true).find((block) => block.outputConnection);
export const fieldOf = (block, param) =>
  block.getField(`P_${param}`) ?? block.getInputTargetBlock(`P_${param}`).getField('VALUE');

/** Blockly delivers events, and so fills the undo stack, on a timer. */
export const settled = () => new Promise((resolve) => setTimeout(resolve, 5));

// A load runs with events off, so that one that fails leaves no trace. These tell listeners of it afterwards.
// None is an undo step: the replace event undoes the whole load.
import * as Blockly from 'blockly/core';
import { withoutUndo } from '../blocks/undo-step';

/** Call while the workspace still holds what is to go. */
export function deletionEvents(workspace: Blockly.Workspace): Blockly.Events.Abstract[] {
  const { BlockDelete, CommentDelete, VarDelete } = Blockly.Events;
  return withoutUndo(() => [
    ...workspace.getTopBlocks(false).map((block) => new BlockDelete(block)),
    ...workspace.getTopComments(false).map((comment) => new CommentDelete(comment)),
    ...workspace
      .getVariableMap()
      .getAllVariables()
      .map((variable) => new VarDelete(variable)),
  ]);
}

export function creationEvents(workspace: Blockly.Workspace): Blockly.Events.Abstract[] {
  const { BlockCreate, CommentCreate, VarCreate } = Blockly.Events;
  return withoutUndo(() => [
    ...workspace
      .getVariableMap()
      .getAllVariables()
      .map((variable) => new VarCreate(variable)),
    ...workspace.getTopBlocks(false).map((block) => new BlockCreate(block)),
    ...workspace.getTopComments(false).map((comment) => new CommentCreate(comment)),
  ]);
}

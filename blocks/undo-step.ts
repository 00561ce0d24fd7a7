import * as Blockly from 'blockly/core';

/** Runs `action` so that one undo takes all of it back. */
export function asOneUndoStep<T>(action: () => T): T {
  const group = Blockly.Events.getGroup();
  if (!group) Blockly.Events.setGroup(true);
  try {
    return action();
  } finally {
    Blockly.Events.setGroup(group);
  }
}

export function withoutEvents<T>(action: () => T): T {
  Blockly.Events.disable();
  try {
    return action();
  } finally {
    Blockly.Events.enable();
  }
}

/** Events still fire, but none becomes an undo step. */
export function withoutUndo<T>(action: () => T): T {
  const recordsUndo = Blockly.Events.getRecordUndo();
  Blockly.Events.setRecordUndo(false);
  try {
    return action();
  } finally {
    Blockly.Events.setRecordUndo(recordsUndo);
  }
}

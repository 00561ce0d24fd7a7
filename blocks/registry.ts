import * as Blockly from 'blockly/core';
import { targetOf } from './blockly-internals';
import { FIELD_TYPES } from './definitions';
import { CheckboxField } from './fields/checkbox-field';
import { dependentDropdownFactory } from './fields/dependent-dropdown-field';
import { dropdownFactory } from './fields/dropdown-field';
import { ValueField } from './fields/value-field';
import { PACK_KEY } from './names';
import { registerLoadEvents, unregisterLoadEvents, type DefinitionNames } from './replace-event';

/** The blocks of one installed pack. */
export interface BlockSet {
  packId: string;
  has(type: string): boolean;
  build(block: Blockly.Block): void;
  /** Makes a workspace use this pack, with these blocks of the user's own. A pack of the first release lacks it. */
  useIn?(workspace: Blockly.Workspace, userOperators: DefinitionNames['userOperators']): void;
}

export interface Registration {
  addTypes(types: Iterable<string>): void;
  /** Makes the workspace and its flyout build their blocks from this set. */
  bind(workspace: Blockly.Workspace, set: BlockSet): void;
  release(): void;
}

/**
 * Blockly has one table of block types, yet two packs may define the same type differently. So every type of ours
 * has one definition that asks which pack its workspace uses. Packs bundle their own copy of this file, and meet here.
 */
interface Hub {
  sets: BlockSet[];
  bound: WeakMap<Blockly.Workspace, BlockSet>;
  users: Map<string, number>;
  dispatcher: { init(this: Blockly.Block): void };
}

const HUB = Symbol.for('strategy-blocks.hub.1');

function packsIn(item: object | null | undefined): unknown[] {
  const { [PACK_KEY]: packId, contents } = (item ?? {}) as Record<string, unknown>;
  if (packId) return [packId];
  return Array.isArray(contents) ? contents.flatMap(packsIn) : [];
}

function setFor({ sets, bound }: Hub, block: Blockly.Block): BlockSet | undefined {
  const workspace = targetOf(block.workspace);
  const boundSet = bound.get(workspace);
  if (boundSet?.has(block.type)) return boundSet;
  const candidates = sets.filter((set) => set.has(block.type));
  const inToolbox = candidates.length > 1 ? packsIn(workspace.options.languageTree) : [];
  return candidates.findLast(({ packId }) => inToolbox.includes(packId)) ?? candidates.at(-1);
}

function createHub(): Hub {
  const { register } = Blockly.fieldRegistry;
  register(FIELD_TYPES.value, ValueField);
  register(FIELD_TYPES.checkbox, CheckboxField);
  register(FIELD_TYPES.dropdown, dropdownFactory());
  register(FIELD_TYPES.dependentDropdown, dependentDropdownFactory());
  const hub: Hub = {
    sets: [],
    bound: new WeakMap(),
    users: new Map(),
    dispatcher: {
      init(this: Blockly.Block): void {
        const set = setFor(hub, this);
        if (!set) throw new Error(`No pack that this workspace uses has the block type ${this.type}.`);
        set.build(this);
      },
    },
  };
  Object.defineProperty(Blockly.Blocks, HUB, { value: hub, configurable: true });
  return hub;
}

export function registerBlocks(set: BlockSet): Registration {
  const hub: Hub = Reflect.get(Blockly.Blocks, HUB) ?? createHub();
  const types = new Set<string>();
  let released = false;
  hub.sets.push(set);
  registerLoadEvents((workspace, { packId, userOperators }) =>
    hub.sets.findLast((each) => each.packId === packId)?.useIn?.(workspace, userOperators),
  );
  return {
    addTypes(added: Iterable<string>): void {
      for (const type of added) {
        if (types.has(type)) continue;
        types.add(type);
        hub.users.set(type, (hub.users.get(type) ?? 0) + 1);
        Blockly.Blocks[type] = hub.dispatcher;
      }
    },
    bind(workspace: Blockly.Workspace, boundSet: BlockSet): void {
      hub.bound.set(workspace, { ...boundSet, has: (type) => !released && boundSet.has(type) });
    },
    release(): void {
      if (released) return;
      released = true;
      hub.sets.splice(hub.sets.indexOf(set), 1);
      for (const type of types) {
        hub.users.set(type, hub.users.get(type)! - 1);
        if (!hub.users.get(type)) delete Blockly.Blocks[type];
      }
      if (hub.sets.length) return;
      for (const name of Object.values(FIELD_TYPES)) Blockly.fieldRegistry.unregister(name);
      unregisterLoadEvents();
      Reflect.deleteProperty(Blockly.Blocks, HUB);
    },
  };
}

import type { FieldDependentDropdown } from '@blockly/field-dependent-dropdown';
import * as Blockly from 'blockly/core';

let loaded: typeof FieldDependentDropdown | undefined;

/**
 * The plugin registers itself as it loads, and throws if the host has done the same.
 * So it loads late, with the host's registrations set aside, and ours are taken out again.
 */
export function loadDependentDropdown(): typeof FieldDependentDropdown {
  if (loaded) return loaded;
  const { registry } = Blockly;
  const names: [type: string, name: string][] = [
    ['field', 'field_dependent_dropdown'],
    ['event', 'dropdown_options_change'],
  ];
  const takeOut = (): unknown[] =>
    names.map(([type, name]) => {
      if (!registry.hasItem(type, name)) return undefined;
      const item = registry.getClass(type, name);
      registry.unregister(type, name);
      return item;
    });
  const hosts = takeOut();
  try {
    // eslint-disable-next-line @typescript-eslint/no-require-imports
    loaded = require('@blockly/field-dependent-dropdown').FieldDependentDropdown;
  } finally {
    takeOut();
    names.forEach(([type, name], index) => hosts[index] && registry.register(type, name, hosts[index]));
  }
  return loaded!;
}

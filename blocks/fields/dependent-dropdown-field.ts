import type * as Blockly from 'blockly/core';
import { attachField, detachField } from '../blockly-internals';
import { UNFILLED, type FieldState } from '../field-state';
import { withoutUndo } from '../undo-step';
import { keepingValues, type KeepingDropdown, type Menu } from './dropdown-field';
import { loadDependentDropdown } from './dropdown-plugin';
import type { CommonFieldConfig } from './watermark';

interface DependentConfig extends CommonFieldConfig {
  parentName: string;
  optionMapping: Record<FieldState, Menu>;
}

interface Linkable {
  linkToParent?(): void;
}

const NO_OPTIONS: Menu = [['', UNFILLED]];

/** The plugin supplies the options. Values are ours to move, since its undo loses the far end of a chain. */
export function dependentDropdownFactory(): Blockly.fieldRegistry.RegistrableField {
  return class DependentDropdown extends keepingValues(loadDependentDropdown()) implements Linkable {
    private parentFieldName = '';
    private isSwappingOptions = false;

    static fromJson(config: DependentConfig): Blockly.Field {
      const field = new DependentDropdown(
        config.parentName,
        config.optionMapping,
        NO_OPTIONS,
        undefined,
        config,
      );
      field.parentFieldName = config.parentName;
      return field.startUnfilled(config.watermark);
    }

    /** The plugin would look for the parent now, but a template may show the parent last. */
    override setSourceBlock(block: Blockly.Block): void {
      attachField(this as Blockly.Field, block);
    }

    override setValue(given: unknown, fireChangeEvent?: boolean): void {
      if (!this.isSwappingOptions) super.setValue(given, fireChangeEvent);
    }

    linkToParent(): void {
      const block = this.getSourceBlock()!;
      const parent = block.getField(this.parentFieldName) as KeepingDropdown;
      detachField(this as Blockly.Field);
      this.keepingValue(() => super.setSourceBlock(block));
      // The plugin has put this on the parent.
      const swapOptions = parent.getValidator()!;
      parent.setValidator((state) => this.keepingValue(() => swapOptions(state)));
      parent.onChoice.push(() => this.moveToAnOption());
    }

    /** Runs the plugin's swap of the options, but not its change of the value or its undo event. */
    private keepingValue<T>(swapOptions: () => T): T {
      this.isSwappingOptions = true;
      try {
        return withoutUndo(swapOptions);
      } finally {
        this.isSwappingOptions = false;
        this.forceRerender();
      }
    }

    private moveToAnOption(): void {
      const states = (this.getOptions(false) as Menu).map(([, state]) => state);
      if (!states.includes(this.getValue()!)) this.setValue(states[0]);
    }
  } as unknown as Blockly.fieldRegistry.RegistrableField;
}

/** Call once all of a block's fields exist. */
export function linkDependentDropdowns(block: Blockly.Block): void {
  for (const field of block.getFields()) (field as Linkable).linkToParent?.();
}

import * as Blockly from 'blockly/core';
import { savedState, UNFILLED, type FieldState } from '../field-state';
import { withoutUndo } from '../undo-step';
import { loadDependentDropdown } from './dropdown-plugin';
import { asState, shownValue, styleText, type CommonFieldConfig } from './watermark';

type Menu = [label: string, state: FieldState][];

interface DropdownConfig extends CommonFieldConfig {
  options?: Menu;
  parentName?: string;
  optionMapping?: Record<FieldState, Menu>;
}

interface LinkedDropdown extends Blockly.FieldDropdown {
  config: DropdownConfig;
  dependents?: LinkedDropdown[];
  /** Set while the plugin swaps the options, when it must not swap the value. */
  frozen?: boolean;
  link?(): void;
}

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- TypeScript demands it of a mixin
type DropdownClass = new (...args: any[]) => Blockly.FieldDropdown;
type FieldFactory = Blockly.fieldRegistry.RegistrableField;

const NO_OPTIONS: Menu = [['', UNFILLED]];

/** A dropdown that keeps any value: unfilled, or no longer an option. Blockly's would show its first option. */
function keepingValues(Base: DropdownClass): DropdownClass {
  return class extends Base implements LinkedDropdown {
    config!: DropdownConfig;
    dependents?: LinkedDropdown[];
    frozen?: boolean;

    override loadState(saved: unknown): void {
      super.setValue(savedState(saved));
    }

    override fromXml(element: Element): void {
      this.loadState(element.textContent);
    }

    /** A new choice moves each dependent dropdown to a valid option, in the same undo step. Loading and undo do not. */
    override setValue(given: unknown, fireChangeEvent?: boolean): void {
      if (this.frozen) return;
      const before = this.value_;
      const group = Blockly.Events.getGroup();
      if (!group) Blockly.Events.setGroup(true);
      super.setValue(given, fireChangeEvent);
      for (const dependent of this.value_ !== before && Blockly.Events.getRecordUndo()
        ? (this.dependents ?? [])
        : []) {
        const options = dependent.getOptions(false) as Menu;
        if (!options.some(([, state]) => state === dependent.getValue())) dependent.setValue(options[0][1]);
      }
      Blockly.Events.setGroup(group);
    }

    protected override doClassValidation_(given?: unknown): FieldState {
      return asState(given);
    }

    private chosenLabel(): string | undefined {
      return (this.getOptions(true) as Menu).find(([, state]) => state === this.value_)?.[0];
    }

    protected override getText_(): string {
      if (this.value_ === UNFILLED) return this.config.watermark ?? '';
      return this.chosenLabel() ?? `⚠ ${shownValue(this.value_!)}`;
    }

    protected override render_(): void {
      styleText(this.textElement_, this.value_ === UNFILLED ? 'hint' : 'plain', true);
      super.render_();
    }
  };
}

function created(field: Blockly.FieldDropdown, config: DropdownConfig): Blockly.Field {
  Object.assign(field, { config }).loadState(UNFILLED);
  return field as Blockly.Field;
}

export function dropdownFactory(): FieldFactory {
  return class Dropdown extends keepingValues(Blockly.FieldDropdown) {
    static fromJson(config: DropdownConfig): Blockly.Field {
      // Given a function, Blockly neither cuts shared words from the labels nor reads "%" in them.
      return created(new Dropdown(() => config.options, undefined, config), config);
    }
  } as unknown as FieldFactory;
}

/** The plugin supplies the options. Values are ours to move, since its undo loses the far end of a chain. */
export function dependentDropdownFactory(): FieldFactory {
  return class DependentDropdown extends keepingValues(loadDependentDropdown()) {
    static fromJson(config: DropdownConfig): Blockly.Field {
      return created(
        new DependentDropdown(config.parentName, config.optionMapping, NO_OPTIONS, undefined, config),
        config,
      );
    }

    /** The plugin would look for the parent now, but a template may show the parent last. */
    override setSourceBlock(block: Blockly.Block): void {
      Blockly.Field.prototype.setSourceBlock.call(this, block);
    }

    link(this: LinkedDropdown & DependentDropdown): void {
      const block = this.sourceBlock_!;
      const parent = block.getField(this.config.parentName!) as LinkedDropdown;
      const quietly = <T>(action: () => T): T => {
        this.frozen = true;
        try {
          return withoutUndo(action);
        } finally {
          this.frozen = false;
          this.forceRerender();
        }
      };
      this.sourceBlock_ = null;
      quietly(() => super.setSourceBlock(block));
      const swapOptions = parent.getValidator()!;
      parent.setValidator((state) => quietly(() => swapOptions(state)));
      (parent.dependents ??= []).push(this);
    }
  } as unknown as FieldFactory;
}

/** Call once all of a block's fields exist. */
export function linkDependentDropdowns(block: Blockly.Block): void {
  for (const field of block.getFields()) (field as unknown as LinkedDropdown).link?.();
}

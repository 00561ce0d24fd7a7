import * as Blockly from 'blockly/core';
import { savedState, UNFILLED, type FieldState } from '../field-state';
import { asOneUndoStep } from '../undo-step';
import { asState, shownValue, styleText, type CommonFieldConfig } from './watermark';

/** A dropdown's choices. */
export type Menu = [label: string, state: FieldState][];

export interface DropdownConfig extends CommonFieldConfig {
  options?: Menu;
}

/** A dropdown that keeps any value: unfilled, or no longer an option. Blockly's would show its first option. */
export interface KeepingDropdown extends Blockly.FieldDropdown {
  /** Called in the undo step of a user's choice; not on loading or undo. */
  readonly onChoice: (() => void)[];
  /** Makes it unfilled, with this hint. */
  startUnfilled(watermark: string | undefined): Blockly.Field;
}

// eslint-disable-next-line @typescript-eslint/no-explicit-any -- TypeScript demands it of a mixin
type ClassOf<T> = new (...args: any[]) => T;

/** A mixin, since the dependent dropdown's base class is a plugin's. */
export function keepingValues(Base: ClassOf<Blockly.FieldDropdown>): ClassOf<KeepingDropdown> {
  return class extends Base implements KeepingDropdown {
    readonly onChoice: (() => void)[] = [];
    private watermark = '';

    startUnfilled(watermark: string = ''): Blockly.Field {
      this.watermark = watermark;
      super.setValue(UNFILLED);
      return this as Blockly.Field;
    }

    override loadState(saved: unknown): void {
      super.setValue(savedState(saved));
    }

    override fromXml(element: Element): void {
      super.setValue(savedState(element.textContent));
    }

    override setValue(given: unknown, fireChangeEvent?: boolean): void {
      const before = this.value_;
      asOneUndoStep(() => {
        super.setValue(given, fireChangeEvent);
        const isChoice = this.value_ !== before && Blockly.Events.getRecordUndo();
        // Blockly's constructor sets a first value before there are any listeners.
        if (isChoice) this.onChoice?.forEach((listener) => listener());
      });
    }

    protected override doClassValidation_(given?: unknown): FieldState {
      return asState(given);
    }

    protected override getText_(): string {
      if (this.value_ === UNFILLED) return this.watermark;
      const chosen = (this.getOptions(true) as Menu).find(([, state]) => state === this.value_);
      return chosen?.[0] ?? `⚠ ${shownValue(this.value_!)}`;
    }

    protected override render_(): void {
      styleText(this.textElement_, this.value_ === UNFILLED ? 'hint' : 'plain', true);
      super.render_();
    }
  };
}

export function dropdownFactory(): Blockly.fieldRegistry.RegistrableField {
  return class Dropdown extends keepingValues(Blockly.FieldDropdown) {
    static fromJson(config: DropdownConfig): Blockly.Field {
      // Given a function, Blockly neither cuts shared words from the labels nor reads "%" in them.
      return new Dropdown(() => config.options, undefined, config).startUnfilled(config.watermark);
    }
  } as unknown as Blockly.fieldRegistry.RegistrableField;
}

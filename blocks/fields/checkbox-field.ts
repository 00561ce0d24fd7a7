import { asState } from './watermark';
import type { FieldState } from '../field-state';
import { ValueField } from './value-field';

const SIGNS: Record<FieldState, string> = { true: '☑ yes', false: '☐ no' };

/** Blockly's own checkbox cannot be unfilled, so an absent arg would come back as false. */
export class CheckboxField extends ValueField {
  static override fromJson(config: object): CheckboxField {
    return new CheckboxField({ ...config, kind: 'checkbox' });
  }

  protected override doClassValidation_(given?: unknown): FieldState {
    return asState(given === 'TRUE' || given === 'FALSE' ? given === 'TRUE' : given);
  }

  protected override showEditor_(): void {
    this.setValue(this.value_ !== 'true');
  }

  protected override getDisplayText_(): string {
    return SIGNS[this.value_!] ?? super.getDisplayText_();
  }
}

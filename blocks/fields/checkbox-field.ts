import * as Blockly from 'blockly/core';
import { savedState, UNFILLED, type FieldState } from '../field-state';
import { asState, lookOf, shownValue, styleText, type CommonFieldConfig } from './watermark';

/** Blockly's own checkbox cannot be unfilled, so an absent arg would come back as false. */
export class CheckboxField extends Blockly.Field<FieldState> {
  override SERIALIZABLE: boolean = true;
  private readonly watermark: string;

  constructor(config: CommonFieldConfig) {
    super(UNFILLED, undefined, config);
    this.watermark = config.watermark ?? '';
  }

  static override fromJson(config: CommonFieldConfig): CheckboxField {
    return new CheckboxField(config);
  }

  override loadState(saved: unknown): void {
    this.setValue(savedState(saved));
  }

  protected override doClassValidation_(given?: unknown): FieldState {
    return asState(given === 'TRUE' || given === 'FALSE' ? given === 'TRUE' : given);
  }

  protected override showEditor_(): void {
    this.setValue(this.value_ !== 'true');
  }

  protected override getText_(): string {
    return shownValue(this.value_!);
  }

  protected override getDisplayText_(): string {
    if (this.value_ === UNFILLED) return this.watermark;
    return this.value_ === 'true' ? '✓' : this.value_ === 'false' ? '\u2002\u2009' : super.getDisplayText_();
  }

  protected override render_(): void {
    styleText(this.textElement_, lookOf(this.value_), false);
    super.render_();
  }
}

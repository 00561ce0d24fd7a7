import * as Blockly from 'blockly/core';
import { announceFlyoutItems, measureContents, renderNow, targetOf } from '../../../blocks/blockly-internals';
import { withoutEvents } from '../../../blocks/undo-step';
import { Emitter } from '../ui/events';

/** Gives a block's JSON, or with a `kind` a label or a button. */
export type FlyoutEntry = () => object;

const WIDTH = 350;
const LARGEST_SCALE = 0.66;
const SMALLEST_SCALE = 0.56;
/** Workspace units to the left of each block, for its help button. */
export const GUTTER = 52;
const GAP = 16;
const MARGIN = 20;
const BATCH = 6;

/** A flyout of fixed width, so that the canvas never shifts, which builds its blocks only as they scroll into view. */
export class LazyFlyout extends Blockly.VerticalFlyout {
  readonly blockShown = new Emitter<Blockly.BlockSvg>();
  private waiting: FlyoutEntry[] = [];
  private bottom = 0;
  private widest = 0;
  private isFilling = false;

  /** With `afterPaint`, the rest of the editor does not wait for the blocks. */
  showEntries(entries: FlyoutEntry[], afterPaint: boolean): void {
    this.waiting = [];
    this.show([]);
    this.workspace_.getBubbleCanvas().replaceChildren();
    this.bottom = MARGIN;
    this.widest = 0;
    this.scrollToStart();
    const contents = this.getContents();
    const start = (): void => {
      if (contents !== this.getContents()) return;
      this.waiting = [...entries];
      this.fill();
    };
    if (afterPaint) requestAnimationFrame(() => setTimeout(start, 20));
    else start();
  }

  /** Builds what is in view, and a little more. */
  fill(): void {
    const { workspace_: workspace } = this;
    const isShort = (): boolean =>
      this.bottom * this.getFlyoutScale() < 1.2 * this.getHeight() - workspace.scrollY + 100;
    if (this.isFilling || !this.isVisible() || !this.waiting.length || !isShort()) return;
    this.isFilling = true;
    workspace.setResizesEnabled(false);
    Blockly.utils.dom.startTextWidthCache();
    try {
      while (this.waiting.length && isShort())
        withoutEvents(() => this.append(this.waiting.splice(0, BATCH)));
    } finally {
      Blockly.utils.dom.stopTextWidthCache();
      workspace.scale = this.getFlyoutScale();
      workspace.setResizesEnabled(true);
      measureContents(workspace);
      this.isFilling = false;
    }
  }

  override getFlyoutScale(): number {
    return Math.max(SMALLEST_SCALE, Math.min(LARGEST_SCALE, (WIDTH - 16) / (GUTTER + (this.widest || 0))));
  }

  /** Where a dropped block is deleted. Blockly's reaches without end to the left, up and down. */
  override getClientRect(): Blockly.utils.Rect | null {
    return super.getClientRect() && Blockly.utils.Rect.from(this.svgGroup_!.getBoundingClientRect());
  }

  override position(): void {
    super.position();
    this.fill();
  }

  protected override setMetrics_(ratio: { x: number; y: number }): void {
    super.setMetrics_(ratio);
    // The scrollbar is in the middle of a move, and must not be resized under it.
    if (this.waiting.length) queueMicrotask(() => this.fill());
  }

  protected override reflowInternal_(): void {
    this.workspace_.scale = this.getFlyoutScale();
    if (this.width_ === WIDTH) return;
    this.width_ = WIDTH;
    this.position();
    (targetOf(this.workspace_) as Blockly.WorkspaceSvg).recordDragTargets();
  }

  private append(entries: FlyoutEntry[]): void {
    const items = entries
      .map((entry) => ({ kind: 'block', ...entry() }))
      .map((info) => this.getInflaterForType(info.kind)!.load(info, this));
    renderNow(this.workspace_);
    for (const item of items) {
      const element = item.getElement();
      const isBlock = element instanceof Blockly.BlockSvg;
      element.moveBy(isBlock ? GUTTER : MARGIN, this.bottom);
      const box = element.getBoundingRectangle();
      this.bottom += box.getHeight() + GAP;
      // The scale is set by the first screenful, so that it does not jump during a scroll.
      if (!this.workspace_.scrollY) this.widest = Math.max(this.widest, box.getWidth());
      if (isBlock) this.blockShown.emit(element);
    }
    this.setContents([...this.getContents(), ...items]);
    announceFlyoutItems(this);
  }
}

import * as Blockly from 'blockly/core';

const FAR = 1e9;

/** One side of the canvas's surroundings. What is dropped there goes back to where it came from. */
class Outside extends Blockly.DragTarget {
  constructor(
    override readonly id: string,
    private readonly area: () => Blockly.utils.Rect,
  ) {
    super();
  }

  override getClientRect(): Blockly.utils.Rect {
    return this.area();
  }

  override shouldPreventMove(): boolean {
    return true;
  }
}

/** A block that is dropped on a panel, or past the window's edge, would be out of sight. */
export function refuseDropsOutside(workspace: Blockly.WorkspaceSvg, stage: HTMLElement): void {
  const { Rect } = Blockly.utils;
  const sides: Record<string, (canvas: DOMRect) => Blockly.utils.Rect> = {
    above: ({ top }) => new Rect(-FAR, Math.max(0, top), -FAR, FAR),
    below: ({ bottom }) => new Rect(Math.min(innerHeight, bottom), FAR, -FAR, FAR),
    left: ({ left }) => new Rect(-FAR, FAR, -FAR, Math.max(0, left)),
    right: ({ right }) => new Rect(-FAR, FAR, Math.min(innerWidth, right), FAR),
  };
  for (const [name, areaOf] of Object.entries(sides)) {
    workspace.getComponentManager().addComponent({
      component: new Outside(`sb-outside-${name}`, () => areaOf(stage.getBoundingClientRect())),
      capabilities: [Blockly.ComponentManager.Capability.DRAG_TARGET],
      weight: 0,
    });
  }
  // The page may have scrolled or moved the editor since Blockly last looked.
  stage.addEventListener('pointerdown', () => workspace.recordDragTargets(), true);
}

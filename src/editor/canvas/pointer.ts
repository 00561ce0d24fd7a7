import * as Blockly from 'blockly/core';
import type { Context } from '../context';
import type { Placement } from './edits';

export type CanvasPlace = () => { placement: Placement; anchor: DOMRect };

/** Where a loose block should go: at the last press on the empty canvas, until a block is put there; else below the others. */
export function trackCanvasPlace({ model, stage }: Context): CanvasPlace {
  let pressed: DOMRect | undefined;
  const onPress = ({ target, clientX, clientY }: PointerEvent): void => {
    pressed = (target as Element).matches('.blocklyMainBackground')
      ? new DOMRect(clientX, clientY)
      : undefined;
  };
  stage.addEventListener('pointerdown', onPress, true);
  model.changed.on(() => (pressed = undefined));
  return () => {
    const { x, y, width } = stage.getBoundingClientRect();
    if (!pressed) return { placement: {}, anchor: new DOMRect(x + width / 2 - 120, y + 24) };
    const at = new DOMPoint(pressed.x, pressed.y).matrixTransform(
      model.workspace.getCanvas().getScreenCTM()!.inverse(),
    );
    return { placement: { at: new Blockly.utils.Coordinate(at.x, at.y) }, anchor: pressed };
  };
}

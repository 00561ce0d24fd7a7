import * as Blockly from 'blockly/core';
import { fill, svg } from '../ui/dom';
import { boxOf, visibleSpot, type Spot } from './spots';

export interface Mark {
  spot: Spot;
  /** Given to the block, where the spot is one, and to the drawing. */
  className: string;
  /** Drawn in workspace units, on top of all blocks. */
  draw?(shown: Spot): SVGElement;
}

/** Returns a function that replaces a set of marks. Marks change no layout and are never saved. */
export function createOverlay(workspace: Blockly.WorkspaceSvg): (marks: Mark[]) => void {
  const layer = svg('g', 'sb-overlay');
  workspace.getBubbleCanvas().prepend(layer);
  let marked: [Element, string][] = [];
  return (marks) => {
    if (!marks.length && !layer.firstChild && !marked.length) return;
    for (const [element, className] of marked) element.classList.remove(className);
    marked = [];
    const drawings = marks.map(({ spot, className, draw }) => {
      const shown = visibleSpot(spot);
      if (shown instanceof Blockly.BlockSvg) marked.push([shown.getSvgRoot(), className]);
      const drawing = draw?.(shown);
      drawing?.classList.add(className);
      return drawing;
    });
    for (const [element, className] of marked) element.classList.add(className);
    fill(layer, ...drawings);
  };
}

/** A sign, so that colour is never the only signal. A block's is at its foot, clear of those of its fields. */
export function badge(sign: string, label: string, onPress?: (element: Element) => void): Mark['draw'] {
  return (spot) => {
    const { right, top, bottom } = boxOf(spot);
    const y = spot instanceof Blockly.BlockSvg && !spot.isShadow() ? bottom - 1 : top + 1;
    const onpointerdown = (event: Event): void => {
      event.stopPropagation();
      onPress?.(element);
    };
    const element: SVGElement = svg(
      'g',
      {
        class: 'sb-badge',
        transform: `translate(${right - 7},${y})`,
        role: 'img',
        'aria-label': label,
        onpointerdown,
      },
      svg('title', '', label),
      svg('circle', { r: 9 }),
      svg('text', '', sign),
    );
    return element;
  };
}

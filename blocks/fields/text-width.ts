let context: OffscreenCanvasRenderingContext2D | null | undefined;
let currentFont = '';

/** Blockly measures on a canvas in the page, which restyles the page for each text. Undefined where there is no other. */
export function textWidth(text: string, font: string): number | undefined {
  context ??= typeof OffscreenCanvas === 'undefined' ? null : new OffscreenCanvas(1, 1).getContext('2d');
  if (context && font !== currentFont) {
    context.font = font;
    currentFont = font;
  }
  return context?.measureText(text).width;
}

import { canRedo, undoStackOf } from '../../../blocks/blockly-internals';
import type { Context } from '../context';
import { iconButton } from '../ui/controls';
import { h, isTyping } from '../ui/dom';
import { shortcutLetter } from '../ui/keys';
import { frameBlocks } from './workspace';

/** Undo, redo, zoom and tidy, over the canvas. */
export function addViewControls({ model, stage, root, options, t }: Context): void {
  const { workspace } = model;
  const step = (redo: boolean) => (): void => {
    workspace.hideChaff();
    workspace.undo(redo);
  };
  const tidy = (): void => {
    workspace.cleanUp();
    frameBlocks(workspace, workspace.scale);
  };
  const undo = iconButton('undo', t('Undo'), step(false));
  const redo = iconButton('redo', t('Redo'), step(true));
  const viewing = [
    iconButton('add', t('Zoom in'), () => workspace.zoomCenter(1)),
    iconButton('minus', t('Zoom out'), () => workspace.zoomCenter(-1)),
    iconButton('fit', t('Zoom to fit'), () => frameBlocks(workspace, 0.15)),
  ];
  const buttons = options.readOnly
    ? viewing
    : [undo, redo, ...viewing, iconButton('tidy', t('Tidy up'), tidy)];
  stage.append(
    h('div', { class: 'sb-view-controls', role: 'group', 'aria-label': t('Canvas controls') }, ...buttons),
  );
  if (options.readOnly) return;

  // A button that became truly disabled would drop the focus.
  model.changed.on(() => {
    undo.setAttribute('aria-disabled', String(!undoStackOf(workspace).length));
    redo.setAttribute('aria-disabled', String(!canRedo(workspace)));
  });
  // Blockly hears its shortcuts only while the canvas has the focus.
  root.addEventListener('keydown', (event) => {
    const key = shortcutLetter(event);
    // The path, and not the target's ancestors: Blockly's undo may just have removed the target.
    const isElsewhere =
      isTyping(event.target) ||
      event
        .composedPath()
        .some((node) => node instanceof Element && node.matches('.sb-dialog, .injectionDiv'));
    if ((key !== 'z' && key !== 'y') || isElsewhere) return;
    event.preventDefault();
    step(key === 'y' || event.shiftKey)();
  });
}

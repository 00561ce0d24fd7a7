import type { Context } from '../context';
import { iconButton } from '../ui/controls';
import { h } from '../ui/dom';
import { Emitter } from '../ui/events';
import { createTabs, type Tab } from '../ui/tabs';

export interface Dock {
  element: HTMLElement;
  open(key: string): void;
  /** The panel in view, or none while the dock is folded. */
  showing: Emitter<string | undefined>;
}

const LEAST = 15;
const MOST = 80;

/** The tabbed panels under the canvas. They fold away, and their height can be dragged. */
export function createDock({ root, t }: Context, tabs: Tab[]): Dock {
  const { list, panels, select, selected } = createTabs(t('Panels'), tabs);
  const showing = new Emitter<string | undefined>();
  let current = tabs[0].key;
  const setFolded = (isFolded: boolean): void => {
    element.classList.toggle('sb-folded', isFolded);
    element.dataset.panel = current;
    fold.setAttribute('aria-expanded', String(!isFolded));
    showing.emit(isFolded ? undefined : current);
  };
  const resize = (percent: number): void => {
    const height = Math.round(Math.max(LEAST, Math.min(MOST, percent)));
    element.style.setProperty('--sb-dock-height', `${height}%`);
    handle.setAttribute('aria-valuenow', String(height));
  };
  const percentAbove = (y: number): number =>
    (100 * (root.getBoundingClientRect().bottom - y)) / element.parentElement!.getBoundingClientRect().height;
  const handle: HTMLElement = h('div', {
    class: 'sb-splitter',
    role: 'separator',
    tabindex: 0,
    'aria-label': t('Height of the panels'),
    'aria-valuemin': LEAST,
    'aria-valuemax': MOST,
    'aria-valuenow': 30,
    onpointerdown: ({ pointerId }: PointerEvent) => handle.setPointerCapture(pointerId),
    onpointermove: ({ pointerId, clientY }: PointerEvent) =>
      handle.hasPointerCapture(pointerId) && resize(percentAbove(clientY)),
    onkeydown: ({ key }: KeyboardEvent) =>
      /^Arrow(Up|Down)$/.test(key) &&
      resize(percentAbove(element.getBoundingClientRect().top) + (key === 'ArrowUp' ? 5 : -5)),
  });
  const fold = iconButton('down', t('Show or hide the panels'), () =>
    setFolded(!element.classList.contains('sb-folded')),
  );
  const element = h(
    'section',
    { class: 'sb-dock', 'aria-label': t('Panels') },
    handle,
    h('div', 'sb-dock-bar', list, fold),
    ...panels,
  );
  selected.on((key) => {
    current = key;
    setFolded(false);
  });
  setFolded(false);
  return { element, open: select, showing };
}

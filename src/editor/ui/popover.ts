import { latestOnly, onAbort } from './events';
import type { Shell } from './shell';

export interface Popover {
  /** Call when the anchor or the content has changed. */
  place(anchor: DOMRect): void;
  close(): void;
  signal: AbortSignal;
}

const GAP = 8;
const openers = new WeakMap<HTMLElement, () => AbortSignal>();

/** Puts an absolutely placed child of the root below a rectangle of the screen, or above where that has more room. */
export function placeNear(
  root: HTMLElement,
  element: HTMLElement,
  anchor: DOMRect,
  prefersAbove: boolean = false,
): void {
  const frame = root.getBoundingClientRect();
  const { offsetWidth: width, offsetHeight: height } = element;
  const above = anchor.top - frame.top - height - GAP;
  const below = anchor.bottom - frame.top + GAP;
  const top = above > 0 && (prefersAbove || below + height > frame.height) ? above : below;
  const clamp = (value: number, most: number): string => `${Math.max(GAP, Math.min(value, most - GAP))}px`;
  element.style.left = clamp(anchor.left - frame.left, frame.width - width);
  element.style.top = clamp(top, frame.height - height);
}

/** Shows one popover at a time. Escape, a scroll or a press elsewhere closes it. */
export function openPopover(
  { root, signal: lifetime }: Shell,
  element: HTMLElement,
  anchor: DOMRect,
): Popover {
  if (!openers.has(root)) openers.set(root, latestOnly(lifetime));
  const next = openers.get(root)!;
  const signal = next();
  const close = (): void => void (signal.aborted || next());
  const before = document.activeElement as HTMLElement | null;
  const place = (rectangle: DOMRect): void => placeNear(root, element, rectangle);
  const closeFromOutside = ({ target }: Event): void => void (element.contains(target as Node) || close());
  element.classList.add('sb-popover');
  root.append(element);
  place(anchor);
  for (const type of ['pointerdown', 'wheel'])
    document.addEventListener(type, closeFromOutside, { signal, capture: true, passive: true });
  document.addEventListener('keydown', ({ key }) => key === 'Escape' && close(), { signal, capture: true });
  onAbort(signal, () => {
    if (element.contains(document.activeElement)) before?.focus({ preventScroll: true });
    element.remove();
  });
  return { place, close, signal };
}

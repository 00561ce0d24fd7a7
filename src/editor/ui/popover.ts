import { isComposing } from '../../../blocks/fields/composition';
import { latestOnly, onAbort } from './events';
import { focusedNear, onOutside, pageScaleOf } from './page';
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
  const scale = pageScaleOf(root);
  const { offsetWidth: width, offsetHeight: height } = element;
  const above = (anchor.top - frame.top) / scale - height - GAP;
  const below = (anchor.bottom - frame.top) / scale + GAP;
  const top = above > 0 && (prefersAbove || below + height > root.offsetHeight) ? above : below;
  const clamp = (value: number, most: number): string => `${Math.max(GAP, Math.min(value, most - GAP))}px`;
  element.style.left = clamp((anchor.left - frame.left) / scale, root.offsetWidth - width);
  element.style.top = clamp(top, root.offsetHeight - height);
}

export function closePopover({ root }: Shell): void {
  openers.get(root)?.();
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
  const before = focusedNear(root) as HTMLElement | null;
  const place = (rectangle: DOMRect): void => placeNear(root, element, rectangle);
  const closeOnEscape = (event: KeyboardEvent): void => {
    if (event.key !== 'Escape' || isComposing(event)) return;
    event.preventDefault();
    close();
  };
  element.classList.add('sb-popover');
  root.append(element);
  place(anchor);
  onOutside(element, ['pointerdown', 'wheel'], close, signal);
  document.addEventListener('keydown', closeOnEscape, { signal, capture: true });
  onAbort(signal, () => {
    if (element.contains(focusedNear(root))) before?.focus({ preventScroll: true });
    element.remove();
  });
  return { place, close, signal };
}

// The host's page may put the editor in a shadow root, or under a CSS transform.

/** What has the focus, as seen from an element's own document or shadow root. */
export function focusedNear(element: Element): Element | null {
  return (element.getRootNode() as Partial<DocumentOrShadowRoot>).activeElement ?? null;
}

/** Screen pixels to each of the element's own. */
export function pageScaleOf(element: HTMLElement): number {
  const scale = element.getBoundingClientRect().width / element.offsetWidth;
  // The layout's width is rounded, and the screen's is not.
  return Math.abs(scale - 1) > 0.005 && scale > 0 ? scale : 1;
}

/** Hears of events anywhere but in the element. From outside a shadow root, all in it seem to come from its host. */
export function onOutside(
  element: Element,
  types: string[],
  listener: (event: Event) => void,
  signal: AbortSignal,
): void {
  const scope = element.getRootNode();
  const onEvent = (event: Event): void => {
    if (!element.contains(event.target as Node)) listener(event);
  };
  for (const type of types) scope.addEventListener(type, onEvent, { signal, capture: true, passive: true });
  if (scope instanceof ShadowRoot) onOutside(scope.host, types, listener, signal);
}

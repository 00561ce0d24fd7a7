/** Whether the key belongs to an input method, as Enter does when it confirms a word. Safari tells only by the key code. */
export function isComposing(event: KeyboardEvent): boolean {
  return event.isComposing || event.keyCode === 229;
}

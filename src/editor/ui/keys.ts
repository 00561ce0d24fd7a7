/** The letter of a shortcut with Ctrl or ⌘, or nothing. In a layout without Latin letters, the key's place decides. */
export function shortcutLetter(event: KeyboardEvent): string | undefined {
  if (!(event.ctrlKey || event.metaKey) || event.altKey) return undefined;
  const isLatinLayout = /^[ -~]$/.test(event.key);
  return (isLatinLayout ? event.key : /^Key(\w)$/.exec(event.code)?.[1])?.toLowerCase();
}

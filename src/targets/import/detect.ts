const HEAD_BYTES = 100_000;

/** Cheap enough for the first load, so that the import itself is fetched only for a script. */
export function looksLikePine(text: string): boolean {
  const head = text.slice(0, HEAD_BYTES);
  return (
    /^[ \t]*\/\/ ?@version ?= ?\d+[ \t]*$/m.test(head) || /^strategy ?\([^]*\bstrategy\.entry/m.test(head)
  );
}

/** Enough of a file to tell by. Without its zero bytes, UTF-16 reads well enough for that. */
export function headOf(bytes: Uint8Array): string {
  return new TextDecoder().decode(bytes.subarray(0, HEAD_BYTES)).replace(/[\0\ufffd]/g, '');
}

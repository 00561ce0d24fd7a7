/** A file from an archive, or a sheet from a workbook. */
export interface UnpackedFile {
  /** Without its folders. */
  name: string;
  content: string | Uint8Array;
}

export function packingOf(bytes: Uint8Array): 'gzip' | 'zip' | undefined {
  if (bytes[0] === 0x1f && bytes[1] === 0x8b) return 'gzip';
  return bytes[0] === 0x50 && bytes[1] === 0x4b && bytes[2] < 6 && bytes[3] < 7 ? 'zip' : undefined;
}

/** The symbol that a file's name suggests: `aapl_daily.csv` is AAPL, and `BRK.B.csv.gz` is BRK.B. */
export function symbolOfFileName(name: string): string {
  const stem = name.replace(/(\.(csv|tsv|txt|json|jsonl|gz|zip|xlsx|dat|prn))+$/i, '');
  // Both halves of BTC_USDT name the instrument, where "daily" or "1h" does not.
  return (/[\p{L}\d^.=&-]+(_[A-Z]{3,5}(?![A-Za-z\d]))?/u.exec(stem)?.[0] ?? '').toUpperCase();
}

/** Whether a file in a folder is likely to hold data. */
export function isDataFileName(name: string): boolean {
  return /\.(csv|tsv|txt|jsonl?|gz|zip|xlsx)$/i.test(name) && !/^(\.[^./]|readme|licen[cs]e)/i.test(name);
}

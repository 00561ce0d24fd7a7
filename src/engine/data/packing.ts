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

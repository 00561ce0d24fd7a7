import { StrategyError } from './errors';

export interface DecodedText {
  text: string;
  /** Set when the encoding is a guess that the user should hear of. */
  warning?: string;
}

// Bytes 0x80 to 0x9f. Some Node versions decode Windows-1252 as Latin-1, which lacks these.
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

function encodingOf(bytes: Uint8Array): string {
  if ((bytes[0] === 0xff && bytes[1] === 0xfe) || (bytes[0] && bytes[1] === 0)) return 'utf-16le';
  if ((bytes[0] === 0xfe && bytes[1] === 0xff) || (bytes[0] === 0 && bytes[1])) return 'utf-16be';
  return 'utf-8';
}

/** The one place where bytes become text: UTF-8 or UTF-16, with or without a mark, else Windows-1252. */
export function decodeText(source: string | Uint8Array): DecodedText {
  if (typeof source === 'string') return { text: source.replace(/^\ufeff+/, '') };
  const encoding = encodingOf(source);
  let decoded: DecodedText | undefined;
  try {
    decoded = decodeText(new TextDecoder(encoding, { fatal: true }).decode(source));
  } catch {
    if (encoding === 'utf-8') decoded = asWindows1252(source);
  }
  if (decoded && !decoded.text.slice(0, 1000).includes('\0')) return decoded;
  throw new StrategyError('not-text', 'This is not a text file, or it is damaged. Save it as UTF-8 text.');
}

function asWindows1252(bytes: Uint8Array): DecodedText {
  const text = new TextDecoder('latin1')
    .decode(bytes)
    .replace(/[\x80-\x9f]/g, (character) => WINDOWS_1252[character.charCodeAt(0) - 0x80])
    .replace(/^ï»¿/, '');
  return {
    text,
    warning: 'The file is not UTF-8, so it was read as Windows-1252. Check any accented letters.',
  };
}

export function isBytes(value: unknown): value is Uint8Array {
  return ArrayBuffer.isView(value);
}

import { decodeHTMLStrict } from 'entities/decode';
import { decodeText, type DecodedText } from '../../../language/decode-text';
import { StrategyError } from '../../../language/errors';

const TAG = /<\/?[a-z][a-z0-9:-]*(\s+[\w:-]+(\s*=\s*("[^"]*"|'[^']*'|[^\s"'<>]+))?)*\s*\/?>|<!--[^]*?-->/gi;

/** The file's text, in the encoding that its XML declaration names. */
export function decodeFeed(source: string | Uint8Array): DecodedText {
  const decoded = decodeText(source);
  const [, declared] = /^\s*<\?xml[^>]*encoding\s*=\s*["']([\w-]+)/.exec(decoded.text) ?? [];
  // A file that is sound UTF-8 has been saved again since it was declared.
  if (!decoded.warning || !declared || /^utf/i.test(declared)) return decoded;
  if (/^(iso-8859-1|windows-1252|latin-?1)$/i.test(declared)) return { text: decoded.text };
  try {
    return { text: new TextDecoder(declared).decode(source as Uint8Array) };
  } catch {
    throw new StrategyError(
      'invalid-feed',
      `The feed's encoding, ${declared}, is not known. Save it as UTF-8.`,
    );
  }
}

export function withoutEntities(text: string): string {
  return decodeHTMLStrict(text).replace(/\s+/g, ' ').trim();
}

/** Markup would make a keyword match link addresses. A "<" that starts no tag is text. */
export function textOfHtml(html: string): string {
  return withoutEntities(html.replace(TAG, ' '));
}

import type { SyntaxPart } from '../operator';
import { splitPlaceholders, type PlaceholderContext } from './placeholders';
import { broken } from './report';

const STRING_OR_SPACE = /("[^"\\]*(?:\\.[^"\\]*)*")|\s+/g;

/** Single spaces between words; a string constant keeps its own. */
function tidy(text: string, path: string): string {
  const outsideStrings = text.replace(STRING_OR_SPACE, ' ');
  if (outsideStrings.includes('"')) {
    throw broken('unclosed-string', path, 'A quote is not closed, or a placeholder stands inside a string.');
  }
  if (outsideStrings.includes('{{'))
    throw broken('unknown-placeholder', path, 'A "{{" opens no known placeholder.');
  return text.replace(STRING_OR_SPACE, (_, constant?: string) => constant ?? ' ');
}

/** Turns a syntax into parts that only need joining. */
export function readSyntax(source: string, context: PlaceholderContext): SyntaxPart[] {
  const { path, warn } = context;
  const unquoted = source
    .trim()
    .replace(/(?<!\S)"(\{\{[^{}"]+\}\})"(?!\S)/g, (whole, placeholder: string) => {
      warn('quoted-placeholder', path, `Text brings its own quotes, so ${whole} was read as ${placeholder}.`);
      return placeholder;
    });
  const parts: SyntaxPart[] = [];
  for (const part of splitPlaceholders(unquoted, context)) {
    if (typeof part !== 'string' && typeof parts.at(-1) === 'object') {
      warn(
        'missing-space',
        path,
        'Two placeholders touch, which would fuse their values; a space was added.',
      );
      parts.push(' ');
    }
    parts.push(typeof part === 'string' ? tidy(part, path) : part);
  }
  return parts;
}

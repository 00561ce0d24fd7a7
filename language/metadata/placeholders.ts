import { didYouMean, folded } from '../spelling';
import type { SyntaxPart } from '../operator';
import { broken, type Warn } from './report';

export interface PlaceholderContext {
  /** `template`, `syntax`, `repeat.template` or `repeat.syntax`. */
  path: string;
  paramNames: string[];
  /** Whether `{{...}}` and `{{#}}` have a meaning here. */
  repeats: boolean;
  warn: Warn;
}

function resolve(
  inner: string,
  { paramNames, repeats }: PlaceholderContext,
): Exclude<SyntaxPart, string> | undefined {
  if (paramNames.includes(inner)) return { param: inner };
  if (repeats && inner.trim() === '...') return { slot: 'rows' };
  if (repeats && inner.trim() === '#') return { slot: 'count' };
  if (paramNames.includes(inner.trim())) return { param: inner.trim() };
  const alike = paramNames.filter((name) => folded(name) === folded(inner));
  return alike.length === 1 ? { param: alike[0] } : undefined;
}

/** Braces that plain text has opened and not closed, as in `{"a": {{A}}}`. */
function openBraces(text: string, before: number): number {
  let open = before;
  for (const character of text) {
    if (character === '{') open++;
    else if (character === '}' && open > 0) open--;
  }
  return open;
}

function placeholderPattern(paramNames: string[]): RegExp {
  const withBraces = paramNames
    .filter((name) => /[{}]/.test(name))
    .map((name) => name.replace(/\W/g, '\\$&'));
  const exact = withBraces.length ? `\\{\\{(${withBraces.join('|')})\\}\\}` : '(\\b\\B)';
  return new RegExp(`${exact}|(\\{{1,9})([^{}]{0,500})(\\}{1,9})`, 'g');
}

/** Splits a template or syntax into text and placeholders, and repairs their braces, case and spaces. */
export function splitPlaceholders(source: string, context: PlaceholderContext): SyntaxPart[] {
  const { path, paramNames, warn } = context;
  const parts: SyntaxPart[] = [];
  let done = 0;
  let open = 0;
  for (const match of source.matchAll(placeholderPattern(paramNames))) {
    const [whole, exact, opening = '{{', inner = exact, closing = '}}'] = match;
    const placeholder = resolve(inner, context);
    if (!placeholder && opening.length > 1 && (closing.length > 1 || path.endsWith('syntax'))) {
      const hint = didYouMean(inner, paramNames);
      throw broken('unknown-placeholder', path, `The placeholder ${whole} matches no param.${hint}`);
    }
    const isPlainText = opening.length + closing.length === 2 && source.includes(`{{${inner}}}`);
    if (!placeholder || isPlainText) continue;

    const before = source.slice(done, match.index);
    open = openBraces(before, open);
    const spare = Math.min(open, Math.max(0, closing.length - 2));
    done = match.index + whole.length - spare;
    const written = source.slice(match.index, done);
    const name = 'param' in placeholder ? placeholder.param : inner.trim();
    if (opening.length !== 2 || closing.length - spare !== 2) {
      warn('placeholder-braces', path, `${written} has a stray or missing brace; read as {{${name}}}.`);
    } else if (inner !== name) {
      warn(
        'placeholder-spelling',
        path,
        `${written} differs from the param in case or spaces; read as {{${name}}}.`,
      );
    }
    parts.push(before, placeholder);
  }
  parts.push(source.slice(done));
  return parts.flatMap((part) => (typeof part === 'string' ? repairOneSided(part, context) : part));
}

/** Finds `{{Name` and `Name}}`, which have lost both braces on one side. */
function repairOneSided(text: string, context: PlaceholderContext): SyntaxPart[] {
  const parts: SyntaxPart[] = [];
  let done = 0;
  if (text.includes('{{') || text.includes('}}')) {
    for (const match of text.matchAll(/\{\{([^\s{}]+)|(?<![^\s])([^\s{}]+)\}\}/g)) {
      const placeholder = resolve(match[1] ?? match[2], context);
      if (!placeholder || !('param' in placeholder)) continue;
      context.warn(
        'placeholder-braces',
        context.path,
        `${match[0]} lacks braces; read as {{${placeholder.param}}}.`,
      );
      parts.push(text.slice(done, match.index), placeholder);
      done = match.index + match[0].length;
    }
  }
  return [...parts, text.slice(done)].filter((part) => part !== '');
}

export function paramsIn(parts: readonly (string | object)[]): string[] {
  return parts.flatMap((part) => (typeof part === 'object' && 'param' in part ? [part.param as string] : []));
}

import type { TemplateRow } from '../operator';
import { splitPlaceholders, type PlaceholderContext } from './placeholders';

const MARKUP = /(<<[^<>\s](?:[^<>]{0,80}[^<>\s])?>>|<\/?br\s*\/?>|<\/?center\s*>)/i;

/** Turns a template into rows. The first row may be empty, which tells that the template starts with a break. */
export function readTemplate(source: string, context: PlaceholderContext): TemplateRow[] {
  const rows: TemplateRow[] = [{ centred: false, parts: [] }];
  const shown = new Set<string>();
  let centring = false;
  const add = (part: TemplateRow['parts'][number]): void => {
    const row = rows[rows.length - 1];
    row.centred ||= centring;
    row.parts.push(part);
  };

  for (const part of splitPlaceholders(source, context)) {
    if (typeof part === 'string') {
      part.split(MARKUP).forEach((piece, index) => {
        if (index % 2 === 0) {
          if (piece.trim()) add({ text: piece.trim().replace(/\s+/g, ' ') });
        } else if (piece.startsWith('<<')) add({ icon: piece.slice(2, -2) });
        else if (/br/i.test(piece)) rows.push({ centred: false, parts: [] });
        else centring = !piece.includes('/');
      });
    } else if ('slot' in part) {
      if (part.slot === 'rows') add({ slot: 'rows' });
    } else if (shown.has(part.param)) {
      context.warn(
        'repeated-input',
        context.path,
        `{{${part.param}}} appears twice; the second shows as its name.`,
      );
      add({ text: part.param });
    } else {
      shown.add(part.param);
      add(part);
    }
  }
  return rows.filter((row, index) => index === 0 || row.parts.length);
}

import { isRecord, own, setOwn } from '../json';
import type { Language } from '../language';
import type { Operator, SyntaxPart, TemplatePart, TemplateRow } from '../operator';
import { inputOf } from './read-param';

function partText(part: TemplatePart | Exclude<SyntaxPart, string>): string {
  if ('text' in part) return part.text;
  if ('icon' in part) return `<<${part.icon}>>`;
  if ('param' in part) return `{{${part.param}}}`;
  return part.slot === 'rows' ? '{{...}}' : '{{#}}';
}

export function syntaxText(parts: SyntaxPart[]): string {
  return parts.map((part) => (typeof part === 'string' ? part : partText(part))).join('');
}

export function templateText(rows: TemplateRow[]): string {
  return rows
    .map(({ centred, parts }) => {
      const text = parts.map(partText).join(' ');
      return centred ? `<center>${text}</center>` : text;
    })
    .join('<br/>');
}

function repairedParams(operator: Operator, sources: Record<string, unknown>): Record<string, unknown> {
  const params: Record<string, unknown> = {};
  for (const { name, input: type, constraints, dependsOn } of operator.params) {
    const source = own(sources, name) as Record<string, unknown>;
    const input = {
      ...inputOf(source),
      type,
      ...(constraints.length && { constraints }),
      ...(dependsOn && { dependsOn }),
    };
    setOwn(params, name, { ...source, input });
  }
  return params;
}

function repairedOperator(operator: Operator, source: Record<string, unknown>, slipped: Set<string>): object {
  const repaired = { ...source };
  const { repeat } = operator;
  if (slipped.has('category')) repaired.category = operator.category;
  if (slipped.has('group')) repaired.group = operator.group;
  if (slipped.has('template')) repaired.template = templateText(operator.template);
  if (slipped.has('syntax')) repaired.syntax = syntaxText(operator.syntax);
  if (slipped.has('params'))
    repaired.params = repairedParams(operator, source.params as Record<string, unknown>);
  if (slipped.has('repeat') && repeat) {
    repaired.repeat = {
      ...(source.repeat as object),
      template: templateText(repeat.template),
      syntax: syntaxText(repeat.syntax),
    };
  }
  if (source.in !== undefined && !repeat) repaired.in = operator.params.length;
  return repaired;
}

/** The metadata with its repairs written in. Unknown keys, and operators with errors, stay as they were. */
export function repairedMetadata(
  metadata: Record<string, unknown>,
  language: Language,
  repairs: { operator: string | null; path: string }[],
): Record<string, unknown> {
  const slips = new Map<string | null, Set<string>>();
  for (const { operator, path } of repairs)
    slips.set(operator, (slips.get(operator) ?? new Set<string>()).add(path.split('.')[0]));
  const repaired: Record<string, unknown> = {};
  for (const [name, source] of Object.entries(metadata)) {
    const operator = language.operators.get(name);
    const slipped = slips.get(name);
    setOwn(
      repaired,
      name,
      operator && slipped && isRecord(source) ? repairedOperator(operator, source, slipped) : source,
    );
  }
  return repaired;
}

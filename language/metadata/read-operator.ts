import { isRecord, type Json } from '../json';
import { isDependentMember, isSynthetic, type Operator, type SyntaxPart } from '../operator';
import { assertJson } from '../tree';
import { readTypes } from '../value-types';
import { linkDropdowns } from './link-dropdowns';
import { paramsIn, type PlaceholderContext } from './placeholders';
import { readNotation } from './read-notation';
import { readParam } from './read-param';
import { readRepeat } from './read-repeat';
import { readSyntax } from './read-syntax';
import { readTemplate } from './read-template';
import { broken, readText, type Warn } from './report';

const KEPT_KEYS = ['in', 'out', 'dynamic', 'static', 'tests'];

function hasRows(parts: readonly (string | object)[]): boolean {
  return parts.some((part) => typeof part === 'object' && 'slot' in part && part.slot === 'rows');
}

function syntaxOf(
  operator: Operator,
  written: string | undefined,
  context: PlaceholderContext,
): SyntaxPart[] {
  if (operator.generated) return [];
  if (written?.trim()) {
    const syntax = readSyntax(written, context);
    if (operator.repeat && !hasRows(syntax))
      throw broken('bad-repeat', 'syntax', 'The syntax lacks {{...}}.');
    return syntax;
  }
  if (isSynthetic(operator.name) || operator.repeat) {
    throw broken('missing-syntax', 'syntax', 'A synthetic or repeating operator needs a syntax.');
  }
  const words = [...context.paramNames.map((name) => `{{${name}}}`), operator.name].join(' ');
  context.warn('missing-syntax', 'syntax', `There is no syntax; "${words}" is used.`);
  return readSyntax(words, context);
}

/** Gives an input to each param that the code needs, and drops those that nothing uses. */
function reconcile(operator: Operator, hasTemplate: boolean, warn: Warn): void {
  const { template, repeat } = operator;
  const parts = template.flatMap((row) => row.parts);
  const lastRow = template[template.length - 1].parts;
  const shown = paramsIn(parts);
  const coded = paramsIn(operator.syntax);
  const codedInRows = paramsIn(repeat?.syntax ?? []);
  operator.params = operator.params.filter((param) => {
    const { name } = param;
    if (param.repeated && (shown.includes(name) || coded.includes(name))) {
      throw broken('bad-repeat', `params.${name}`, `"${name}" is repeated, so it belongs in "repeat" alone.`);
    }
    const isCoded = operator.generated || coded.includes(name) || codedInRows.includes(name);
    const isShown = param.repeated || shown.includes(name);
    const isNeeded = isCoded || isDependentMember(operator, param);
    if (!isShown && (isNeeded || !hasTemplate)) {
      if (hasTemplate)
        warn('template-forgot-param', 'template', `{{${name}}} is missing; it was added at the end.`);
      lastRow.push({ param: name });
    } else if (!isShown) {
      warn(
        'unused-param',
        `params.${name}`,
        `Neither the template nor the syntax uses "${name}"; it is left out.`,
      );
      return false;
    }
    if (!isCoded)
      warn('unused-param', 'syntax', `The syntax lacks {{${name}}}, so its value never reaches the code.`);
    return true;
  });
  if (repeat && !hasRows(parts)) lastRow.push({ slot: 'rows' });
  operator.template = template.filter((row) => row.parts.length);
}

/** Reads and repairs one operator. Throws where a fault has no single reading. */
export function readOperator(
  name: string,
  source: unknown,
  customConstraints: string[],
  warn: Warn,
): Operator {
  if (!name.trim()) throw broken('empty-name', '', 'An operator needs a name.');
  if (!isRecord(source)) throw broken('wrong-type', '', 'An operator must be an object.');
  const sources = Array.isArray(source.params) && !source.params.length ? {} : (source.params ?? {});
  if (!isRecord(sources)) throw broken('wrong-type', 'params', '"params" must be an object, keyed by name.');
  const params = Object.keys(sources).map((key) => readParam(key, sources[key], customConstraints, warn));
  linkDropdowns(params, sources, warn);

  const operator: Operator = {
    name,
    title: readText(source.title, 'title') ?? '',
    subtitle: readText(source.subtitle, 'subtitle') ?? '',
    category: readText(source.category, 'category') ?? '',
    hidden: source.hidden === true,
    returns: readTypes(source.returns),
    params,
    template: [],
    syntax: [],
  };
  const group = readText(source.group, 'group');
  if (group?.trim()) operator.group = group;
  if (source.generated === true) operator.generated = true;
  if (source.repeat) operator.repeat = readRepeat(source.repeat, params, warn);
  for (const key of KEPT_KEYS) {
    if (source[key] === undefined) continue;
    assertJson(source[key], key);
    (operator.kept ??= {})[key] = source[key] as Json;
  }
  if (source.in !== undefined && !operator.repeat && Number(source.in) !== params.length) {
    warn('in-mismatch', 'in', `"in" is ${JSON.stringify(source.in)}, but there are ${params.length} params.`);
  }

  const context = { paramNames: params.map((param) => param.name), repeats: !!operator.repeat, warn };
  operator.syntax = syntaxOf(operator, readText(source.syntax, 'syntax'), { ...context, path: 'syntax' });
  const template = readTemplate(readText(source.template, 'template') ?? '', {
    ...context,
    path: 'template',
  });
  const hasTemplate = template.some((row) => row.parts.length);
  const fallback = { centred: false, parts: [{ text: operator.title.trim() || name.trim() }] };
  operator.template = hasTemplate ? template : [fallback];
  reconcile(operator, hasTemplate, warn);
  readNotation(operator, source, warn);
  return operator;
}

import { LIST_BUILDER, OBJECT_BUILDER } from '../language/findings';
import type { Language } from '../language/language';
import type { InputType, Operator, Param, TemplatePart } from '../language/operator';
import { LIMITS } from '../language/limits';
import type { Rule } from '../language/rules';
import { LITERALS_CATEGORY, RULES_CATEGORY } from './colours';
import { LITERAL_TYPES, operatorNameOf, RULE_PARAM, ruleNameOf } from './names';

// Rules and the list and object literals have sockets as operators do, so they are described as operators.

function shape(
  name: string,
  title: string,
  subtitle: string,
  parts: TemplatePart[],
  params: Param[],
): Operator {
  const template = [{ centred: false, parts }];
  return {
    name,
    title,
    subtitle,
    category: LITERALS_CATEGORY,
    hidden: false,
    returns: ['any'],
    params,
    template,
    syntax: [],
  };
}

function cell(name: string, input: InputType, tooltip: string): Param {
  return { name, tooltip, types: ['any'], input, constraints: [], repeated: true };
}

function table(
  name: string,
  title: string,
  subtitle: string,
  params: Param[],
  row: TemplatePart[],
  ownLine: boolean,
): Operator {
  const template = [...(ownLine ? [[]] : []), row].map((parts) => ({ centred: false, parts }));
  return {
    ...shape(name, title, subtitle, [{ text: name.trim() }, { slot: 'rows' }], params),
    returns: [name.trim()],
    repeat: { template, syntax: [], join: '', min: 0, max: LIMITS.rows, start: 2 },
  };
}

const ANY_VALUE =
  'A number, text, true, false or null. Put quotes around text that looks like one of the others.';

export const LIST_TABLE = table(
  LIST_BUILDER,
  'List',
  'Values in order.',
  [cell('Item', 'any', ANY_VALUE)],
  [{ param: 'Item' }],
  false,
);

export const OBJECT_TABLE = table(
  OBJECT_BUILDER,
  'Object',
  'A table of named values.',
  [cell('Key', 'text', 'The name of the value.'), cell('Value', 'any', ANY_VALUE)],
  [{ param: 'Key' }, { text: ':' }, { param: 'Value' }],
  true,
);

export function ruleShape(rule: Rule): Operator {
  const { name, label, suffix, tooltip, types } = rule;
  const input = types.includes('number') && !types.includes('boolean') ? 'number' : 'disabled';
  const param: Param = { name: RULE_PARAM, tooltip, types, input, constraints: [], default: rule.default };
  const parts = [{ text: label }, { param: RULE_PARAM }, ...(suffix ? [{ text: suffix }] : [])];
  return { ...shape(name, label, tooltip, parts, [param]), category: RULES_CATEGORY };
}

export function tableShapeOf(type: string): Operator | undefined {
  if (type === LITERAL_TYPES.list) return LIST_TABLE;
  return type === LITERAL_TYPES.object ? OBJECT_TABLE : undefined;
}

/** What a block type with sockets stands for in this language. */
export function shapeOf(type: string, language: Language): Operator | undefined {
  const name = operatorNameOf(type);
  if (name !== undefined) return language.operators.get(name);
  const rule = language.rules.find((candidate) => candidate.name === ruleNameOf(type));
  return rule ? ruleShape(rule) : tableShapeOf(type);
}

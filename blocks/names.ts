// Block type, input and field names are part of the saved format. Never change what this file produces.

export const VALUE_FIELD = 'VALUE';
export const RULE_PARAM = 'VALUE';
export const UNKNOWN_TYPE = 'sb_unknown';
/** The key under which each of our toolbox categories names its pack. */
export const PACK_KEY = 'strategyBlocksPack';

export const LITERAL_TYPES = {
  number: 'sb_number',
  text: 'sb_text',
  boolean: 'sb_boolean',
  nothing: 'sb_null',
  list: 'sb_list',
  object: 'sb_object',
  json: 'sb_json',
} as const;

const OPERATOR_PREFIX = 'sb_op_';
const RULE_PREFIX = 'sb_rule_';
const INPUT_PREFIX = 'P_';
// An escape is "-" and four hex digits, so no encoded name holds this.
const CELL_MARK = '--';

function encode(name: string): string {
  return name.replace(/\W/g, (unit) => `-${unit.charCodeAt(0).toString(16).padStart(4, '0')}`);
}

function decode(prefix: string, encoded: string): string | undefined {
  if (!encoded.startsWith(prefix) || encoded.includes(CELL_MARK)) return undefined;
  if (!encoded.includes('-')) return encoded.slice(prefix.length);
  return encoded
    .slice(prefix.length)
    .replace(/-([\da-f]{4})/g, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));
}

export function operatorType(name: string): string {
  return OPERATOR_PREFIX + encode(name);
}

export function operatorNameOf(type: string): string | undefined {
  return decode(OPERATOR_PREFIX, type);
}

export function ruleType(name: string): string {
  return RULE_PREFIX + encode(name);
}

export function ruleNameOf(type: string): string | undefined {
  return decode(RULE_PREFIX, type);
}

/** Also the name of a dependent dropdown's field. */
export function inputName(argName: string): string {
  return INPUT_PREFIX + encode(argName);
}

export function argNameOf(name: string): string | undefined {
  return decode(INPUT_PREFIX, name);
}

/** The type of the shadow block that holds a param's field. */
export function cellType(blockType: string, paramName: string): string {
  return blockType + CELL_MARK + encode(paramName);
}

export function isCellType(type: string): boolean {
  return type.startsWith('sb_') && type.includes(CELL_MARK);
}

/** False for a host's own blocks. */
export function isOurType(type: string): boolean {
  return /^sb_(op_|rule_|(unknown|number|text|boolean|null|list|object|json)($|--))/.test(type);
}

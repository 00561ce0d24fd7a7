import { own } from '../../../language/json';
import { isOperatorNode, type Tree } from '../../../language/tree';
import { FUNCTIONS, OF_TYPICAL_PRICE } from './built-ins';
import {
  and,
  asCondition,
  choose,
  constantOf,
  equals,
  FALSE,
  isCondition,
  mapArgs,
  nodeOf,
  not,
  or,
  treeOf,
} from './trees';

// What Pine's own functions give. Each gives undefined for a call that has no blocks.

export interface Arguments {
  list: Tree[];
  named: Map<string, Tree>;
}

const MOST_OCCURRENCES = 10;
const UNITS: Record<string, string> = { '': 'minutes', D: 'days', W: 'weeks', M: 'months' };

export function shortName(name: string): string {
  return name.replace(/^(ta|math|request)\./, '');
}

/** Args by name, where a function's params are these. */
export function bind({ list, named }: Arguments, params: string): Record<string, Tree | undefined> {
  const positional = params.split(' ').slice(0, list.length);
  return Object.fromEntries([...positional.map((name, index) => [name, list[index]]), ...named]);
}

function timestamp({ list }: Arguments): Tree | undefined {
  const parts = list.map(constantOf);
  const [first] = parts;
  const zone = typeof first === 'string' && parts.length > 1 ? String(parts.shift()) : 'UTC';
  const offset = /^(?:syminfo\.timezone|(?:GMT|UTC)([+-]\d\d?)?)$/.exec(zone);
  const [year, month, day, hour = 0, ...rest] = parts as number[];
  const text = String(first);
  const hasZone = /(Z|GMT|UTC|:\d\d ?[+-]\d\d:?\d\d|(GMT|UTC)[+-][\d:]+)$/.test(text);
  const time =
    parts.length === 1
      ? Date.parse(hasZone ? text : `${text.replace(/(?<=\d)T/, ' ')} UTC`)
      : Date.UTC(year, month - 1, day, hour - Number(offset?.[1] ?? 0), ...rest);
  return offset && !parts.includes(undefined) && Number.isFinite(time)
    ? { value: new Date(time).toISOString() }
    : undefined;
}

/** Undefined where the tree reads a variable that changes, as that belongs to the chart's own symbol. */
function onSymbol(tree: Tree, symbol: Tree): Tree | undefined {
  const done = new Map<Tree, Tree>();
  let readsVariable = false;
  const change = (node: Tree): Tree => {
    if (!isOperatorNode(node)) return node;
    readsVariable ||= node.token.startsWith('#');
    if (!done.has(node)) done.set(node, node.token === 'this_symbol' ? symbol : mapArgs(node, change));
    return done.get(node)!;
  };
  const changed = change(tree);
  return readsVariable ? undefined : changed;
}

function security(args: Arguments): Tree | undefined {
  const { symbol, timeframe, resolution, expression, gaps, lookahead } = bind(
    args,
    'symbol timeframe expression gaps lookahead',
  );
  const length = constantOf(timeframe ?? resolution);
  const isOff = (flag?: Tree): boolean => !flag || /(_off|^false)$/.test(String(constantOf(flag)));
  if (!symbol || !expression || typeof length !== 'string') return undefined;
  const name = constantOf(symbol);
  const isOwn = isOperatorNode(symbol) ? symbol.token === 'this_symbol' : name === '';
  if (!isOwn && typeof name !== 'string') return undefined;
  const Value = isOwn ? expression : onSymbol(expression, { value: String(name).replace(/^\w+:/, '') });
  if (!Value || !length) return Value;
  const [, count, unit] = /^(\d*)([DWM]?)$/.exec(length) ?? [];
  if (unit === undefined || !isOff(gaps) || !isOff(lookahead) || !onSymbol(Value, symbol)) return undefined;
  return nodeOf('timeframe', { Value, Timeframe: { value: `${count || 1} ${UNITS[unit]}` } });
}

function valueWhen(args: Arguments): Tree | undefined {
  const { condition, source, occurrence } = bind(args, 'condition source occurrence');
  const count = constantOf(occurrence);
  if (!condition || !source || typeof count !== 'number' || count > MOST_OCCURRENCES) return undefined;
  const Condition = asCondition(condition);
  let latest = nodeOf('value_when', { Value: source, Condition });
  for (let step = 0; step < count; step++)
    latest = nodeOf('value_when', { Value: treeOf('bars_ago({{latest}}, 1)', { latest }), Condition });
  return latest;
}

function byRule(name: string, args: Arguments): Tree | undefined {
  const { list, named } = args;
  const [A, B, C] = list;
  const constants = list.map(constantOf);
  const folded = (token: string): Tree =>
    list.reduce((first, second) => nodeOf(token, { A: first, B: second }));
  if (name === 'security') return security(args);
  if (name === 'valuewhen') return valueWhen(args);
  if (!A || named.size) return undefined;
  if (name === 'timestamp') return timestamp(args);
  if (name === 'min' || name === 'max') return folded(name);
  if (name === 'avg') return nodeOf('/', { A: folded('+'), B: { value: list.length } });
  if (name === 'not') return not(A);
  if (name === 'and') return and(A, B);
  if (name === 'or') return or(A, B);
  if (name === '==') return equals(A, B);
  if (name === '!=')
    return isCondition(A) || typeof constants[0] === 'string' ? not(equals(A, B)) : nodeOf('!=', { A, B });
  if ((name === '?' || name === 'iff') && C) return choose(A, B, C);
  if (name === 'negate')
    return typeof constants[0] === 'number' ? { value: -constants[0] } : nodeOf('neg', { Value: A });
  if (name === '+' && constants.every((value) => typeof value === 'string'))
    return { value: constants.join('') };
  if (name === 'nz' && !B)
    return nodeOf('if_missing', { Value: A, Fallback: isCondition(A) ? FALSE : { value: 0 } });
  if (name === 'change' && isCondition(A) && !B) return not(equals(A, treeOf('bars_ago({{A}}, 1)', { A })));
  if (name === 'barssince') return nodeOf('bars_since', { Condition: asCondition(A) });
  if (name === 'sar' && C && constants[0] !== undefined && constants[0] === constants[1])
    return treeOf('sar({{B}}, {{C}})', { B, C });
  const isTypical = isOperatorNode(A) && A.token === 'typical_price';
  const formula = own(OF_TYPICAL_PRICE, name);
  return formula && isTypical && (B || name === 'vwap') ? treeOf(formula, { length: B }) : undefined;
}

export function callBuiltIn(fullName: string, args: Arguments): Tree | Tree[] | undefined {
  const name = shortName(fullName);
  const ruled = byRule(name, args);
  if (ruled) return ruled;
  for (const [signature, formula] of Object.entries(FUNCTIONS)) {
    if (!signature.startsWith(`${name}(`)) continue;
    const params = signature.slice(name.length + 1, -1).split(', ');
    const operands = bind(args, params.join(' ')) as Record<string, Tree>;
    if (params.length !== args.list.length + args.named.size || !params.every((param) => operands[param]))
      continue;
    return Array.isArray(formula) ? formula.map((part) => treeOf(part, operands)) : treeOf(formula, operands);
  }
  return undefined;
}

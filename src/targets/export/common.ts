import type { BacktestSettings } from '../../engine/backtest/settings';
import { DAY, isDateOnly, parseIsoTime } from '../../engine/time/clock';
import { linesOf, type BuildNode, type ProgramNode } from './target';

export const FIELD_NAMES = ['open', 'high', 'low', 'close', 'volume'];

/** An entry for each name. */
export function each(names: string[], syntaxOf: (name: string) => [string, string]): Record<string, string> {
  return Object.fromEntries(names.map(syntaxOf));
}

export function signs(...names: string[]): Record<string, string> {
  return each(names, (sign) => [sign, `{{A}} ${sign} {{B}}`]);
}

/** Operators of a value and a period, by their names in the target. */
export function windows(calls: Record<string, string>): Record<string, string> {
  return each(Object.keys(calls), (name) => [name, `${calls[name]}({{Value}}, {{Period}})`]);
}

export const DATE_PARTS = ['year', 'month', 'day', 'weekday', 'hour', 'minute'];

export const OTHER_SYMBOLS =
  "Another symbol's prices are put on the traded symbol's bars first, so its indicators differ where it has other bars.";

/** Whether an entry signal places an order: not while its exit or, between market orders, the opposite entry is true. */
export function entrySignal(
  rules: Record<string, ProgramNode>,
  side: 'buy' | 'short',
  build: BuildNode,
  { from, to }: BacktestSettings,
): ProgramNode {
  const rests = Object.keys(rules).some((rule) => /^(buy|short)_(limit|stop)$/.test(rule));
  const exit = rules[side === 'buy' ? 'sell' : 'cover'];
  const opposite = rests ? undefined : rules[side === 'buy' ? 'short' : 'buy'];
  const isMirror = (other: ProgramNode): boolean =>
    rules[side].token.startsWith('crosses') &&
    other.token.startsWith('crosses') &&
    other.token !== rules[side].token &&
    other.args.A === rules[side].args.A &&
    other.args.B === rules[side].args.B;
  const conditions = linesOf(
    '{{Signal}}',
    exit && !isMirror(exit) && 'is_not({{Exit}})',
    opposite && !isMirror(opposite) && 'is_not({{Opposite}})',
    from && `now >= ${parseIsoTime(from)}`,
    to && `now <= ${parseIsoTime(to) + (isDateOnly(to) ? DAY - 1 : 0)}`,
  ).filter(Boolean);
  return build(conditions.join(' and '), { Signal: rules[side], Exit: exit, Opposite: opposite });
}

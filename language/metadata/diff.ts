import { complaintsAbout } from '../constraints';
import { bindingOf, infixSpellingOf, piecesOfOperator } from '../dialect/dialect';
import { writeLiteral } from '../dialect/write';
import { ifValid } from '../errors';
import { own, preview, sameJson, type Json } from '../json';
import type { Language } from '../language';
import {
  isDependentMember,
  isSynthetic,
  optionsOf,
  parsesJson,
  type Operator,
  type Option,
  type Param,
} from '../operator';
import { parseCode } from '../postfix/parse';
import { print } from '../postfix/print';
import { rowsIn, sampleNode, slotsOf } from '../slots';
import { isOperatorNode, type OperatorNode, type Tree } from '../tree';
import { describeTypes, typesMatch } from '../value-types';

/** A change of metadata that matters to saved strategies. */
export interface Change {
  /** `breaks`: the strategy gets an error or a warning. `alters`: it loads as if nothing had happened. */
  effect: 'breaks' | 'alters';
  code: string;
  /** Null for a rule. */
  operator: string | null;
  path: string;
  message: string;
  /** Whether a node of this operator is affected. Without it, all are. */
  affects?(node: OperatorNode): boolean;
}

type Note = (
  effect: Change['effect'],
  code: string,
  path: string,
  message: string,
  affects?: Change['affects'],
) => void;

/** The options of a dropdown, for each value of the dropdown that it depends on. */
function menusOf(param: Param): [parentValue: Json | undefined, options: Option[]][] {
  return param.optionsByParent ?? (param.options ? [[undefined, param.options]] : []);
}

function diffParam(before: Operator, after: Operator, old: Param, next: Param, note: Note): void {
  const path = `params.${old.name}`;
  const holds =
    (test: (tree: Tree) => boolean) =>
    (node: OperatorNode): boolean =>
      slotsOf(before, rowsIn(before, node.args)).some(({ name, param }) => {
        const tree = own(node.args, name);
        return param === old && !!tree && test(tree);
      });
  const holdsValue = (test: (value: Json) => boolean): Change['affects'] =>
    holds((tree) => !isOperatorNode(tree) && test(tree.value));

  if (old.input !== next.input || parsesJson(old) !== parsesJson(next)) {
    const kind = (param: Param): string => {
      if (parsesJson(param)) return 'JSON';
      return param.input === 'range' ? 'number' : param.input;
    };
    const takesOldOptions =
      kind(next) === 'text' && old.options?.every(([, value]) => typeof value === 'string');
    if (kind(old) !== kind(next) && old.input !== 'disabled' && next.input !== 'any' && !takesOldOptions)
      note(
        'breaks',
        'input-changed',
        path,
        `The input changed from ${kind(old)} to ${kind(next)}.`,
        holdsValue(() => true),
      );
  }
  if (
    !next.types.includes('any') &&
    old.types.some((type) => type === 'any' || !typesMatch([type], next.types))
  )
    note(
      'breaks',
      'type-changed',
      path,
      `It wanted ${describeTypes(old.types)}, and now wants ${describeTypes(next.types)}.`,
    );
  if (isDependentMember(after, next) && !isDependentMember(before, old))
    note('breaks', 'input-changed', path, 'It no longer takes a block.', holds(isOperatorNode));
  const isStricter =
    next.constraints.some((name) => !old.constraints.includes(name)) ||
    (next.min ?? -Infinity) > (old.min ?? -Infinity) ||
    (next.max ?? Infinity) < (old.max ?? Infinity);
  if (isStricter) {
    const fails = (value: Json): boolean =>
      complaintsAbout(value, next).some((complaint) => !complaintsAbout(value, old).includes(complaint));
    note('breaks', 'constraint-added', path, 'It accepts fewer values than it did.', holdsValue(fails));
  }

  for (const [parentValue, options] of next.input === 'dropdown' ? menusOf(old) : []) {
    const offered =
      parentValue === undefined
        ? menusOf(next).flatMap(([, listed]) => listed)
        : optionsOf(next, parentValue);
    for (const [label, value] of options) {
      const affects = (node: OperatorNode): boolean =>
        holdsValue((held) => sameJson(held, value))!(node) &&
        (parentValue === undefined || sameJson(own(node.args, old.dependsOn!), { value: parentValue }));
      const moved = offered.find(([text, other]) => text === label && !sameJson(other, value));
      if (!offered.some(([, other]) => sameJson(other, value)))
        note('breaks', 'option-removed', path, `The option ${preview(value)} (${label}) is gone.`, affects);
      else if (moved)
        note(
          'alters',
          'option-changed',
          path,
          `"${label}" stood for ${preview(value)}, and now stands for ${preview(moved[1])}.`,
          affects,
        );
    }
  }
}

function diffCode(operator: Operator, before: Language, after: Language, note: Note): void {
  const codeIn = (language: Language): string | undefined =>
    ifValid(() => print(sampleNode(operator, Math.max(2, operator.repeat?.min ?? 0)), language));
  const old = codeIn(before);
  const next = codeIn(after);
  const shown = (code: string | undefined): string =>
    code?.replace(/"(<.*?>)"/g, '$1') ?? 'written by a function';
  const readBy = (language: Language): Tree | undefined => ifValid(() => parseCode(old ?? '', language));
  if (old !== next)
    note('alters', 'syntax-changed', 'syntax', `Its code was ${shown(old)} and is now ${shown(next)}`);
  else if (readBy(before) && !readBy(after))
    note('breaks', 'code-unreadable', 'syntax', `Its code, ${shown(old)}, can no longer be read.`);
  else if (!isSynthetic(operator.name) && readBy(before) && !sameJson(readBy(before), readBy(after)))
    note('alters', 'code-captured', 'syntax', `Its code, ${shown(old)}, now reads as another operator.`);
}

function diffOperator(old: Operator, before: Language, after: Language, note: Note): void {
  const next = after.operators.get(old.name);
  if (!next) return note('breaks', 'operator-removed', '', 'The operator is gone, or has an error.');
  const twinIn = (operator: Operator, { name, repeated }: Param): Param | undefined =>
    operator.params.find((param) => param.name === name && param.repeated === repeated);
  const lost = old.params.filter((param) => !twinIn(next, param));
  const added = next.params.filter((param) => !twinIn(old, param));
  for (const { name } of lost) note('breaks', 'param-removed', `params.${name}`, 'The param is gone.');
  for (const { name } of added)
    note(
      'breaks',
      'param-added',
      `params.${name}`,
      'The param is new, so saved strategies leave it unfilled.',
    );
  for (const param of old.params)
    if (twinIn(next, param)) diffParam(old, next, param, twinIn(next, param)!, note);
  if (!lost.length && !added.length) diffCode(old, before, after, note);
  const bindings = [old, next].map((operator) => bindingOf(operator, piecesOfOperator(operator, 2)));
  if (infixSpellingOf(before) && !sameJson(bindings[0], bindings[1]))
    note(
      'alters',
      'precedence-changed',
      'precedence',
      'It binds differently, so stored code may read as another tree.',
    );
  if (!old.returns.includes('any') && next.returns.some((type) => !typesMatch([type], old.returns)))
    note(
      'alters',
      'returns-changed',
      'returns',
      `It gave ${describeTypes(old.returns)}, and now gives ${describeTypes(next.returns)}.`,
    );
  if (old.repeat && next.repeat && (next.repeat.min > old.repeat.min || next.repeat.max < old.repeat.max)) {
    const { min, max } = next.repeat;
    const isOutside = ({ args }: OperatorNode): boolean => rowsIn(old, args) < min || rowsIn(old, args) > max;
    note('breaks', 'rows-changed', 'repeat', `It now takes ${min} to ${max} rows.`, isOutside);
  }
}

/** What would break or silently alter a strategy that was saved with `before`. Additions and new wording are safe. */
export function diffLanguages(before: Language, after: Language): Change[] {
  const changes: Change[] = [];
  const noteFor =
    (operator: string | null): Note =>
    (effect, code, path, message, affects) =>
      changes.push({ effect, code, operator, path, message, affects });
  for (const operator of before.operators.values())
    diffOperator(operator, before, after, noteFor(operator.name));
  const spellings = [before, after].map(
    (language) => writeLiteral([true, false, null, ''], infixSpellingOf(language) ?? {}).code,
  );
  if (spellings[0] !== spellings[1])
    noteFor(null)(
      'alters',
      'spelling-changed',
      'dialect',
      `Literals were spelt ${spellings[0]}, and are now spelt ${spellings[1]}.`,
    );
  for (const { name } of before.rules) {
    if (!after.rules.some((rule) => rule.name === name))
      noteFor(null)('breaks', 'rule-removed', name, 'The rule is gone.');
  }
  return changes;
}

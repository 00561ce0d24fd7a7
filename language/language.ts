import type { Constraints } from './constraints';
import type { Operator } from './operator';
import type { Rule } from './rules';

/** Makes the code of a `generated` operator from the code of its plain params, and of each repeated row. */
export type CodeWriter = (args: Record<string, string>, rows: Record<string, string>[]) => string;

/** Functions, which metadata and packs cannot hold. */
export interface Extensions {
  constraints?: Constraints;
  /** By operator name. */
  writers?: Record<string, CodeWriter>;
}

/** A platform's operators and rules, repaired and ready to print, parse and check with. */
export interface Language extends Extensions {
  readonly operators: ReadonlyMap<string, Operator>;
  readonly rules: readonly Rule[];
}

export function languageOf(
  operators: Iterable<Operator>,
  rules: readonly Rule[],
  extensions: Extensions = {},
): Language {
  const byName = new Map<string, Operator>();
  for (const operator of operators) byName.set(operator.name, operator);
  return { operators: byName, rules, constraints: extensions.constraints, writers: extensions.writers };
}

export function withOperators(language: Language, added: Operator[]): Language {
  return added.length
    ? languageOf([...language.operators.values(), ...added], language.rules, language)
    : language;
}

/** What a rule's block says, or the name of a rule that the language lacks. */
export function ruleLabel({ rules }: Language, name: string): string {
  return rules.find((rule) => rule.name === name)?.label ?? name;
}

import { colourOf, LITERALS_CATEGORY, RULES_CATEGORY } from '../../blocks/colours';
import {
  hasCell,
  operatorDefinitions,
  ruleDefinitions,
  type BlockDefinition,
} from '../../blocks/definitions';
import { literalDefinitions } from '../../blocks/literal-definitions';
import { cellType, operatorType } from '../../blocks/names';
import type { Language } from '../../language/language';
import type { Operator } from '../../language/operator';

/** Block definitions by type. Each is made when it is first asked for, as a user meets few of thousands. */
export type BlockSource = Map<string, () => BlockDefinition>;

export function sourceOfDefinitions(definitions: BlockDefinition[]): BlockSource {
  return new Map(definitions.map((definition) => [definition.type, () => definition]));
}

export function sourceOfOperators(
  operators: Iterable<Operator>,
  colour: (category: string) => string = colourOf,
): BlockSource {
  const source: BlockSource = new Map();
  for (const operator of operators) {
    const type = operatorType(operator.name);
    const cells = operator.params.filter((param) => hasCell(operator, param));
    let made: BlockDefinition[] | undefined;
    [type, ...cells.map(({ name }) => cellType(type, name))].forEach((each, index) =>
      source.set(each, () => (made ??= operatorDefinitions(operator, colour(operator.category)))[index]),
    );
  }
  return source;
}

/** The rules, the operators and the literals. */
export function sourceOfLanguage(
  { rules, operators }: Language,
  colour: (category: string) => string,
): BlockSource {
  return new Map([
    ...sourceOfDefinitions(rules.flatMap((rule) => ruleDefinitions(rule, colour(RULES_CATEGORY)))),
    ...sourceOfOperators(operators.values(), colour),
    ...sourceOfDefinitions(literalDefinitions(colour(LITERALS_CATEGORY))),
  ]);
}

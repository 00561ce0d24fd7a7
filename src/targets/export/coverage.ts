import { parseFormula, printFormula } from '../../../language/dialect/formula';
import { ifValid } from '../../../language/errors';
import type { Json } from '../../../language/json';
import type { Language } from '../../../language/language';
import { optionsOf, type Option } from '../../../language/operator';
import { ROW_COUNT_ARG, slotsOf } from '../../../language/slots';
import type { OperatorNode, ValueNode } from '../../../language/tree';
import { startingTree } from '../../../toolbox/starting-tree';
import { builtInLanguage } from '../../engine/library';
import { EXPORT_TARGETS, exportStrategy } from './export-strategy';

const FILLERS: Record<string, string> = {
  boolean: 'close > open',
  feed: 'feed("news")',
  time: '"2013-06-03"',
  number: 'close / 7',
  any: 'close',
};
const BY_NAME: Record<string, string> = {
  Symbol: '"Y"',
  B: 'open / 7',
  Else: 'open',
  High: 'high / 7',
  Low: 'open / 7',
};

/** Each operator as it comes from the toolbox, once for each choice of its dropdowns, with empty inputs filled from prices. */
export function sampleStrategies(language: Language): [name: string, tree: OperatorNode][] {
  return [...language.operators.values()].flatMap((operator) => {
    const start = startingTree(operator, language) as OperatorNode;
    const args = { ...start.args };
    delete args[ROW_COUNT_ARG];
    for (const { name, param } of slotsOf(operator, operator.repeat?.start ?? 0))
      args[name] ??= parseFormula(
        BY_NAME[param.types[0] === 'boolean' ? '' : name] ?? FILLERS[param.types[0]] ?? '"text"',
        language,
      );
    let variants = [args];
    for (const param of operator.params.filter(({ input }) => input === 'dropdown')) {
      const choicesFor = (chosen: typeof args): Option[] =>
        optionsOf(param, (chosen[param.dependsOn ?? ''] as ValueNode | undefined)?.value);
      variants = variants.flatMap((chosen) =>
        choicesFor(chosen).map(([, value]) => ({ ...chosen, [param.name]: { value } })),
      );
    }
    const tree = (chosen: typeof args): OperatorNode => ({ token: operator.name, args: chosen });
    return variants.map((chosen): [string, OperatorNode] => [
      printFormula(tree(chosen), language),
      tree(chosen),
    ]);
  });
}

/** For each target, whether it can say a strategy. */
function support(strategy: object, language: Language): boolean[] {
  return Object.keys(EXPORT_TARGETS).map(
    (target) => !!ifValid(() => exportStrategy(strategy, target, language)),
  );
}

/** The manual's table of what each target can say, found by exporting it. */
export function coverageTable(language: Language = builtInLanguage()): string {
  const targets = Object.keys(EXPORT_TARGETS);
  const row = (name: string, results: boolean[][]): string => {
    const cells = targets.map((_, target) => {
      const count = results.filter((result) => result[target]).length;
      return count === results.length ? 'yes' : (count && 'partly') || 'no';
    });
    return `| \`${name.trim().replaceAll('|', '\\|')}\` | ${cells.join(' | ')} |`;
  };
  const samples = sampleStrategies(language).map(([, tree]) => tree);
  const operators = [...language.operators.keys()]
    .filter((name) => !/^(previous|this_symbol)$/.test(name))
    .map((name) => {
      const trees = samples.filter(({ token }) => token === name);
      return row(
        name,
        trees.map((tree) => support({ buy: { token: '>', args: { A: tree, B: { value: 0 } } } }, language)),
      );
    });
  const rules = language.rules.map(({ name, types, needs = [], excludes = [] }) => {
    const valueOf = (rule: string): Json =>
      (language.rules.find((other) => other.name === rule)?.types.includes('boolean') ??
      types.includes('boolean'))
        ? 'close > open'
        : 5;
    const used = [
      name,
      ...needs.slice(0, 1),
      ...(excludes.includes('buy') || needs.includes('weight') ? [] : ['buy']),
    ];
    return row(name, [support(Object.fromEntries(used.map((rule) => [rule, valueOf(rule)])), language)]);
  });
  const table = (heading: string, rows: string[]): string[] => [
    `| ${heading} | ${targets.join(' | ')} |`,
    `|${'---|'.repeat(targets.length + 1)}`,
    ...rows,
    '',
  ];
  const opening = [
    '# What each target can say',
    '',
    '`npm run generate` makes this page by exporting each rule and operator. "Partly" is some of its choices.',
    '',
  ];
  return [...opening, ...table('Rule', rules), ...table('Operator', operators)].join('\n');
}

import { readExpression, type readFormula } from './dialect/formula';
import { StrategyError, within } from './errors';
import { isRecord, setOwn } from './json';
import type { Language } from './language';
import { enforce } from './limits';
import { print } from './postfix/print';
import { invalid, readTree, type Tree } from './tree';

/** Expressions by rule name. Loose ones are a list under `expressions`. */
export type StrategyOf<Expression> = Record<string, Expression | Expression[]>;
export type Strategy = StrategyOf<Tree>;

/** One expression of a strategy. */
export interface Entry {
  /** Absent for a loose expression. */
  rule?: string;
  /** The rule's name, or `expressions[N]`. */
  path: string;
  tree: Tree;
  /** The top block, where the entry came from a workspace. */
  blockId?: string;
}

export function loosePath(index: number): string {
  return `expressions[${index}]`;
}

/** Whether a place is a loose expression, or lies in one. */
export function isLoosePath(path: string): boolean {
  return /^expressions\[\d+\]($|\.)/.test(path);
}

/** Reads a strategy whose expressions are trees, code or formulas. An empty rule is left out. */
export function readEntries(
  source: unknown,
  language: Language,
  parse: typeof readFormula = readExpression,
): Entry[] {
  if (!isRecord(source))
    throw new StrategyError('invalid-strategy', 'A strategy is an object, keyed by rule name.');
  const budget = { nodes: 0 };
  const read = (expression: unknown, path: string): Tree =>
    typeof expression === 'string'
      ? within(path, () => parse(expression, language, budget))
      : readTree(expression, path, budget);
  return Object.entries(source).flatMap(([rule, expression]): Entry[] => {
    if (
      expression === null ||
      expression === undefined ||
      (typeof expression === 'string' && !expression.trim())
    )
      return [];
    if (rule !== 'expressions') {
      const isPlainValue = typeof expression === 'number' || typeof expression === 'boolean';
      return [{ rule, path: rule, tree: read(isPlainValue ? { value: expression } : expression, rule) }];
    }
    if (!Array.isArray(expression)) throw invalid(rule, 'Loose expressions must be in a list.');
    return expression.map((item, index) => ({ path: loosePath(index), tree: read(item, loosePath(index)) }));
  });
}

export function strategyOf<T>(entries: Entry[], expressionOf: (entry: Entry) => T): StrategyOf<T> {
  const strategy: StrategyOf<T> = {};
  const loose: T[] = [];
  for (const entry of entries) {
    if (entry.rule === undefined) loose.push(expressionOf(entry));
    else setOwn<T | T[]>(strategy, entry.rule, expressionOf(entry));
  }
  if (loose.length) strategy.expressions = loose;
  return strategy;
}

export function treesOf(entries: Entry[]): Strategy {
  return strategyOf(entries, ({ tree }) => tree);
}

/** Returns a printer that holds the entries it is given to the code limit, all together. */
export function entryPrinter(language: Language): (entry: Entry) => string {
  let length = 0;
  return ({ tree, path }) => {
    const code = print(tree, language, path);
    enforce('codeBytes', (length += code.length));
    return code;
  };
}

/** Reads a strategy of trees or code into one of trees. */
export function readStrategy(source: object, language: Language): Strategy {
  return treesOf(readEntries(source, language));
}

/** The code of each expression of a strategy. One incomplete expression refuses the whole. */
export function strategyToCode(strategy: object, language: Language): StrategyOf<string> {
  return strategyOf(readEntries(strategy, language), entryPrinter(language));
}

import { ifValid, StrategyError } from '../errors';
import { own, preview, sameJson } from '../json';
import type { Language } from '../language';
import { enforce } from '../limits';
import { isSynthetic, type Operator } from '../operator';
import { parseCode, parseWithin } from '../postfix/parse';
import { print } from '../postfix/print';
import { rowsIn, slotsOf } from '../slots';
import { didYouMean } from '../spelling';
import { isOperatorNode, readTree, type NodeBudget, type Tree } from '../tree';
import { infixSpellingOf, piecesOfText, usualBinding, type Piece } from './dialect';
import { nodeOf } from './platform';
import { addReader, itemsOf, readInfix, type InfixGrammar } from './read';
import { closed, writeLiteral, writePieces, type Written } from './write';

// What a trader would type. It follows from the metadata, so every platform has it.

/** How a formula writes one operator. */
export interface Notation {
  operator: Operator;
  /** As a call. */
  name: string;
  /** The inputs in the order of the syntax, with `ROWS` for the repeated ones. */
  order: string[];
  /** Where it is written with a sign or words between its operands. */
  pieces?: Piece[];
}

interface Formulas {
  byToken: Map<string, Notation>;
  grammar: InfixGrammar;
}

const ROWS = '...';
const KEYWORDS = ['true', 'false', 'null', 'and', 'or', 'not', 'crosses'];
const SIGNS = /^([-+*/%^]|[<>]=?|[=!]=|and|or)$/;
const OTHER_SIGNS: Record<string, string[]> = {
  '==': ['='],
  '!=': ['<>'],
  and: ['&&'],
  or: ['||'],
  '-': ['−'],
  '*': ['×'],
  '/': ['÷'],
  '^': ['**'],
};

const known = new WeakMap<Language, Formulas>();

function orderOf({ syntax, params, repeat }: Operator): string[] {
  const inSyntax = syntax.flatMap((part) => {
    if (typeof part === 'string') return [];
    if ('param' in part) return [part.param];
    return part.slot === 'rows' ? [ROWS] : [];
  });
  const plain = params.filter(({ repeated }) => !repeated).map(({ name }) => name);
  return [...new Set([...inSyntax, ...plain, ...(repeat ? [ROWS] : [])])];
}

function piecesFor({ name, formula, repeat }: Operator, order: string[]): Piece[] | undefined {
  if (formula) return piecesOfText(formula);
  if (repeat) return undefined;
  if (name === 'not' && order.length === 1) return ['not ', { operand: order[0] }];
  return SIGNS.test(name) && order.length === 2
    ? [{ operand: order[0] }, ` ${name} `, { operand: order[1] }]
    : undefined;
}

function freeName({ name, title }: Operator, taken: Set<string>): string {
  const wordOf = (text: string): string =>
    text
      .replace(/^ my /, '')
      .replace(/[^\p{L}\d_]+/gu, ' ')
      .trim()
      .replaceAll(' ', '_');
  const word = (wordOf(name) || wordOf(title).toLowerCase() || 'operator').replace(/^\d/, '_$&');
  let free = taken.has(word.toLowerCase()) ? `${word}_of` : word;
  for (let count = 2; taken.has(free.toLowerCase()); count++) free = `${word}_${count}`;
  taken.add(free.toLowerCase());
  return free;
}

function presetOf({ operator }: Notation, name: string, language: Language): Tree | undefined {
  const preset = operator.params.find((param) => param.name === name)?.preset;
  return preset === undefined ? undefined : ifValid(() => parseCode(preset, language));
}

export function signatureOf({ name, order, operator }: Notation): string {
  const repeated = operator.params.filter((param) => param.repeated).map((param) => param.name);
  return order.length
    ? `${name}(${order.map((input) => (input === ROWS ? [...repeated, '…'].join(', ') : input)).join(', ')})`
    : name;
}

function inputsOf({ operator, order }: Notation, rows: number): string[] {
  const inRows = slotsOf(operator, rows)
    .filter(({ row }) => row)
    .map(({ name }) => name);
  return order.flatMap((name) => (name === ROWS ? inRows : [name]));
}

/** Inputs that are left out take their presets: the leading ones, or failing that the last. */
function called(notation: Notation, operands: Tree[], language: Language): Tree | undefined {
  const { operator, order } = notation;
  const perRow = operator.params.filter(({ repeated }) => repeated).length;
  const rows = perRow ? (operands.length - order.length + 1) / perRow : 0;
  if (perRow && !(Number.isInteger(rows) && rows >= 1)) return undefined;
  enforce('rows', rows);
  const inputs = inputsOf(notation, rows);
  const lacking = inputs.length - operands.length;
  if (lacking < 0) return undefined;
  const presets = (names: string[]): (Tree | undefined)[] =>
    names.map((name) => presetOf(notation, name, language));
  const leading = presets(inputs.slice(0, lacking));
  const values = leading.every(Boolean)
    ? [...leading, ...operands]
    : [...operands, ...presets(inputs.slice(operands.length))];
  if (!values.every(Boolean)) return undefined;
  return nodeOf(operator, Object.fromEntries(inputs.map((name, index) => [name, values[index]!])), rows);
}

function createFormulas(language: Language): Formulas {
  const taken = new Set(KEYWORDS);
  const plainFirst = [...language.operators.values()].sort(
    (a, b) => Number(isSynthetic(a.name)) - Number(isSynthetic(b.name)),
  );
  const notations = plainFirst.map((operator): Notation => {
    const order = orderOf(operator);
    return { operator, order, name: freeName(operator, taken), pieces: piecesFor(operator, order) };
  });
  const byName = new Map(notations.map((notation) => [notation.name.toLowerCase(), notation]));
  const call: InfixGrammar['call'] = (word, operands, fail) => {
    const notation = byName.get(word.toLowerCase());
    if (!notation)
      return fail(
        'unknown-word',
        `unknown word ${preview(word, 40)}.${didYouMean(word, byName.keys()) || ' Text needs quotes (").'}`,
      );
    const tree = called(notation, operands ?? [], language);
    return (
      tree ??
      fail(
        'missing-operand',
        `"${word}" does not take ${operands?.length ?? 0} values. It is written: ${signatureOf(notation)}`,
      )
    );
  };
  const grammar: InfixGrammar = {
    spelling: {},
    starting: new Map(),
    following: new Map(),
    ignoresCase: true,
    call,
  };
  for (const { operator, pieces } of notations) {
    if (!pieces) continue;
    const sign = typeof pieces[1] === 'string' ? pieces[1].trim() : '';
    const spellings = [pieces, ...(own(OTHER_SIGNS, sign) ?? []).map((other) => pieces.with(1, other))];
    for (const spelt of spellings) {
      const items = itemsOf(spelt).map((item) => (typeof item === 'string' ? item.toLowerCase() : item));
      addReader(grammar, {
        items,
        ...usualBinding(pieces),
        build: (args) => ({ token: operator.name, args }),
      });
    }
  }
  return { byToken: new Map(notations.map((notation) => [notation.operator.name, notation])), grammar };
}

function formulasOf(language: Language): Formulas {
  if (!known.has(language)) known.set(language, createFormulas(language));
  return known.get(language)!;
}

export function notationsOf(language: Language): Notation[] {
  return [...formulasOf(language).byToken.values()];
}

export function readFormula(text: string, language: Language, budget: NodeBudget): Tree {
  return readInfix(text, formulasOf(language).grammar, budget);
}

/** Reads a formula such as `rsi(2) < 10 and close > sma(200)`. Errors give the line, the column and the cause. */
export function parseFormula(text: string, language: Language): Tree {
  return readFormula(text, language, { nodes: 0 });
}

/** The formula of a tree that is known to give code. */
export function printFormula(tree: Tree, language: Language): string {
  const { byToken } = formulasOf(language);
  const write = (node: Tree): Written => {
    if (!isOperatorNode(node)) return writeLiteral(node.value, {});
    const notation = byToken.get(node.token)!;
    const { operator, name, pieces } = notation;
    if (pieces) return writePieces(pieces, (input) => write(node.args[input]));
    const inputs = inputsOf(notation, rowsIn(operator, node.args));
    const isPreset = (input: string): boolean =>
      !operator.repeat && sameJson(presetOf(notation, input, language), node.args[input]);
    while (inputs.length && isPreset(inputs[0])) inputs.shift();
    return closed(
      inputs.length ? `${name}(${inputs.map((input) => write(node.args[input]).code).join(', ')})` : name,
    );
  };
  return write(tree).code;
}

/** The formula of a tree. An incomplete tree gives none, only an error with its path. */
export function toFormula(source: Tree, language: Language): string {
  const tree = readTree(source);
  print(tree, language);
  return printFormula(tree, language);
}

/** Reads the platform's code, or else a formula. Where it is neither, the reading that got further gives the error. */
export function readExpression(text: string, language: Language, budget: NodeBudget = { nodes: 0 }): Tree {
  try {
    return parseWithin(text, language, budget);
  } catch (error) {
    if (!(error instanceof StrategyError) || error.code === 'limit') throw error;
    try {
      return readFormula(text, language, budget);
    } catch (formulaError) {
      const { line = 0, column = 0 } = formulaError as StrategyError;
      const gotFurther = (line - error.line! || column - error.column!) > 0;
      const isFormula = !infixSpellingOf(language) && /^[^"]*\w\(/.test(text);
      throw isFormula || (gotFurther && /^\s*[\p{L}(]/u.test(text)) ? formulaError : error;
    }
  }
}

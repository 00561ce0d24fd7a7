import { ifValid } from '../errors';
import { preview, type Json } from '../json';
import type { Language } from '../language';
import { isSynthetic, type Operator, type Spelling } from '../operator';
import { ROW_COUNT_ARG, rowsIn } from '../slots';
import { didYouMean } from '../spelling';
import { isOperatorNode, type OperatorNode, type Tree } from '../tree';
import { bindingOf, piecesOf, piecesOfOperator } from './dialect';
import { addReader, itemsOf, readInfix, type InfixGrammar, type Item } from './read';
import { writeLiteral, writePieces, type Written } from './write';

// Reads the code of a platform whose own syntax is infix.

const grammars = new WeakMap<Language, InfixGrammar>();

function itemsOfOperator(operator: Operator): Item[] {
  const { repeat, syntax } = operator;
  if (!repeat) return itemsOf(piecesOfOperator(operator, 0));
  const at = syntax.findIndex((part) => typeof part === 'object' && 'slot' in part && part.slot === 'rows');
  const [before, after] = [syntax.slice(0, at), syntax.slice(at + 1)].map((parts) =>
    itemsOf(piecesOfOperator({ ...operator, syntax: parts }, 0)),
  );
  const row = itemsOf(piecesOf(repeat.syntax));
  const separator = itemsOf([repeat.separator ?? repeat.join]) as string[];
  if (before.length) return [...before, { row, separator, before: 0 }, ...after];
  // It starts with its first row, as "a & b & c" does.
  const first = itemsOf(piecesOfOperator({ ...operator, syntax: [syntax[at]] }, 1));
  return [...first, ...separator, { row, separator, before: 1 }, ...after];
}

/** A node with so many rows, which says their number only where its args do not. */
export function nodeOf({ name, repeat }: Operator, args: Record<string, Tree>, rows: number): OperatorNode {
  const isShort = repeat && rows < repeat.min;
  return { token: name, args: isShort ? { ...args, [ROW_COUNT_ARG]: { value: rows } } : args };
}

function createGrammar(language: Language, spelling: Spelling): InfixGrammar {
  const grammar: InfixGrammar = {
    spelling,
    starting: new Map(),
    following: new Map(),
    call: (word, _, fail) =>
      fail('unknown-word', `unknown word ${preview(word, 40)}.${didYouMean(word, grammar.starting.keys())}`),
  };
  for (const operator of language.operators.values()) {
    const items =
      isSynthetic(operator.name) || operator.generated ? undefined : ifValid(() => itemsOfOperator(operator));
    if (!items) continue;
    const binding = bindingOf(operator, piecesOfOperator(operator, 2));
    addReader(grammar, { items, ...binding, build: (args, rows) => nodeOf(operator, args, rows) });
  }
  return grammar;
}

export function platformGrammar(language: Language, spelling: Spelling): InfixGrammar {
  if (!grammars.has(language)) grammars.set(language, createGrammar(language, spelling));
  return grammars.get(language)!;
}

function holeOf(name: string): string {
  return `\0${name}`;
}

/** What a synthetic operator stands for, with a hole for each input; nothing where its syntax cannot be read. */
function expansionOf(
  operator: Operator,
  rows: number,
  language: Language,
  spelling: Spelling,
): Tree | undefined {
  const code = piecesOfOperator(operator, rows).map((piece) =>
    typeof piece === 'string' ? piece : JSON.stringify(holeOf(piece.operand)),
  );
  return ifValid(() => readInfix(code.join(''), platformGrammar(language, spelling), { nodes: 0 }));
}

/** One node's code, from that of its inputs. A synthetic operator is read first, so that each input gets the brackets that it needs there. */
export function writePlatformNode(
  operator: Operator,
  rows: number,
  operands: Map<string, Written>,
  language: Language,
  spelling: Spelling,
): Written {
  const writeOwn = (own: Operator, count: number, operandOf: (name: string) => Written): Written => {
    const pieces = piecesOfOperator(own, count);
    return writePieces(pieces, operandOf, bindingOf(own, pieces));
  };
  const expansion = isSynthetic(operator.name) ? expansionOf(operator, rows, language, spelling) : undefined;
  if (!expansion) return writeOwn(operator, rows, (name) => operands.get(name)!);
  const holes = new Map<Json, Written>([...operands].map(([name, written]) => [holeOf(name), written]));
  const write = (tree: Tree): Written => {
    if (!isOperatorNode(tree)) return holes.get(tree.value) ?? writeLiteral(tree.value, spelling);
    const inner = language.operators.get(tree.token)!;
    return writeOwn(inner, rowsIn(inner, tree.args), (name) => write(tree.args[name]));
  };
  return write(expansion);
}

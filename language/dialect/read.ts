import { errorAt, isStackOverflow } from '../errors';
import { preview, sameJson, type Json } from '../json';
import { enforce, enforceBytes, limitError, LIMITS } from '../limits';
import type { Spelling } from '../operator';
import type { NodeBudget, Tree } from '../tree';
import type { Binding, Piece } from './dialect';
import { infixTokensOf, type InfixToken } from './tokens';

// The one parser of infix code: precedence climbing over the forms of a dialect, with each place read at most once.

/** A token's key, an operand, or the rows of a repeating operator. */
export type Item = string | { operand: string } | Rows;

export interface Rows {
  row: Item[];
  separator: string[];
  /** Rows that the items before these have read. */
  before: number;
}

/** One way to write an operator, as tokens. */
export interface Reader extends Binding {
  items: Item[];
  build(args: Record<string, Tree>, rows: number): Tree;
}

export interface InfixGrammar {
  spelling: Spelling;
  /** By their first token. */
  starting: Map<string, Reader[]>;
  /** Those that start with an operand, by the token after it. */
  following: Map<string, Reader[]>;
  ignoresCase?: boolean;
  /** For a word that starts no form. `operands` is nothing where no brackets follow it. Throws where it makes no sense. */
  call(word: string, operands: Tree[] | undefined, fail: (code: string, cause: string) => never): Tree;
}

interface Match {
  tree: Tree;
  end: number;
  depth: number;
  nodes: number;
}

const LOOSEST = 1;

export function itemsOf(pieces: Piece[]): Item[] {
  return pieces.flatMap((piece): Item[] =>
    typeof piece === 'string'
      ? infixTokensOf(piece)
          .slice(0, -1)
          .map(({ key }) => key)
      : [piece],
  );
}

export function addReader({ starting, following }: InfixGrammar, reader: Reader): void {
  const [first, second] = reader.items;
  const isStarting = typeof first === 'string';
  const key = isStarting ? first : second;
  const readers = isStarting ? starting : following;
  if (typeof key === 'string') readers.set(key, [...(readers.get(key) ?? []), reader]);
}

class InfixParser {
  private readonly tokens: InfixToken[];
  private readonly known = new Map<number, Match | undefined>();
  private nesting = 0;
  private furthest = { at: 0, wanted: new Set<string>() };

  constructor(
    private readonly code: string,
    private readonly grammar: InfixGrammar,
  ) {
    this.tokens = infixTokensOf(code);
  }

  whole(): Match {
    if (this.tokens.length === 1) throw errorAt('empty-code', 'there is no code.', this.code, 0);
    const match = this.expression(0, 0);
    if (match?.end === this.tokens.length - 1) return match;
    if (match) this.miss(match.end, 'an operator');
    const { at, wanted } = this.furthest;
    const { key, kind, offset } = this.tokens[at];
    const found =
      kind === 'end'
        ? 'it ends'
        : `there is ${preview(kind === 'literal' ? this.tokens[at].value : key, 40)}`;
    const named = wanted.has('a value') ? 'a value' : [...wanted].slice(0, 4).join(' or ');
    throw errorAt('misplaced-word', `${named} should be here, but ${found}.`, this.code, offset);
  }

  private miss(at: number, wanted: string): undefined {
    if (at > this.furthest.at) this.furthest = { at, wanted: new Set() };
    if (at === this.furthest.at) this.furthest.wanted.add(wanted);
    return undefined;
  }

  private keyAt(at: number): string {
    const { key, kind } = this.tokens[at];
    return this.grammar.ignoresCase && kind === 'word' ? key.toLowerCase() : key;
  }

  private expects(at: number, key: string): boolean {
    return this.keyAt(at) === key || !!this.miss(at, `"${key}"`);
  }

  private joined(tree: Tree, end: number, operands: Match[]): Match {
    const depth = 1 + operands.reduce((deepest, operand) => Math.max(deepest, operand.depth), 0);
    const nodes = operands.reduce((total, operand) => total + operand.nodes, 1);
    enforce('depth', depth);
    enforce('nodes', nodes);
    return { tree, end, depth, nodes };
  }

  /** The longest expression from a token on, of operators that bind at least so tightly. */
  private expression(at: number, least: number): Match | undefined {
    const key = at * 128 + least;
    if (this.known.has(key)) return this.known.get(key);
    // An operator and its brackets are two levels here, and one of the tree.
    if (++this.nesting > 2 * LIMITS.depth + 2) throw limitError('depth');
    let match = this.operand(at);
    for (let barred = NaN; match;) {
      const readers = (this.grammar.following.get(this.keyAt(match.end)) ?? []).filter(
        ({ precedence = LOOSEST }) => precedence >= least,
      );
      const next = this.longest(readers, match.end, match);
      if (!next) break;
      if (next.reader.precedence === barred)
        throw errorAt(
          'misplaced-word',
          'this needs brackets, or an "and" between two comparisons.',
          this.code,
          this.tokens[match.end].offset,
        );
      barred = next.reader.associativity === 'none' ? (next.reader.precedence ?? NaN) : NaN;
      match = next;
    }
    this.nesting--;
    this.known.set(key, match);
    return match;
  }

  private longest(readers: Reader[], at: number, left?: Match): (Match & { reader: Reader }) | undefined {
    let best: (Match & { reader: Reader }) | undefined;
    for (const reader of readers) {
      const match = this.form(reader, at, left);
      if (match && match.end > (best?.end ?? 0)) best = { ...match, reader };
    }
    return best;
  }

  private form(reader: Reader, start: number, left?: Match): Match | undefined {
    const { items, precedence = LOOSEST, associativity } = reader;
    const tighter = associativity === 'right' ? precedence : precedence + 1;
    const bound = new Map<string, Match>();
    let at = start;
    let rows = 0;
    const read = (list: Item[], suffix: string, isAtEnd: boolean): boolean =>
      list.every((item, index) => {
        const isLast = isAtEnd && index === list.length - 1;
        if (typeof item === 'string') return this.expects(at, item) && ++at > 0;
        if ('row' in item) return readRows(item, isLast);
        const next = list[index + 1];
        const operand = this.expression(
          at,
          isLast || (typeof next === 'string' && this.grammar.following.has(next)) ? tighter : 0,
        );
        const earlier = bound.get(item.operand + suffix);
        if (!operand || (earlier && !sameJson(earlier.tree, operand.tree))) return false;
        bound.set(item.operand + suffix, operand);
        at = operand.end;
        return true;
      });
    const readRows = ({ row, separator, before }: Rows, isAtEnd: boolean): boolean => {
      rows = before;
      for (;;) {
        enforce('rows', ++rows);
        if (!read(row, String(rows), isAtEnd)) return false;
        const goesOn = separator.length
          ? separator.every((key, index) => this.tokens[at + index] && this.expects(at + index, key))
          : !!this.expression(at, 0);
        if (!goesOn) return true;
        at += separator.length;
      }
    };
    if (left) bound.set((items[0] as { operand: string }).operand, left);
    if (!read(left ? items.slice(1) : items, '', true)) return undefined;
    const args = Object.fromEntries([...bound].map(([name, { tree }]) => [name, tree]));
    return this.joined(reader.build(args, rows), at, [...bound.values()]);
  }

  private operand(at: number): Match | undefined {
    const token = this.tokens[at];
    const readers = this.grammar.starting.get(this.keyAt(at)) ?? [];
    const form = this.longest(readers, at);
    const literal = this.literal(at, 0);
    if (form && form.end > (literal?.end ?? 0)) return form;
    if (literal) return { tree: { value: literal.value }, end: literal.end, depth: 0, nodes: 1 };
    if (token.key === '(') {
      const inner = this.expression(at + 1, 0);
      return inner && this.expects(inner.end, ')') ? { ...inner, end: inner.end + 1 } : undefined;
    }
    const isName = token.kind === 'word' && !readers.length && !this.grammar.following.has(this.keyAt(at));
    return isName ? this.call(at) : this.miss(at, 'a value');
  }

  private call(at: number): Match | undefined {
    const hasBrackets = this.tokens[at + 1].key === '(';
    const operands: Match[] = [];
    let end = at + (hasBrackets ? 2 : 1);
    while (hasBrackets && !(this.tokens[end].key === ')' && !operands.length)) {
      const operand = this.expression(end, 0);
      if (!operand) return undefined;
      operands.push(operand);
      end = operand.end;
      if (this.expects(end, ')')) break;
      if (!this.expects(end++, ',')) return undefined;
    }
    const fail = (code: string, cause: string): never => {
      throw errorAt(code, cause, this.code, this.tokens[at].offset);
    };
    const tree = this.grammar.call(
      this.tokens[at].key,
      hasBrackets ? operands.map((operand) => operand.tree) : undefined,
      fail,
    );
    return this.joined(tree, hasBrackets ? end + 1 : end, operands);
  }

  private literal(at: number, depth: number): { value: Json; end: number } | undefined {
    enforce('depth', depth);
    const { kind, value, key } = this.tokens[at];
    if (kind === 'literal') return { value: value!, end: at + 1 };
    const next = this.tokens[at + 1]?.value;
    if (key === '-' && typeof next === 'number') return { value: -next || 0, end: at + 2 };
    if (key === '[' || key === '{') return this.collection(at, depth);
    const word = ([true, false, null] as const).find(
      (item) => this.keyAt(at) === (this.grammar.spelling[`${item}`] ?? `${item}`),
    );
    return word === undefined ? undefined : { value: word, end: at + 1 };
  }

  private collection(start: number, depth: number): { value: Json; end: number } | undefined {
    const isList = this.tokens[start].key === '[';
    const closing = isList ? ']' : '}';
    const entries: [string, Json][] = [];
    let at = start + 1;
    while (this.tokens[at].key !== closing) {
      if (entries.length && !this.expects(at++, ',')) return undefined;
      const key = isList ? '' : this.tokens[at].value;
      if (typeof key !== 'string' || (!isList && !this.expects(at + 1, ':')))
        return this.miss(at, 'a key in quotes');
      const item = this.literal(isList ? at : at + 2, depth + 1);
      if (!item) return this.miss(at, 'a plain value');
      entries.push([key, item.value]);
      at = item.end;
    }
    return { value: isList ? entries.map(([, item]) => item) : Object.fromEntries(entries), end: at + 1 };
  }
}

export function readInfix(code: string, grammar: InfixGrammar, budget: NodeBudget): Tree {
  enforceBytes('codeBytes', code);
  let match: Match;
  try {
    match = new InfixParser(code, grammar).whole();
  } catch (error) {
    throw isStackOverflow(error) ? limitError('depth') : error;
  }
  enforce('nodes', (budget.nodes += match.nodes));
  return match.tree;
}

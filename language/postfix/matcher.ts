import { StrategyError } from '../errors';
import { setOwn } from '../json';
import { LIMITS, type Limit } from '../limits';
import type { Operator } from '../operator';
import type { Tree } from '../tree';
import type { Token } from './lexer';
import { patternOf, type Pattern } from './patterns';

export interface Grammar {
  /** Patterns by their last token, the preferred first. */
  endingIn: Map<string, Pattern[]>;
  words: Set<string>;
  /** Words that stand inside a syntax, and so need not complete an expression. */
  partOf: Map<string, Operator>;
  /** The most tokens that one node can account for. */
  tokensPerNode: number;
}

/** A whole expression, from token `start` up to but not including `end`. */
export interface Match {
  start: number;
  end: number;
  tree: Tree;
  depth: number;
  nodes: number;
  /** Another expression that ends on the same token and starts elsewhere. */
  rival?: Match;
}

export interface Matcher {
  readonly tokens: Token[];
  /** By token: the expressions that end on it. */
  readonly endingAt: (Match | undefined)[];
  /** The limit that made a reading fail, if one did. */
  exceeded?: Limit;
  push(token: Token): void;
  whole(): Match | undefined;
}

/**
 * Finds every expression that ends on each token, matching patterns backwards from their last word.
 * A stack would not do: a syntax may hold constants, several words, or an operand twice.
 */
export function createMatcher(grammar: Grammar): Matcher {
  const tokens: Token[] = [];
  const endingAt: (Match | undefined)[] = [];
  const bound = new Map<string, Match>();
  let work = 0;

  const record = ({ operator }: Pattern, start: number): void => {
    const end = tokens.length;
    let last = endingAt[end - 1];
    for (let match = last; match; last = match, match = match.rival) if (match.start === start) return;
    const args: Record<string, Tree> = {};
    const match: Match = { start, end, tree: { token: operator.name, args }, depth: 1, nodes: 1 };
    const names = operator.repeat ? [...bound.keys()].reverse() : operator.params.map(({ name }) => name);
    for (const name of names) {
      const operand = bound.get(name);
      if (!operand) continue;
      setOwn(args, name, operand.tree);
      match.depth = Math.max(match.depth, operand.depth + 1);
      match.nodes += operand.nodes;
    }
    if (match.depth > LIMITS.depth) matcher.exceeded = 'depth';
    else if (match.nodes > LIMITS.nodes) matcher.exceeded = 'nodes';
    else if (last) last.rival = match;
    else endingAt[end - 1] = match;
  };

  const repeatsAt = ({ start, end }: Match, position: number): boolean => {
    if (position < end - start) return false;
    for (let index = 1; index <= end - start; index++) {
      if (tokens[end - index].key !== tokens[position - index].key) return false;
    }
    return true;
  };

  const matchBack = (pattern: Pattern, itemCount: number, position: number): void => {
    if (++work > 2_000_000 + 50 * tokens.length) {
      throw new StrategyError(
        'ambiguous-code',
        'The code has too many readings. Lint the metadata to see why.',
      );
    }
    if (itemCount === 0) return record(pattern, position);
    const item = pattern.items[itemCount - 1];
    if (typeof item === 'string') {
      if (tokens[position - 1]?.key === item) matchBack(pattern, itemCount - 1, position - 1);
      return;
    }
    const earlier = bound.get(item.param);
    if (earlier) {
      if (repeatsAt(earlier, position))
        matchBack(pattern, itemCount - 1, position - (earlier.end - earlier.start));
      return;
    }
    for (let match = endingAt[position - 1]; match; match = match.rival) {
      bound.set(item.param, match);
      matchBack(pattern, itemCount - 1, match.start);
    }
    bound.delete(item.param);
  };

  const withStatedRows = (pattern: Pattern): Pattern | undefined => {
    const rows = tokens[tokens.length - 1 - pattern.countOffset!]?.value as number;
    const isCount = Number.isInteger(rows) && rows >= pattern.operator.repeat!.min && rows <= LIMITS.rows;
    return isCount ? patternOf(pattern.operator, rows) : undefined;
  };

  const matcher: Matcher = {
    tokens,
    endingAt,
    push(token: Token): void {
      const end = tokens.push(token);
      const { value } = token;
      endingAt.push(
        value === undefined ? undefined : { start: end - 1, end, tree: { value }, depth: 0, nodes: 1 },
      );
      for (const candidate of grammar.endingIn.get(token.key) ?? []) {
        const pattern = candidate.countOffset ? withStatedRows(candidate) : candidate;
        if (pattern) matchBack(pattern, pattern.items.length, end);
      }
    },
    whole(): Match | undefined {
      let match = endingAt.at(-1);
      while (match && match.start > 0) match = match.rival;
      return match;
    },
  };
  return matcher;
}

import type { Language } from '../language';
import { isSynthetic } from '../operator';
import { createMatcher, type Grammar } from './matcher';
import { isPostfix, patternOf, type Pattern } from './patterns';

const grammars = new WeakMap<Language, Grammar>();

/** Of two readings of the same code the plainer wins; the linter warns of the other. */
function rank({ operator, items }: Pattern): number {
  const operands = items.filter((item) => typeof item !== 'string');
  const repeats = operands.length - new Set(operands.map(({ param }) => param)).size;
  const terminals = items.length - operands.length;
  return (
    (isSynthetic(operator.name) ? 1e9 : 0) +
    (terminals + repeats) * 2 +
    (items.at(-1) === operator.name ? 0 : 1)
  );
}

function add(grammar: Grammar, pattern: Pattern): void {
  const { items, words, operator } = pattern;
  const last = items.at(-1) as string;
  const rivals = grammar.endingIn.get(last) ?? [];
  const place = rivals.findLastIndex((rival) => rank(rival) <= rank(pattern)) + 1;
  rivals.splice(place, 0, pattern);
  grammar.endingIn.set(last, rivals);
  for (const word of words) {
    grammar.words.add(word);
    if (items.indexOf(word) < items.length - 1) grammar.partOf.set(word, operator);
  }
  const operands = items.flatMap((item) => (typeof item === 'string' ? [] : item.param));
  const multiplies = new Set(operands).size < operands.length;
  grammar.tokensPerNode = Math.max(grammar.tokensPerNode, multiplies ? Infinity : items.length);
}

function readsAsOthers(grammar: Grammar, { items, words }: Pattern): boolean {
  const matcher = createMatcher(grammar);
  items.forEach((item, offset) => {
    if (typeof item !== 'string') matcher.push({ key: `"${item.param}"`, offset, value: item.param });
    else matcher.push({ key: item, offset, value: words.includes(item) ? undefined : null });
  });
  return matcher.whole() !== undefined;
}

/** A synthetic operator joins the grammar only where its expansion could not be read without it. */
export function grammarOf(language: Language): Grammar {
  const known = grammars.get(language);
  if (known) return known;
  const grammar: Grammar = { endingIn: new Map(), words: new Set(), partOf: new Map(), tokensPerNode: 1 };
  const patterns = [...language.operators.values()]
    .flatMap((operator) => patternOf(operator) ?? [])
    .filter(isPostfix);
  for (const pattern of patterns) if (!isSynthetic(pattern.operator.name)) add(grammar, pattern);
  for (const pattern of patterns) {
    if (isSynthetic(pattern.operator.name) && !readsAsOthers(grammar, pattern)) add(grammar, pattern);
  }
  grammars.set(language, grammar);
  return grammar;
}

import { infixSpellingOf } from '../dialect/dialect';
import { platformGrammar } from '../dialect/platform';
import { readInfix } from '../dialect/read';
import type { Language } from '../language';
import { enforce, enforceBytes } from '../limits';
import type { NodeBudget, Tree } from '../tree';
import { grammarOf } from './grammar';
import { tokensOf } from './lexer';
import { createMatcher } from './matcher';
import { notOneExpression, unknownWord, unmatchedWord } from './parse-errors';

export function parseWithin(code: string, language: Language, budget: NodeBudget): Tree {
  const spelling = infixSpellingOf(language);
  if (spelling) return readInfix(code, platformGrammar(language, spelling), budget);
  enforceBytes('codeBytes', code);
  const grammar = grammarOf(language);
  const matcher = createMatcher(grammar);
  for (const token of tokensOf(code, grammar.words)) {
    const isWord = token.value === undefined;
    if (isWord && !grammar.words.has(token.key)) throw unknownWord(code, token, grammar, language);
    matcher.push(token);
    const index = matcher.tokens.length - 1;
    if (!matcher.endingAt[index] && !grammar.partOf.has(token.key))
      throw unmatchedWord(code, matcher, index, grammar);
    enforce('nodes', index / grammar.tokensPerNode);
  }
  const whole = matcher.whole();
  if (!whole) throw notOneExpression(code, matcher, grammar);
  enforce('nodes', (budget.nodes += whole.nodes));
  return whole.tree;
}

/** Reads one expression in the platform's own syntax. Errors give the line, the column and the cause. */
export function parseCode(code: string, language: Language): Tree {
  return parseWithin(code, language, { nodes: 0 });
}

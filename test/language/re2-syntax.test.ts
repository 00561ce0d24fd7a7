import fc from 'fast-check';
import { RE2JS } from 're2js';
import { checkStrategy } from '../../language';
import { isRe2Pattern } from '../../language/re2-syntax';
import { builtInLanguage } from '../../src/engine/library';

function engineTakes(pattern) {
  try {
    return !!RE2JS.compile(RE2JS.translateRegExp(pattern));
  } catch {
    return false;
  }
}

test.each([
  ['(?i)apple', 0],
  ['(?P<name>a)\\pL', 0],
  ['a(?=b)', 1],
  ['(?<!a)b', 1],
  ['(a)\\1', 1],
  ['a{1001}', 1],
])('the checker warns of %s as the engine would', (pattern, warnings) => {
  expect(engineTakes(pattern)).toBe(!warnings);
  expect(checkStrategy({ buy: `"a" ${JSON.stringify(pattern)} matches` }, builtInLanguage())).toHaveLength(
    warnings,
  );
});

test('it takes the patterns that the engine takes', () => {
  const pieces = String.raw`a z é . ^ $ | ( ) ) (?: (?i) (?s: (?= (?! (?<= (?<n> (?P<m> * + ? {2} {1,3} {3,1} {2,} { } [ ] [^ [a-z] [z-a] [[:alpha:]] - \d \w \b \z \1 \. \n \x41 \pL \p{Greek}`;
  const pattern = fc
    .array(fc.constantFrom(...pieces.split(' ')), { maxLength: 6 })
    .map((parts) => parts.join(''));
  fc.assert(
    fc.property(pattern, (text) => isRe2Pattern(text) === engineTakes(text)),
    { seed: 11, numRuns: 5000 },
  );
});

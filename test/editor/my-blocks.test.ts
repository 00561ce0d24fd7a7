import fc from 'fast-check';
import { parseCode, toCode } from '../../language';
import { candidatesIn, defineBlock, withUserBlock } from '../../language/user-block';
import { builtInLanguage } from '../../src/engine/library';
import { node, value } from '../support/cases';

const platform = builtInLanguage();
const WORDS = { name: ' my x', title: 'x', subtitle: '' };

function define(tree, ...names) {
  const inputs = new Map(
    candidatesIn(tree, platform).flatMap((candidate, index) =>
      names[index] ? [[candidate, names[index]]] : [],
    ),
  );
  const [block, instance] = defineBlock(WORDS, tree, inputs, { language: platform, platform });
  return { instance, language: withUserBlock(WORDS.name, block, platform) };
}

test('values with one name share an input, unless they differ', () => {
  const tree = parseCode('14 "a" av_rsi 14 "b" av_rsi >', platform);
  const { language } = define(tree, 'Days', '', 'Days');
  expect(toCode(node(' my x', { Days: value(7) }), language)).toBe('7 "a" av_rsi 7 "b" av_rsi >');
  expect(() => define(tree, '', 'Ticker', '', 'Ticker')).toThrow(/different values are named "Ticker"/);
});

test('whatever the fixed values hold, the block means what the expression did', () => {
  const awkward = fc.constantFrom('{{Input}}', '{Input}', 'a  b', '"', '\\', { a: { Input: {} } }, [[{}]]);
  fc.assert(
    fc.property(
      fc.oneof(
        awkward,
        fc.string(),
        fc.json().map((text) => JSON.parse(JSON.stringify(JSON.parse(text)))),
      ),
      (fixed) => {
        const tree = node('==', { A: value(fixed), B: value(1) });
        const { instance, language } = define(tree, '', 'Input');
        expect(parseCode(toCode(instance, language), platform)).toEqual(tree);
      },
    ),
    { seed: 7, numRuns: 200 },
  );
});

import { checkStrategy, checkTree, readMetadata } from '../../language';
import { caseLanguage, node, value } from '../support/cases';

const brief = (findings) => findings.map(({ severity, code, path }) => `${severity} ${code} ${path}`);

function languageWith(param, options?) {
  const sources = ['number', 'string', 'boolean', 'list', 'feed', 'any', 'number,string', 'Money'].map(
    (returns) => [returns, { returns, syntax: `w${returns.replace(',', '')}` }],
  );
  return readMetadata(
    { op: { title: 'Op', params: { A: param }, syntax: '{{A}} op' }, ...Object.fromEntries(sources) },
    options,
  ).language;
}

test.each([
  ['not empty', 'a', ''],
  ['no spaces', 'ab', 'a b'],
  ['regex', '^a+$', '('],
  ['json', 'false', '{a:'],
  ['json array', '[1]', '{}'],
  ['url', 'https://example.com/a', 'example'],
  ['equity symbol', 'BRK.B', 'a$b'],
  ['positive', 0.1, 0],
  ['integer', -3, 1.5],
  ['whole', 3, 1.5],
])('the constraint %s', (name, good, bad) => {
  const language = languageWith({ type: 'string,number', input: { type: 'text', constraints: [name] } });
  expect(checkTree(node('op', { A: value(good) }), language)).toEqual([]);
  expect(brief(checkTree(node('op', { A: value(bad) }), language))).toEqual(['warning constraint A']);
});

test('bounds and added constraints are checked', () => {
  const language = languageWith(
    { input: { type: 'number', max: 4, constraints: ['even'] } },
    { constraints: { even: (n) => n % 2 && 'must be even' } },
  );
  expect(checkTree(node('op', { A: value(5) }), language).map(({ message }) => message)).toEqual([
    'A of "Op" must be even; it is 5.',
    'A of "Op" must be at most 4; it is 5.',
  ]);
});

test.each([
  ['number', 'number', true],
  ['number', 'string', false],
  ['text', 'string', true],
  ['number', 'any', true],
  ['any', 'feed', true],
  ['list', 'feed', true],
  ['feed', 'list', false],
  ['string', 'number,string', true],
  ['boolean, number', 'number', true],
  ['money', 'Money', true],
  ['money', 'number', false],
])('an input of type %s given %s matches: %s', (type, given, matches) => {
  expect(brief(checkTree(node('op', { A: node(given) }), languageWith({ type })))).toEqual(
    matches ? [] : ['warning type-mismatch A'],
  );
});

test('each finding has its code and path', () => {
  const strategy = {
    buy: node('and', { A: node('gone', { X: node('price') }), B: node('now', { Old: value(1) }) }),
    sell: '"NATION" gnews_topic',
    expressions: ['"BTC/USDT" "fx" quote'],
    sel: 'true',
  };
  expect(brief(checkStrategy(strategy, caseLanguage))).toEqual([
    'error unknown-operator buy.A',
    'error unfilled-input buy.A.X.Symbol',
    'error unfilled-input buy.A.X.Date',
    'error unknown-param buy.B.Old',
    'warning type-mismatch sell',
    'warning stale-option sell.Topic',
    'warning stale-option expressions[0].Pair',
    'warning unknown-rule sel',
  ]);
});

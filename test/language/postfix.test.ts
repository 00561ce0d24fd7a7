import fc from 'fast-check';
import { parseCode, readMetadata, readStrategy, StrategyError, toCode } from '../../language';
import { canonical, languageAndTree, SEEDED } from '../support/arbitraries';
import { caseExpressions, caseLanguage, errorOf, nested, node, value } from '../support/cases';

describe.each(caseExpressions)('$name', ({ tree, code, synthetic }) => {
  test('prints', () => expect(toCode(tree, caseLanguage)).toBe(code));
  test('reads back', () => {
    const back = parseCode(code, caseLanguage);
    if (synthetic) expect(toCode(back, caseLanguage)).toBe(code);
    else expect(canonical(back)).toBe(canonical(tree));
  });
});

test('tree → code → tree is the identity in random languages', () => {
  fc.assert(
    fc.property(languageAndTree({ complete: true }), ({ metadata, tree, code }) => {
      const { language } = readMetadata(metadata);
      expect(toCode(tree, language)).toBe(code);
      expect(canonical(parseCode(code, language))).toBe(canonical(tree));
    }),
    { ...SEEDED, numRuns: 400 },
  );
});

test('any text gives a tree or a placed error', () => {
  const pieces = [
    '"',
    '[',
    ']',
    '{',
    '}',
    '\\',
    '\n',
    ' ',
    ' ',
    '1 ',
    '"a" ',
    'now ',
    'price ',
    '> ',
    'candles ',
    'mean ',
    '"ohlc" ',
    'mul_self ',
    '1e999',
    '“',
  ];
  const text = fc.oneof(fc.string({ unit: 'binary' }), fc.string({ unit: fc.constantFrom(...pieces) }));
  fc.assert(
    fc.property(text, (code) => {
      let tree;
      try {
        tree = parseCode(code, caseLanguage);
      } catch (error) {
        expect(error).toBeInstanceOf(StrategyError);
        expect(error.message).toMatch(/^Line \d+, column \d+: /);
        return;
      }
      expect(parseCode(toCode(tree, caseLanguage), caseLanguage)).toEqual(tree);
    }),
    { ...SEEDED, numRuns: 3000 },
  );
});

test('any white space separates words, and literals may hold it', () => {
  expect(parseCode('\r\n [ 1, "a b" ]\t{ "k" : 2 }\u00a0append\n', caseLanguage)).toEqual(
    node('append', { List: value([1, 'a b']), Element: value({ k: 2 }) }),
  );
});

test.each([
  ['14 "aapl"\r\n  av_rsu', 'unknown-word', 2, 3, /"av_rsu".*Did you mean "av_rsi"/],
  ['1 2 less', 'unknown-word', 1, 5, /is written: <A> <B> </],
  ['"aapl" av_rsi', 'missing-operand', 1, 8, /Period is missing/],
  ['14 av_rsi', 'missing-operand', 1, 4, /Symbol is missing/],
  ['1 "abc text', 'unclosed-string', 1, 3, /not closed/],
  ['14 “aapl” av_rsi', 'curly-quotes', 1, 4, /curly quotes/],
  ['14 "aapl” av_rsi', 'unclosed-string', 1, 4, /curly quotes/],
  ['[1, 2 text', 'unclosed-literal', 1, 1, /list is not closed/],
  ['14 "aapl" av_rsi 30', 'leftover-values', 1, 18, /2 values are left over/],
  ['1 2 mul_self', 'misplaced-word', 1, 5, /<X> <X> mul_self/],
  ['"x" "ohlc" 0 candles', 'misplaced-word', 1, 14, /candles <Adjusted> mean/],
  ['1e999 text', 'inexact-number', 1, 1, /exactly/],
  ['[12345678901234567890123] text', 'invalid-literal', 1, 1, /exactly/],
  ['1,5 text', 'unknown-word', 1, 1, /like 0.5/],
  ['  ', 'empty-code', 1, 1, /no code/],
])('%j is refused as %s', (text, code, line, column, message) => {
  expect(errorOf(() => parseCode(text, caseLanguage))).toMatchObject({
    code,
    line,
    column,
    message: expect.stringMatching(message),
  });
});

test.each([
  [node('>', { A: node('price', { Symbol: value('a') }), B: value(1) }), 'unfilled-input', 'A.Date'],
  [node('constructor'), 'unfilled-input', 'toString'],
  [node('text', { Value: node('gone') }), 'unknown-operator', 'Value'],
  [node('now', { Zone: value('x') }), 'unknown-param', 'Zone'],
  [node('text', { Value: value(NaN) }), 'invalid-tree', 'Value'],
  [{ token: 'now', args: {}, value: 1 }, 'invalid-tree', ''],
])('a tree that is not whole gives no code: %j', (tree, code, path) => {
  expect(errorOf(() => toCode(tree, caseLanguage))).toMatchObject({ code, path });
});

describe('repeated params', () => {
  const number = { input: { type: 'number' } };
  const metadata = {
    '+': { params: { A: number, B: number }, syntax: '{{A}} {{B}} +' },
    ' sum': { params: { N: number }, syntax: '{{...}}', repeat: { template: '{{N}}', join: '+', min: 2 } },
    most: { params: { N: number }, syntax: '{{...}} {{#}} most', repeat: { template: '{{N}}' } },
    ' made': { params: { K: number, N: number }, generated: true, repeat: { template: '{{N}}' } },
  };
  const writers = {
    ' made': ({ K }, rows) =>
      `${rows
        .map(({ N }) => N)
        .reverse()
        .join(' ')} ${K} made`,
  };
  const { language } = readMetadata(metadata, { writers });
  const args = { N1: value(7), N2: value(8), N3: value(9) };

  test('join into ordinary postfix', () => expect(toCode(node(' sum', args), language)).toBe('7 8 + 9 +'));
  test('read back where the code gives their number', () => {
    expect(toCode(node('most', args), language)).toBe('7 8 9 3 most');
    expect(parseCode('7 8 9 3 most', language)).toEqual(node('most', args));
  });
  test('refuse an empty row, wherever it is', () => {
    expect(errorOf(() => toCode(node(' sum', { N1: value(1), N3: value(1) }), language)).path).toBe('N2');
    expect(errorOf(() => toCode(node(' sum', { ...args, '#': value(4) }), language)).path).toBe('N4');
  });
  test('can get their code from a function', () => {
    expect(toCode(node(' made', { ...args, K: value(1) }), language)).toBe('9 8 7 1 made');
    expect(
      errorOf(() => toCode(node(' made', { ...args, K: value(1) }), readMetadata(metadata).language)).code,
    ).toBe('no-writer');
  });
});

test('a synthetic operator reads back as itself where no other has its words', () => {
  const { language } = readMetadata({ ' twice': { params: { X: {} }, syntax: '{{X}} 2 times' } });
  expect(parseCode('3 2 times', language)).toEqual(node(' twice', { X: value(3) }));
});

describe('limits', () => {
  test('500 levels pass and 501 do not', () => {
    expect(parseCode(toCode(nested(500), caseLanguage), caseLanguage)).toEqual(nested(500));
    expect(() => toCode(nested(501), caseLanguage)).toThrow('500 levels');
    expect(() => toCode(nested(100_000), caseLanguage)).toThrow('500 levels');
    expect(() => parseCode(`1${' text'.repeat(501)}`, caseLanguage)).toThrow('500 levels');
    const list = (levels) => '['.repeat(levels) + ']'.repeat(levels);
    expect(toCode(parseCode(list(500), caseLanguage), caseLanguage)).toBe(list(500));
    expect(() => parseCode(list(501), caseLanguage)).toThrow('500 levels');
    expect(() => toCode(value(JSON.parse(list(501))), caseLanguage)).toThrow('500 levels');
  });

  test('nodes are counted over the whole strategy', () => {
    const balanced = (levels) => (levels ? `${balanced(levels - 1)} `.repeat(2) + '>' : '1');
    expect(readStrategy({ buy: balanced(15) }, caseLanguage).buy).toHaveProperty('token', '>');
    expect(() => readStrategy({ buy: balanced(15), sell: balanced(15) }, caseLanguage)).toThrow(
      '100,000 nodes',
    );
    expect(() => parseCode(balanced(16), caseLanguage)).toThrow('100,000 nodes');
  });

  test('repeated placeholders cannot blow up the code', () => {
    let tree = value(1);
    for (let level = 0; level < 200; level++) tree = node('square', { X: tree });
    expect(() => toCode(tree, caseLanguage)).toThrow('10 MB');
    expect(() => parseCode(`"${'x'.repeat(11_000_000)}"`, caseLanguage)).toThrow('10 MB');
  });
});

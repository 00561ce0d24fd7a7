import fc from 'fast-check';
import { lintMetadata, parseCode, parseFormula, readMetadata, toCode, toFormula } from '../../language';
import { diffLanguages } from '../../language/metadata/diff';
import { slotsOf } from '../../language/slots';
import { defineBlock, candidatesIn } from '../../language/user-block';
import { builtInLanguage } from '../../src/engine/library';
import { verifyOperators } from '../../src/testing';
import { SEEDED } from '../support/arbitraries';
import { caseLanguage, errorOf, node, value } from '../support/cases';

const builtIn = builtInLanguage();

function treesOf(language, names = [...language.operators.keys()]) {
  const literal = fc.oneof(
    fc.integer({ min: -3, max: 3 }),
    fc.constantFrom(0.5, 1e21, -1e-7, true, null),
    fc.string({ unit: 'binary', maxLength: 4 }),
    fc.constantFrom(`'"\\\n`, [1, 'a', [false]], { a: -1 }),
  );
  const tree = (depth) => {
    if (!depth) return literal.map(value);
    const child = tree(depth - 1);
    const branch = fc
      .tuple(fc.constantFrom(...names), fc.array(child, { minLength: 8, maxLength: 8 }))
      .map(([name, children]) => {
        const operator = language.operators.get(name);
        return node(
          name,
          Object.fromEntries(
            slotsOf(operator, operator.repeat?.start ?? 0).map((slot, index) => [slot.name, children[index]]),
          ),
        );
      });
    return fc.oneof(literal.map(value), branch, branch, branch);
  };
  return tree(3);
}

describe('formulas', () => {
  const [a, b, c] = ['close', 'open', 'high'].map((field) => `this_symbol ${field}`);

  test.each([
    ['rsi(close, 14) < 30', `${a} 14 rsi 30 <`, 'rsi(14) < 30'],
    ['SMA(50)', `${a} 50 sma`, 'sma(50)'],
    ['close("QQQ") > close("QQQ")[1]', '"QQQ" close "QQQ" close 1 bars_ago >'],
    ['close - 2 * atr(14)', `${a} 2 this_symbol 14 atr * -`],
    ['close crosses above open', `${a} ${b} crosses_above`],
    ['crosses_above(close, open)', `${a} ${b} crosses_above`, 'close crosses above open'],
    ['not close and open or high', `${a} not ${b} and ${c} or`],
    ['10 - (3 - 2)', '10 3 2 - -'],
    ['-2 ^ 2', '2 2 pow neg'],
    ['(-2) ^ 2 - -1', '-2 2 pow -1 -'],
    ['-(3)', '3 neg'],
    ['(close + open)[1]', `${a} ${b} + 1 bars_ago`],
    [
      'av_rsi(2) = .5 AND \'a\' <> "b"',
      '2 this_symbol av_rsi 0.5 == "a" "b" != and',
      'av_rsi(2, this_symbol) == 0.5 and "a" != "b"',
    ],
    ['all_of(true, false, null)', 'true false and null and'],
  ])('%s', (formula, code, printed = formula) => {
    const tree = parseFormula(formula, builtIn);
    expect([toCode(tree, builtIn), toFormula(tree, builtIn)]).toEqual([code, printed]);
  });

  test.each([
    ['rsi(14) <', 1, 10, /a value should be here, but it ends/],
    ['close >\n  smaa(50)', 2, 3, /unknown word "smaa".*"sma"/],
    ['sma(1, 2, 3)', 1, 1, /sma\(Value, Period\)/],
    ['sma(50', 1, 7, /"\)" or ","/],
    ['30 < rsi(2) < 70', 1, 13, /brackets/],
    ['close("QQQ)', 1, 7, /not closed/],
  ])('%j is refused at its place', (formula, line, column, cause) =>
    expect(errorOf(() => parseFormula(formula, builtIn))).toMatchObject({
      line,
      column,
      message: expect.stringMatching(cause),
    }),
  );

  test.each([
    `${'('.repeat(100_000)}1`,
    `1${' + 1'.repeat(600)}`,
    `${'abs('.repeat(600)}1${')'.repeat(600)}`,
    '['.repeat(9000),
  ])('deep formula %# is refused', (formula) =>
    expect(() => parseFormula(formula, builtIn)).toThrow('500 levels'),
  );

  test('500 levels are read', () =>
    expect(parseFormula(`${'1 - ('.repeat(499)}1 - 1${')'.repeat(499)}`, builtIn)).toMatchObject({
      token: '-',
    }));

  test.each([
    ['the built-in library', builtIn, undefined],
    [
      'its signs',
      builtIn,
      ['+', '-', '*', 'pow', 'mod', 'neg', 'not', 'and', 'or', '<', '<=', '==', 'crosses_below', 'bars_ago'],
    ],
    ['another platform', caseLanguage, undefined],
  ])('any tree of %s comes back with the same code', (_, language, names) =>
    fc.assert(
      fc.property(treesOf(language, names), (tree) => {
        expect(toCode(parseFormula(toFormula(tree, language), language), language)).toBe(
          toCode(tree, language),
        );
      }),
      { ...SEEDED, numRuns: 300 },
    ),
  );
});

describe('an infix platform', () => {
  const params = (...names) => Object.fromEntries(names.map((name) => [name, { input: { type: 'any' } }]));
  const binary = (sign, more = {}) => ({ params: params('A', 'B'), syntax: `{{A}} ${sign} {{B}}`, ...more });
  const metadata = {
    close: { syntax: 'close', dialect: { true: 'True', false: 'False', null: 'None', quote: "'" } },
    rsi: { params: params('Source', 'N'), syntax: 'rsi({{Source}}, {{N}})' },
    minus: binary('-'),
    times: binary('*'),
    power: binary('**'),
    less: binary('<'),
    both: binary('&', { precedence: 45 }),
    negated: { params: params('A'), syntax: '~{{A}}' },
    shift: { params: params('A', 'N'), syntax: '{{A}}.shift({{N}})' },
    pick: {
      params: params('Then', 'If', 'Else'),
      syntax: '{{Then}} if {{If}} else {{Else}}',
      precedence: 5,
      associativity: 'right',
    },
    all: { params: params('C'), syntax: 'AllOf({{...}})', repeat: { template: '{{C}}', separator: ',' } },
    any: {
      params: params('C'),
      syntax: '{{...}}',
      repeat: { template: '{{C}}', separator: '|', min: 2 },
      precedence: 44,
    },
    ' twice': { params: params('A'), syntax: '{{A}} * 2 - 1' },
  };
  const { language } = readMetadata(metadata);
  const minus = (A, B) => node('minus', { A, B });

  test.each([
    '10 - (3 - 2)',
    '10 - 3 - 2',
    '(rsi(close, 14) < 30) & ~(close < 1)',
    "AllOf(True, 'it\\'s', None)",
    '(1 - close).shift(1) ** 2',
    '1 | 2 & 3 | 4',
    '1 if 2 else 3 if 4 else 5',
  ])('reads and prints %s', (code) => expect(toCode(parseCode(code, language), language)).toBe(code));

  test('any tree comes back from its code', () =>
    fc.assert(
      fc.property(treesOf(language, Object.keys(metadata).slice(0, -1)), (tree) => {
        expect(parseCode(toCode(tree, language), language)).toEqual(tree);
      }),
      { ...SEEDED, numRuns: 500 },
    ));

  test('needs no new key: signs bind as usual, and a join stands between rows', () => {
    const plain = readMetadata({
      minus: binary('-'),
      all: { ...metadata.all, repeat: { template: '{{C}}', join: ',' } },
    }).language;
    const tree = node('all', {
      C1: minus(value(10), minus(value(3), value(2))),
      C2: value(true),
      C3: value('a'),
    });
    expect(toCode(tree, plain)).toBe('AllOf(10 - (3 - 2), true, "a")');
  });

  test('brackets what goes into a synthetic operator, and makes blocks', () => {
    const twice = node(' twice', { A: minus(value(1), value(2)) });
    expect(toCode(minus(value(0), twice), language)).toBe('0 - ((1 - 2) * 2 - 1)');
    const tree = parseCode('rsi(close, 14) < 30', language);
    const inputs = new Map([[candidatesIn(tree, language)[0], 'Bars']]);
    expect(
      defineBlock({ name: ' my low', title: 'low', subtitle: '' }, tree, inputs, {
        language,
        platform: language,
      })[0].syntax,
    ).toBe('rsi(close, {{Bars}}) < 30');
  });

  test('lints clean, passes verifyOperators, and has its changes found', () => {
    expect(lintMetadata(metadata)).toEqual([]);
    expect(verifyOperators(metadata)).toHaveLength(13);
    const changed = { ...metadata, both: binary('&'), close: { syntax: 'close' } };
    expect(lintMetadata(changed)).toMatchObject([{ code: 'missing-precedence', operator: 'both' }]);
    const codes = diffLanguages(language, readMetadata(changed).language).map(({ code }) => code);
    expect(codes).toEqual(expect.arrayContaining(['precedence-changed', 'spelling-changed']));
  });
});

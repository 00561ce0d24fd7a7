import { lintMetadata, readMetadata, toCode } from '../../language';
import { repairedMetadata } from '../../language/metadata/write-metadata';
import { caseMetadata, errorOf, node, value } from '../support/cases';

const number = { input: { type: 'number' } };
const withSyntax = (syntax, more = {}) => ({
  op: { params: { A: number, Period: number }, syntax, ...more },
});
const codeOf = (metadata) =>
  toCode(node('op', { A: value(1), Period: value(2) }), readMetadata(metadata).language);
const findings = (metadata, options?) =>
  lintMetadata(metadata, options).map(({ severity, code, operator, path }) => [
    severity,
    code,
    operator,
    path,
  ]);

test('every awkward operator is kept, and each slip is named with its place', () => {
  expect([...readMetadata(caseMetadata).language.operators.keys()]).toEqual(Object.keys(caseMetadata));
  expect(
    findings(caseMetadata)
      .map((finding) => finding.join(' '))
      .sort(),
  ).toEqual([
    'warning category-spelling av_sma category',
    'warning constraint-spelling av_sma params.Period.input.constraints',
    'warning in-mismatch av_sma in',
    'warning input-type-spelling av_sma params.Period.input.type',
    'warning placeholder-braces av_rsi syntax',
    'warning placeholder-braces av_sma template',
    'warning placeholder-spelling av_sma template',
    'warning placeholder-spelling less syntax',
    'warning placeholder-spelling less syntax',
    'warning template-forgot-param av_sma template',
  ]);
});

test.each([
  '{{{A}} {{Period}} op',
  '{{A}}} {{Period}} op',
  '{{{A}}} {{Period}} op',
  '{A}} {{Period}} op',
  '{{A} {{Period}} op',
  '{A} {{Period}} op',
  '{{A {{Period}} op',
  '{{A}} Period}} op',
  '{{a}} {{Period}} op',
  '{{A}} {{ per iod }} op',
  '{{A}}{{Period}} op',
  '"{{A}}" {{Period}} op',
])('%s is repaired with a warning', (syntax) => {
  expect(codeOf(withSyntax(syntax))).toBe('1 2 op');
  expect(findings(withSyntax(syntax))).toEqual([['warning', expect.any(String), 'op', 'syntax']]);
});

test('white space in a syntax is tidied, except inside a string', () => {
  expect(codeOf(withSyntax('  {{A}}\n\t"a  b"   {{Period}} op '))).toBe('1 "a  b" 2 op');
});

test('braces of a JSON constant are not taken for stray ones', () => {
  expect(codeOf(withSyntax('{"a": {{A}}} {{Period}} op'))).toBe('{"a": 1} 2 op');
});

test('a missing syntax is the params, then the name', () => {
  expect(codeOf(withSyntax(undefined))).toBe('1 2 op');
  expect(findings(withSyntax(undefined))).toEqual([['warning', 'missing-syntax', 'op', 'syntax']]);
});

test.each([
  ['unknown-placeholder', { syntax: '{{Nope}} bad' }],
  ['unknown-placeholder', { syntax: 'bad', template: '{{Nope}}' }],
  ['no-options', { params: { A: { input: { type: 'dropdown', options: {} } } } }],
  ['unknown-input-type', { params: { A: { input: { type: 'hologram' } } } }],
  ['bad-dependency', { params: { A: { input: { type: 'dropdown', dependsOn: 'A', options: {} } } } }],
  ['unclosed-string', { params: { A: number }, syntax: '"x{{A}}" bad' }],
  ['wrong-type', { params: 3 }],
  ['wrong-type', { syntax: ['bad'] }],
  ['wrong-type', null],
  ['bad-repeat', { params: { A: number }, syntax: 'bad', repeat: { template: '{{A}}' } }],
])('%s leaves out that one operator', (code, bad) => {
  const { language, diagnostics } = readMetadata({ bad, good: { syntax: 'good' } });
  expect([...language.operators.keys()]).toEqual(['good']);
  expect(diagnostics).toEqual([expect.objectContaining({ severity: 'error', code, operator: 'bad' })]);
});

test.each([
  [
    'a prefix syntax among postfix ones',
    {
      neg: { params: { A: number }, syntax: '{{A}} neg' },
      op: { params: { A: number }, syntax: 'minus {{A}}' },
    },
  ],
  ['a second name for the same code', { x: { syntax: 'x' }, op: { syntax: 'x' } }],
  [
    'a syntax that others already spell',
    { x: { syntax: 'x' }, neg: { params: { A: number }, syntax: '{{A}} neg' }, op: { syntax: 'x neg' } },
  ],
  [
    'one word with two arities',
    {
      x: { params: { A: number }, syntax: '{{A}} x' },
      op: { params: { A: number, B: number }, syntax: '{{A}} {{B}} x' },
    },
  ],
])('the linter warns that %s cannot be read back', (_, metadata) => {
  expect(findings(metadata)).toEqual([['warning', 'unreadable-syntax', 'op', 'syntax']]);
});

test('a registered constraint is no slip', () => {
  const metadata = {
    op: { params: { A: { input: { type: 'number', constraints: ['even'] } } }, syntax: '{{A}} op' },
  };
  expect(findings(metadata)).toEqual([['warning', 'unknown-constraint', 'op', 'params.A.input.constraints']]);
  expect(findings(metadata, { constraints: { even: () => undefined } })).toEqual([]);
});

test('__proto__ is a good name', () => {
  const { language } = readMetadata(
    '{ "__proto__": { params: { "__proto__": {} }, syntax: "{{__proto__}} p" }, }',
  );
  expect(toCode(JSON.parse('{"token":"__proto__","args":{"__proto__":{"value":1}}}'), language)).toBe('1 p');
});

test('an operator given twice is reported', () => {
  expect(lintMetadata('{"a": {"syntax": "a"},\n"a": {"syntax": "b"}}')[0].message).toMatch(
    /^Line 2, column 1: the key "a" is given twice/,
  );
});

test('text that is not JSON is refused with its place', () => {
  expect(errorOf(() => readMetadata('{\n  "a": {]\n}'))).toMatchObject({
    code: 'invalid-json',
    line: 2,
    column: 9,
  });
  expect(() => readMetadata('[]')).toThrow('must be an object');
});

test('the limits on metadata are named', () => {
  const many = (count) =>
    Object.fromEntries(Array.from({ length: count }, (_, index) => [`o${index}`, { syntax: `o${index}` }]));
  expect(readMetadata(many(10_000)).language.operators.size).toBe(10_000);
  expect(() => readMetadata(many(10_001))).toThrow('10,000 operators');
  const huge = { a: { title: 'é'.repeat(11_000_000) } };
  expect(() => readMetadata(huge)).toThrow('20 MB');
  expect(() => readMetadata(JSON.stringify(huge))).toThrow('20 MB');
});

test('repaired metadata lints clean and means the same', () => {
  const { language, diagnostics } = readMetadata(caseMetadata);
  const repaired = repairedMetadata(caseMetadata, language, diagnostics);
  expect(lintMetadata(repaired)).toEqual([]);
  expect(repaired.av_rsi).toEqual({ ...caseMetadata.av_rsi, syntax: '{{Period}} {{Symbol}} av_rsi' });
  expect(repaired.av_sma).toMatchObject({
    in: 3,
    category: 'Technical Indicators',
    template: '{{Symbol}} SMA {{Period}} days {{Offset}}',
  });
});

test.each([
  [{ input: { type: 'number', default: '14' } }, ['bad-default']],
  [{ input: { type: 'checkbox', default: 'true' } }, ['bad-default']],
  [{ input: { type: 'date', default: '1/2/2024' } }, ['bad-default']],
  [{ input: { type: 'text', default: 14 } }, ['bad-default']],
  [{ type: 'number', input: { type: 'any', default: '14' } }, ['bad-default']],
  [{ type: 'list', input: { type: 'text', constraints: ['json array'], default: [1] } }, []],
  [{ type: 'number', input: { type: 'number', default: 0 } }, []],
])('the default of %j must fit its input', (param, codes) => {
  expect(lintMetadata({ op: { params: { A: param }, syntax: '{{A}} op' } }).map(({ code }) => code)).toEqual(
    codes,
  );
});

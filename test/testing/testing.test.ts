import { readFileSync } from 'node:fs';
import * as Blockly from 'blockly/core';
import { builtInMetadata } from '../../src/engine';
import { generateCode, verifyOperators } from '../../src/testing';
import { caseExpressions, caseMetadata } from '../support/cases';
import { FIELD_KIND_METADATA } from '../support/field-kinds';

test('generateCode gives the code of each case, and leaves nothing registered', () => {
  for (const { tree, code } of caseExpressions) expect(generateCode(caseMetadata, tree)).toBe(code);
  expect(Reflect.ownKeys(Blockly.Blocks)).toEqual([]);
});

test.each([[caseMetadata], [FIELD_KIND_METADATA], [builtInMetadata()]])(
  'verifyOperators passes sound metadata (%#)',
  (metadata) => {
    expect(verifyOperators(metadata)).toEqual(Object.keys(metadata));
  },
);

test('verifyOperators lists every operator that fails', () => {
  const metadata = {
    fine: { syntax: 'fine' },
    broken: { syntax: '{{X}} broken' },
    twin: { syntax: 'fine' },
    ' unwritten': { generated: true },
  };
  expect(() => verifyOperators(metadata)).toThrow(
    /"broken" at syntax[^]*"twin": Its code, read back[^]*" unwritten": No registered function/,
  );
});

describe('what version 1 stored', () => {
  const fixture = (name) => readFileSync(`test/fixtures/v1/${name}`, 'utf8');

  test('a saved file gives its code', () => {
    const retired = { syntax: '{{Level}} retired', params: { Level: { input: { type: 'number' } } } };
    expect(generateCode({ ...builtInMetadata(), retired }, fixture('saved.json')).split('\n')).toEqual([
      '14 "aapl" av_rsi 30 < this_symbol "bullish" "hammer" candle_pattern and',
      '14 "aapl" av_rsi 70 >',
      '5',
      '{"a":1,"b":[true,null]}',
      '""',
      '0 retired',
      '"x" upper',
    ]);
  });

  test.each(['cases.json', 'cases.xml'])('a pack installs, and %s gives the code of each case', (name) => {
    expect(generateCode(JSON.parse(fixture('pack.json')), fixture(name)).split('\n')).toEqual(
      caseExpressions.map(({ code }) => code),
    );
  });
});

test('a muted row of version 2 stays out of the code', () => {
  expect(generateCode(builtInMetadata(), readFileSync('test/fixtures/v2/muted-row.json'))).toBe(
    '1 0 > 3 0 > and',
  );
});

const { readFileSync } = require('node:fs');
const { generateCode, verifyOperators } = require('strategy-blocks/testing');

const metadata = readFileSync(`${__dirname}/../script-tag/operators.json5`);
const rsi = (args) => ({ token: 'rsi', args });

test('every operator becomes a block, generates, and comes back', () => {
  expect(verifyOperators(metadata)).toEqual(['rsi', '<']);
});

test('a tree gives its code', () => {
  expect(generateCode(metadata, rsi({ Symbol: { value: 'aapl' }, Period: { value: 9 } }))).toBe(
    '9 "aapl" rsi',
  );
});

test('an unfilled input gives none', () => {
  expect(() => generateCode(metadata, rsi({ Period: { value: 9 } }))).toThrow(/Symbol/);
});

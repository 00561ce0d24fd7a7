import fc from 'fast-check';
import { blockOfRule } from '../../blocks/fit';
import { withUserOperators } from '../../generators/saved-file';
import { readTopBlock } from '../../generators/workspace-to-entries';
import { parseCode, toCode } from '../../language';
import { redrawKeepingBlocks } from '../../src/editor/canvas/keep-blocks';
import { builtInLanguage } from '../../src/engine/library';
import { node, value } from '../support/cases';

const platform = builtInLanguage();
const language = withUserOperators(platform, {
  ' my low': {
    params: { Level: { input: { type: 'number' } } },
    syntax: 'equity {{Level}} < equity {{Level}} != and',
  },
});
const tree = (code) => parseCode(code, platform);
const allOf = (...trees) =>
  node(' all_of', Object.fromEntries(trees.map((each, index) => [`Condition${index + 1}`, each])));
const treeOf = (block) => readTopBlock(block, { nodes: 0 }).tree;
const blocksIn = (block) => [
  block,
  ...Object.values(block.inputs ?? {}).flatMap((socket) => (socket.block ? blocksIn(socket.block) : [])),
];

/** A rule whose every block has an id, a comment and a fold. */
function drawn(shown) {
  const rule = blockOfRule('buy', shown, language);
  blocksIn(rule).forEach((block, id) =>
    Object.assign(block, { id: `${id}`, collapsed: id % 2 > 0, icons: { comment: { text: `${id}` } } }),
  );
  return rule;
}
const edited = (rule, code) => redrawKeepingBlocks(rule, tree(code), { language, platform });
const marks = (rule) => blocksIn(rule).map(({ type, id, collapsed, icons }) => [type, id, collapsed, icons]);
const rows = ['1 2 >', '3 4 >', '5 6 > 7 8 > and', '9 10 >'];
const low = (level) => node(' my low', { Level: value(level) });

test("one changed number leaves every block, comment and fold, and the user's own block", () => {
  const rule = drawn(allOf(...rows.map(tree), low(30)));
  const code = toCode(treeOf(rule), language);
  for (const [changed, expected] of [
    [code.replace('3 4', '3 44'), allOf(...rows.map((row) => tree(row.replace('3 4', '3 44'))), low(30))],
    [code.replaceAll('30', '25'), allOf(...rows.map(tree), low(25))],
  ]) {
    const redrawn = edited(rule, changed);
    expect(treeOf(redrawn)).toEqual(expected);
    expect(marks(redrawn)).toEqual(marks(rule));
  }
});

test.each([
  ['a condition added at the end', [...rows, '0 1 <']],
  ['one added at the start', ['0 1 <', ...rows]],
  ['one removed', rows.slice(1)],
  ['two swapped', [rows[1], rows[0], rows[2], rows[3]]],
])('%s is a row of the same "all of"', (_, wanted) => {
  const expected = allOf(...wanted.map(tree));
  const redrawn = edited(drawn(allOf(...rows.map(tree))), toCode(expected, language));
  expect(treeOf(redrawn)).toEqual(expected);
  expect(blocksIn(redrawn)[1].id).toBe('1');
});

test('a branch that is wrapped, or wrapped and changed, keeps its blocks', () => {
  const rule = drawn(low(30));
  for (const level of [30, 31]) {
    const expected = node('not', { A: low(level) });
    const redrawn = edited(rule, toCode(expected, language));
    expect(treeOf(redrawn)).toEqual(expected);
    expect(marks(redrawn).at(-1)).toEqual(marks(rule).at(-1));
  }
});

test("a user's block that can no longer say the code is unpacked", () => {
  const code = 'equity 30 < equity 31 != and';
  expect(treeOf(edited(drawn(low(30)), code))).toEqual(tree(code));
});

test('a muted row stays in its place', () => {
  const rule = drawn(allOf(...rows.map(tree)));
  blocksIn(rule)[1].extraState.muted = [2];
  const redrawn = edited(rule, toCode(treeOf(rule), language).replace('9 10', '9 11'));
  expect(marks(redrawn)).toEqual(marks(rule));
  expect(blocksIn(redrawn)[1].extraState).toMatchObject({ rows: 4, muted: [2] });
});

test('whatever was there, the blocks say the new code', () => {
  const { any } = fc.letrec((next) => ({
    any: fc.oneof(
      { maxDepth: 4 },
      fc.integer({ min: 1, max: 3 }).map(low),
      fc.constantFrom(value(true), value([1]), tree('1 2 >')),
      fc.array(next('any'), { minLength: 2, maxLength: 4 }).map((trees) => allOf(...trees)),
      next('any').map((A) => node('not', { A })),
    ),
  }));
  const property = fc.property(any, any, (before, after) => {
    const code = toCode(after, language);
    expect(toCode(treeOf(edited(drawn(before), code)), language)).toBe(code);
  });
  fc.assert(property, { seed: 11, numRuns: 150 });
});

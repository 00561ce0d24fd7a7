import * as Blockly from 'blockly/core';
import fc from 'fast-check';
import { readDocument } from '../../generators/read-document';
import { toCode } from '../../language';
import { builtInMetadata } from '../../src/engine';
import { caseMetadata, node, value } from '../support/cases';
import { kitFor, loaded, settled } from '../support/workspaces';

const metadata = builtInMetadata();
const allOf = (...conditions) =>
  node(
    ' all_of',
    Object.fromEntries(conditions.flatMap((tree, index) => (tree ? [[`Condition${index + 1}`, tree]] : []))),
  );
const above = (level) => node('>', { A: value(level), B: value(0) });
const repeating = (workspace) => workspace.getAllBlocks(true).find((block) => block.changeRows);
const act = (workspace, row, text) =>
  repeating(workspace)
    .actionsForRow(row)
    .find((action) => action.text.includes(text))
    ?.run();

test('− takes an empty row before a filled one', () => {
  const kit = kitFor(metadata);
  const workspace = loaded(kit, { buy: allOf(above(1), undefined, above(3)) });
  repeating(workspace).changeRows(-1);
  expect(kit.toCode(workspace)).toEqual({ buy: '1 0 > 3 0 > and' });
});

test("a removed row's block stays, loose", () => {
  const kit = kitFor(metadata);
  const workspace = loaded(kit, { buy: allOf(above(1), above(2), above(3)) });
  act(workspace, 1, 'Remove');
  expect(kit.toCode(workspace)).toEqual({ buy: '2 0 > 3 0 > and', expressions: ['1 0 >'] });
});

test('a muted row leaves the code and stays in the file, through JSON, XML and a platform that lacks the operator', () => {
  const kit = kitFor(metadata);
  const workspace = loaded(kit, { buy: allOf(above(1), above(2)) });
  expect(kit.save(workspace).version).toBe(1);
  act(workspace, 1, 'Mute');
  const file = kit.save(workspace);
  expect(file.version).toBe(2);
  const elsewhere = kitFor({ now: caseMetadata.now });
  const sources = [file, Blockly.Xml.workspaceToDom(workspace), elsewhere.save(loaded(elsewhere, file))];
  for (const source of sources) {
    const reopened = loaded(kit, source);
    expect(kit.toCode(reopened)).toEqual({ buy: '2 0 >' });
    act(reopened, 1, 'Unmute');
    expect(kit.toCode(reopened)).toEqual({ buy: '1 0 > 2 0 > and' });
  }
  const { tree } = readDocument(file, kit.language).entries[0];
  expect(toCode(tree, kit.language)).toBe('2 0 >');
  expect(kit.toStrategy(loaded(kit, { buy: tree }))).toEqual({ buy: tree });
  act(workspace, 2, 'Mute');
  expect(() => kit.toCode(workspace)).toThrow(/every row is muted/);
});

test('muting cannot take a counted operator below its minimum', () => {
  const kit = kitFor({
    avg: {
      params: { V: { type: 'number' } },
      syntax: '{{...}} {{#}} avg',
      repeat: { template: '{{V}}', min: 2 },
    },
  });
  const workspace = loaded(kit, '1 2 3 3 avg');
  act(workspace, 2, 'Mute');
  expect(kit.generator.workspaceToCode(workspace)).toBe('1 3 2 avg');
  act(workspace, 1, 'Mute');
  expect(() => kit.toCode(workspace)).toThrow(/too many rows are muted/);
});

test('any edits of rows give the code of a plain list, and undo one by one', async () => {
  const kit = kitFor(metadata);
  const edits = fc.array(fc.tuple(fc.constantFrom('up', 'down', 'ute the', 'Remove'), fc.nat(4)), {
    maxLength: 8,
  });
  const property = fc.asyncProperty(edits, async (steps) => {
    const rows = ['1', 'now', '3', 'equity', '5'].map((code) => ({ code, isMuted: false }));
    const args = rows.map(({ code }, index) => [`Value${index + 1}`, +code ? value(+code) : node(code)]);
    const workspace = loaded(kit, { size: node(' sum', Object.fromEntries(args)) });
    const earlier = [];
    for (const [edit, pick] of steps) {
      const at = pick % rows.length;
      const to = at + ({ up: -1, down: 1 }[edit] ?? 0);
      if (!rows[to] || (edit === 'Remove' && rows.length === 2)) continue;
      earlier.push(kit.toStrategy(workspace));
      const [row] = rows.splice(at, 1);
      if (edit !== 'Remove') rows.splice(to, 0, { ...row, isMuted: row.isMuted !== (edit === 'ute the') });
      act(workspace, at + 1, edit);
      await settled();
      const codes = rows
        .filter(({ isMuted }) => !isMuted)
        .map(({ code }, index) => (index ? `${code} +` : code));
      if (codes.length) expect(kit.toCode(workspace).size).toBe(codes.join(' '));
    }
    for (const strategy of earlier.reverse()) {
      workspace.undo(false);
      expect(kit.toStrategy(workspace)).toEqual(strategy);
    }
  });
  await fc.assert(property, { seed: 11, numRuns: 40 });
});

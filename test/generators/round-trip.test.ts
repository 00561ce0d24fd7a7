import * as Blockly from 'blockly/core';
import fc from 'fast-check';
import { workspaceOfEntries } from '../../generators/entries-to-workspace';
import { readDocument } from '../../generators/read-document';
import { writeXml } from '../../generators/write-xml';
import { readMetadata } from '../../language';
import { canonical, json, languageAndTree, SEEDED } from '../support/arbitraries';
import { caseExpressions, caseMetadata, nested } from '../support/cases';
import { kitFor, loaded, looseBlock, newWorkspace } from '../support/workspaces';

const NO_OPERATORS = readMetadata({}).language;
const treeIn = (source) => canonical(readDocument(source, NO_OPERATORS).entries[0].tree);

/** Sends the tree down every road between trees, blocks, JSON and XML, with stock Blockly loading and saving. */
function expectRoundTrips(kit, tree, code?) {
  const expected = canonical(tree);
  const state = JSON.parse(JSON.stringify(workspaceOfEntries([{ path: '', tree }], kit.language)));
  const fromJson = newWorkspace();
  const fromXml = newWorkspace();
  Blockly.serialization.workspaces.load(state, fromJson);
  Blockly.Xml.domToWorkspace(Blockly.utils.xml.textToDom(writeXml(state)), fromXml);
  for (const workspace of [loaded(kit, tree), fromJson, fromXml]) {
    expect(canonical(kit.toTree(looseBlock(workspace)))).toBe(expected);
    if (code) expect(kit.generator.workspaceToCode(workspace)).toBe(code);
    if (code) expect(kit.generator.blockToCode(looseBlock(workspace))[0]).toBe(code);
    const xml = Blockly.Xml.workspaceToDom(workspace);
    expect(treeIn(JSON.stringify(Blockly.serialization.workspaces.save(workspace)))).toBe(expected);
    expect(treeIn(Blockly.Xml.domToText(xml))).toBe(expected);
    expect(treeIn(Blockly.Xml.domToPrettyText(xml))).toBe(expected);
  }
}

test.each(caseExpressions)('$name', ({ tree, code }) => expectRoundTrips(kitFor(caseMetadata), tree, code));

test.each([true, false])('random trees in random languages (complete: %s)', (complete) => {
  fc.assert(
    fc.property(languageAndTree({ complete }), ({ metadata, tree, code }) => {
      const kit = kitFor(metadata);
      expectRoundTrips(kit, tree, code);
      kit.dispose();
    }),
    SEEDED,
  );
});

test('any JSON value as a literal block', () => {
  const kit = kitFor({});
  fc.assert(
    fc.property(json, (value) => expectRoundTrips(kit, { value }, JSON.stringify(value))),
    SEEDED,
  );
});

test('a tree survives any change of operators, and is whole when they return', () => {
  const other = languageAndTree({ complete: true });
  fc.assert(
    fc.property(
      languageAndTree({ complete: true }),
      other,
      fc.nat(31),
      ({ metadata, tree, code }, changed, mask) => {
        const replacements = Object.values(changed.metadata);
        const drifted = Object.entries(metadata).flatMap(([name, operator], index) => {
          if ((mask >> index) & 1) return [[name, operator]];
          return replacements[index] ? [[name, replacements[index]]] : [];
        });
        const before = kitFor(metadata);
        const after = kitFor(Object.fromEntries(drifted));
        const adrift = loaded(after, JSON.stringify(before.save(loaded(before, tree))));
        expect(canonical(after.toTree(looseBlock(adrift)))).toBe(canonical(tree));
        for (const saved of [JSON.stringify(after.save(adrift)), Blockly.Xml.workspaceToDom(adrift)]) {
          expect(before.generator.workspaceToCode(loaded(before, saved))).toBe(code);
        }
        [before, after].forEach((kit) => kit.dispose());
      },
    ),
    SEEDED,
  );
});

test('500 levels go through blocks, JSON and XML', () => {
  const kit = kitFor(caseMetadata);
  const saved = kit.save(loaded(kit, { buy: nested(500) }));
  expect(treeIn(JSON.stringify(saved))).toBe(canonical(nested(500)));
  expect(treeIn(writeXml(saved.workspace))).toBe(canonical(nested(500)));
});

import * as Blockly from 'blockly/core';
import fc from 'fast-check';
import { stateOfValue } from '../../blocks/field-state';
import { stateOfText, textOfState } from '../../blocks/field-text';
import { fits } from '../../language/field-kinds';
import { json, SEEDED } from '../support/arbitraries';
import { node, value } from '../support/cases';
import { fieldOf, kitFor, loaded, looseBlock, newWorkspace, settled } from '../support/workspaces';

test.each([
  ['number', '', '?'],
  ['number', ' 1,5 ', '1.5'],
  ['number', '0,125', '0.125'],
  ['number', '-.5e1', '-5'],
  ['number', '1,000', '?"1,000"'],
  ['number', '1,000.5', '?"1,000.5"'],
  ['number', '1O', '?"1O"'],
  ['number', '0x10', '?"0x10"'],
  ['number', '1e999', '?"1e999"'],
  ['number', '9007199254740993', '?"9007199254740993"'],
  ['text', '007', '"007"'],
  ['json', '[1, 2]', '[1,2]'],
  ['json', '[1,', '?"[1,"'],
  ['any', '12', '12'],
  ['any', '"12"', '"12"'],
  ['any', 'aapl', '"aapl"'],
  ['any', '1,000', '?"1,000"'],
  ['string', '', '""'],
])('typing in a %s field: %j is %s', (kind, text, state) => expect(stateOfText(kind, text)).toBe(state));

test('what a field shows for a value gives that value when typed', () => {
  fc.assert(
    fc.property(fc.constantFrom('number', 'text', 'json', 'any', 'string', 'date'), json, (kind, item) => {
      fc.pre(fits(kind, item));
      expect(stateOfText(kind, textOfState(kind, stateOfValue(item)))).toBe(stateOfValue(item));
    }),
    { ...SEEDED, numRuns: 2000 },
  );
});

describe.each(['{{A}} {{B}} {{C}}', '{{C}} {{B}} {{A}}'])(
  'a chain of dependent dropdowns, shown as %s',
  (template) => {
    const dropdown = (options, dependsOn?) => ({ input: { type: 'dropdown', options, dependsOn } });
    const params = {
      A: dropdown({ one: 1, two: 2 }),
      B: dropdown({ 1: { 'x one': 'x', 'y one': 'y' }, 2: { z: 'z' } }, 'A'),
      C: dropdown({ x: { p: 'p' }, y: { q: 'q', r: 'r' }, z: { s: 's' } }, 'B'),
    };
    const metadata = { op: { params, template, syntax: '{{A}} {{B}} {{C}} op' } };

    test('follows its parent, and undoes in one step', async () => {
      const kit = kitFor(metadata);
      const workspace = loaded(kit, '1 "y" "r" op');
      const block = looseBlock(workspace);
      expect(
        fieldOf(block, 'B')
          .getOptions(false)
          .map(([label]) => label),
      ).toEqual(['x one', 'y one']);
      fieldOf(block, 'A').setValue('2');
      expect(kit.generator.workspaceToCode(workspace)).toBe('2 "z" "s" op');
      await settled();
      workspace.undo(false);
      expect(kit.generator.workspaceToCode(workspace)).toBe('1 "y" "r" op');
      expect(fieldOf(block, 'C').getText()).toBe('r');
      workspace.undo(true);
      expect(kit.generator.workspaceToCode(workspace)).toBe('2 "z" "s" op');
    });

    test('keeps stale values through stock loading, and offers no stale options', () => {
      const kit = kitFor(metadata);
      const workspace = newWorkspace();
      Blockly.Xml.domToWorkspace(Blockly.Xml.workspaceToDom(loaded(kit, '9 "y" "gone" op')), workspace);
      expect(kit.generator.workspaceToCode(workspace)).toBe('9 "y" "gone" op');
      expect(fieldOf(looseBlock(workspace), 'B').getOptions(false)).toEqual([['', '?']]);
    });

    test('shows a block in a member as a grey block', () => {
      const kit = kitFor({ ...metadata, pi: { syntax: 'pi' } });
      const workspace = loaded(kit, 'pi "y" "r" op');
      expect(looseBlock(workspace).type).toBe('sb_unknown');
      expect(kit.generator.workspaceToCode(workspace)).toBe('pi "y" "r" op');
    });
  },
);

describe('rows', () => {
  const metadata = {
    pi: { syntax: 'pi' },
    ' sum': {
      params: { N: { input: { type: 'number' } } },
      template: 'sum {{...}}',
      syntax: '{{...}}',
      repeat: { template: '{{N}}', join: '+', min: 2 },
    },
  };

  test('removing a row can be undone with its value, and loses no block', async () => {
    const kit = kitFor(metadata);
    const tree = node(' sum', { N1: value(1), N2: value(2), N3: node('pi'), N4: value(4) });
    const workspace = loaded(kit, tree);
    const block = looseBlock(workspace);
    for (let click = 0; click < 3; click++) block.changeRows(-1);
    expect(kit.generator.workspaceToCode(workspace).split('\n').sort()).toEqual(['1 2 +', 'pi']);
    await settled();
    workspace.undo(false);
    workspace.undo(false);
    expect(kit.toStrategy(workspace)).toEqual({ expressions: [tree] });
  });

  test('a new row is an unfilled input, and its value survives undo and redo', async () => {
    const kit = kitFor(metadata);
    const workspace = loaded(kit, node(' sum', { N1: value(1), N2: value(2) }));
    looseBlock(workspace).changeRows(1);
    expect(() => kit.generator.workspaceToCode(loaded(kit, kit.toStrategy(workspace)))).toThrow('N3');
    fieldOf(looseBlock(workspace), 'N3').setValue(3);
    await settled();
    [false, false, true, true].forEach((redo) => workspace.undo(redo));
    expect(kit.generator.workspaceToCode(workspace)).toBe('1 2 + 3 +');
  });

  test('a key used twice in an object gives no code', () => {
    const kit = kitFor(metadata);
    const workspace = loaded(kit, value({ a: 1, b: 2 }));
    fieldOf(looseBlock(workspace), 'Key2').setValue('a');
    expect(() => kit.generator.workspaceToCode(workspace)).toThrow('plain value in every cell');
  });
});

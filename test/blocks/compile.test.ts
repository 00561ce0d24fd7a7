import * as Blockly from 'blockly/core';
import fc from 'fast-check';
import { colourOf } from '../../blocks/colours';
import { compile, install } from '../../src';
import { SEEDED } from '../support/arbitraries';
import { caseMetadata } from '../support/cases';
import { kitFor, loaded, looseBlock, newWorkspace } from '../support/workspaces';

const definitionOf = (type) => compile(caseMetadata).pack.blocks.find((block) => block.type === type);
const labelsOf = (block) => [...block.getFields()].map((field) => field.getText());

test('template text is shown as it is written', () => {
  const kit = kitFor(caseMetadata);
  const block = looseBlock(loaded(kit, '1 2 %'));
  expect(labelsOf(block)).toEqual(['% of', '(%1)']);
  expect(block.getTooltip()).toBe('100%1 %{BKY_MATH_HUE}');
  expect(labelsOf(looseBlock(loaded(kit, '"a" true tweets')))).toEqual(['TwitterLogo', '@', 'with replies']);
});

test('a registered icon replaces its name', () => {
  const kit = kitFor(caseMetadata, { icons: { TwitterLogo: 'data:image/svg+xml,%3Csvg%%/%3E' } });
  const [icon] = looseBlock(loaded(kit, '"a" true tweets')).getFields();
  expect([icon instanceof Blockly.FieldImage, icon.getValue()]).toEqual([
    true,
    'data:image/svg+xml,%3Csvg%%/%3E',
  ]);
});

test('shape shows the type, and rows can be centred', () => {
  expect(['sb_op_less', 'sb_op_price', 'sb_op_append'].map((type) => definitionOf(type).outputShape)).toEqual(
    [1, 2, 3],
  );
  const rowEnds = definitionOf('sb_op_append').args0.filter(({ type }) => type === 'input_end_row');
  expect(rowEnds.map(({ align }) => align)).toEqual([undefined, 'CENTRE']);
});

test('any category gets a colour that white text can be read on', () => {
  const linear = (channel) => (channel <= 0.03928 ? channel / 12.92 : ((channel + 0.055) / 1.055) ** 2.4);
  fc.assert(
    fc.property(fc.string(), (name) => {
      const [r, g, b] = colourOf(name)
        .match(/\w\w/g)
        .map((hex) => linear(parseInt(hex, 16) / 255));
      expect(1.05 / (0.2126 * r + 0.7152 * g + 0.0722 * b + 0.05)).toBeGreaterThanOrEqual(4.5);
    }),
    { ...SEEDED, numRuns: 1000 },
  );
  expect(compile({ x: caseMetadata.now }).pack.toolbox.contents[0].colour).toBe(
    definitionOf('sb_op_price').colour,
  );
});

test('compiling registers nothing, and the last dispose leaves nothing', () => {
  const registered = () => [
    Reflect.ownKeys(Blockly.Blocks),
    ...['field', 'event'].map((type) => Object.keys(Blockly.registry.getAllItems(type))),
  ];
  const before = registered();
  const { pack } = compile(caseMetadata);
  expect(registered()).toEqual(before);
  const first = install(pack);
  const second = install(pack);
  first.dispose();
  first.dispose();
  expect(second.generator.workspaceToCode(loaded(second, '"BTC/USDT" "crypto" quote'))).toBe(
    '"BTC/USDT" "crypto" quote',
  );
  second.dispose();
  expect(registered()).toEqual(before);
});

test('two packs can define one name differently', () => {
  const one = kitFor({ op: { params: { A: {} }, syntax: '{{A}} one' } });
  const two = kitFor({ op: { params: { B: {} }, syntax: '{{B}} two' } });
  const first = loaded(one, '"a" one');
  const second = loaded(two, '"b" two');
  expect(first.newBlock('sb_op_op').getInput('P_A')).not.toBeNull();
  expect(second.newBlock('sb_op_op').getInput('P_B')).not.toBeNull();
  const byToolbox = newWorkspace();
  byToolbox.options.languageTree = one.toolbox;
  expect(byToolbox.newBlock('sb_op_op').getInput('P_A')).not.toBeNull();
});

test("a host's blocks stay beside ours", () => {
  Blockly.defineBlocksWithJsonArray([{ type: 'host_note', message0: 'note' }]);
  const kit = kitFor(caseMetadata);
  const workspace = newWorkspace();
  workspace.newBlock('host_note');
  kit.load(workspace, { buy: 'true' });
  expect(workspace.getBlocksByType('host_note')).toHaveLength(1);
  expect(kit.generator.workspaceToCode(workspace)).toBe('true');
  expect(loaded(kit, Blockly.Xml.workspaceToDom(workspace)).getBlocksByType('host_note')).toHaveLength(1);
  delete Blockly.Blocks.host_note;
});

test('a later pack is refused, with both versions', () => {
  expect(() => install({ ...compile({}).pack, version: 7 })).toThrow(/version 7.*version 1/);
});

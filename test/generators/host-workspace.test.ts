import 'blockly/blocks';
import * as Blockly from 'blockly/core';
import { JavascriptGenerator, javascriptGenerator } from 'blockly/javascript';
import { readDocument } from '../../generators/read-document';
import { builtInMetadata } from '../../src/engine';
import { caseLanguage, caseMetadata, errorOf, node, value } from '../support/cases';
import { fieldOf, kitFor, loaded, looseBlock, newWorkspace, settled } from '../support/workspaces';

Blockly.setLocale(jest.requireActual('blockly/msg/en'));
const append = (workspace, state) => Blockly.serialization.blocks.append(state, workspace);
const first = (workspace, type) => workspace.getBlocksByType(type, false)[0];
const GREATER = 'sb_op_-003e';

test('toCode gives each rule its code, wherever its block lies', () => {
  const kit = kitFor(caseMetadata);
  const strategy = { buy: '1 2 >', sell: '3 4 <', expressions: ['now'] };
  const workspace = loaded(kit, strategy);
  first(workspace, 'sb_rule_buy').moveBy(0, 5000);
  expect(kit.toCode(workspace)).toEqual(strategy);
  fieldOf(first(workspace, GREATER), 'B').setValue('?');
  expect(errorOf(() => kit.toCode(workspace))).toMatchObject({ code: 'unfilled-input', path: 'buy.B' });
});

describe("Blockly's own literals", () => {
  test.each([
    [{ type: 'math_number', fields: { NUM: -2.5 } }, -2.5],
    [{ type: 'math_number', fields: { NUM: 0 } }, 0],
    [{ type: 'text', fields: { TEXT: '007' } }, '007'],
    [{ type: 'text', fields: { TEXT: '' } }, ''],
    [{ type: 'logic_boolean', fields: { BOOL: 'FALSE' } }, false],
    [{ type: 'logic_null' }, null],
  ])('%j is a value, live and in JSON and XML', (state, json) => {
    const kit = kitFor(caseMetadata);
    const workspace = loaded(kit, { buy: '1 2 >' });
    first(workspace, GREATER).getInput('P_B').connection.connect(append(workspace, state).outputConnection);
    expect(kit.toCode(workspace)).toEqual({ buy: `1 ${JSON.stringify(json)} >` });
    const xml = Blockly.Xml.domToText(Blockly.Xml.workspaceToDom(workspace));
    for (const source of [kit.save(workspace), xml])
      expect(readDocument(source, caseLanguage).entries[0].tree).toEqual(
        node('>', { A: value(1), B: value(json) }),
      );
  });

  test('Infinity gives no code', () => {
    const kit = kitFor(caseMetadata);
    const workspace = loaded(kit, { buy: '1 2 >' });
    const number = append(workspace, { type: 'math_number', fields: { NUM: 'Infinity' } });
    first(workspace, GREATER).getInput('P_B').connection.connect(number.outputConnection);
    expect(() => kit.toCode(workspace)).toThrow(/buy\.B.*"Infinity" is not a number/);
  });
});

describe('forBlock', () => {
  test('replaces or wraps the code of our blocks, at any depth and after a load', () => {
    const kit = kitFor(caseMetadata);
    const { forBlock } = kit.generator;
    const standard = forBlock[GREATER];
    forBlock.sb_op_now = () => ['today {{A}} $&', 0];
    forBlock[GREATER] = (block, generator) => [`${standard(block, generator)[0]} checked`, 0];
    forBlock.sb_rule_sell = (block, generator) => `${generator.valueToCode(block, 'P_VALUE', 99)} exit`;
    const workspace = loaded(kit, { buy: '"a" now price 1 > true and', sell: 'now' });
    const codes = { buy: '"a" today {{A}} $& price 1 > checked true and', sell: 'today {{A}} $& exit' };
    expect(kit.toCode(workspace)).toEqual(codes);
    expect(kit.generator.workspaceToCode(workspace)).toBe(`${codes.buy}\n${codes.sell}`);
  });

  test("gives code to the host's values and statements", () => {
    const kit = kitFor(caseMetadata);
    const workspace = loaded(kit, { buy: '1 2 >' });
    first(workspace, GREATER)
      .getInput('P_A')
      .connection.connect(append(workspace, { type: 'math_random_float' }).outputConnection);
    expect(() => kit.toCode(workspace)).toThrow(/buy\.A.*math_random_float/);
    const print = (next?) => ({
      type: 'text_print',
      inputs: { TEXT: { block: { type: 'sb_op_now' } } },
      next,
    });
    append(workspace, { ...print({ block: print() }), y: 900 });
    kit.generator.forBlock.math_random_float = () => ['random', 0];
    kit.generator.forBlock.text_print = (block, generator) =>
      `${generator.valueToCode(block, 'TEXT', 99)} print`;
    expect(kit.generator.workspaceToCode(workspace)).toBe('random 2 >\nnow print\nnow print');
  });
});

describe("an expression inside a host's block", () => {
  function withIf(kit) {
    const workspace = loaded(kit, { buy: 'true', expressions: ['1 2 >'] });
    const condition = looseBlock(workspace);
    append(workspace, { type: 'controls_if', y: 900 })
      .getInput('IF0')
      .connection.connect(condition.outputConnection);
    return workspace;
  }

  test('is a loose expression, live and in a file', () => {
    const kit = kitFor(caseMetadata);
    const workspace = withIf(kit);
    expect(kit.generator.workspaceToCode(workspace)).toBe('true\n1 2 >');
    expect(kit.toCode(workspace)).toEqual({ buy: 'true', expressions: ['1 2 >'] });
    expect(readDocument(kit.save(workspace), caseLanguage).entries.map(({ path }) => path)).toEqual([
      'buy',
      'expressions[0]',
    ]);
  });

  test("is emitted by the host's own generator after one call", () => {
    const kit = kitFor(caseMetadata);
    const generator = new JavascriptGenerator();
    Object.assign(generator.forBlock, javascriptGenerator.forBlock);
    const stop = kit.addToGenerator(generator, (code, { rule }) =>
      rule ? `on("${rule}", ${JSON.stringify(code)});\n` : `run(${JSON.stringify(code)})`,
    );
    expect(generator.workspaceToCode(withIf(kit))).toBe('on("buy", "true");\n\nif (run("1 2 >")) {\n}\n');
    stop();
    expect(Object.keys(generator.forBlock)).toEqual(Object.keys(javascriptGenerator.forBlock));
  });
});

test('a mirror follows loads, edits, undo and redo through Events.fromJson', async () => {
  const kit = kitFor({ ...builtInMetadata(), quote: caseMetadata.quote });
  const workspace = newWorkspace();
  const mirror = newWorkspace();
  workspace.addChangeListener((event) => {
    if (!event.isUiEvent)
      Blockly.Events.fromJson(JSON.parse(JSON.stringify(event.toJson())), mirror).run(true);
  });
  const withOwnBlock = {
    format: 'strategy-blocks',
    version: 1,
    operators: { ' mine': { syntax: '7 8 +' } },
    workspace: {
      variables: [{ name: 'x', id: 'x' }],
      workspaceComments: [{ id: 'c', text: 'hello', x: 1, y: 2, width: 100, height: 50 }],
      blocks: { blocks: [{ type: 'sb_op_-0020mine' }] },
    },
  };
  const steps = [
    () =>
      kit.load(workspace, {
        buy: '"ETH/USDT" "crypto" quote 1 >',
        expressions: [node(' sum', { Value1: value(1), Value2: node('now') })],
      }),
    () => fieldOf(first(workspace, 'sb_op_quote'), 'Market').setValue('"fx"'),
    () => looseBlock(workspace).changeRows(1),
    ...[0, 1, 2].map((action) => () => looseBlock(workspace).actionsForRow(1)[action].run()),
    () => kit.load(workspace, withOwnBlock),
    () => workspace.undo(false),
    () => workspace.undo(true),
  ];
  const contents = (each) => {
    const file = kit.save(each);
    file.workspace.blocks.blocks.sort((a, b) => a.id.localeCompare(b.id));
    return file;
  };
  for (const step of steps) {
    step();
    await settled();
    expect(contents(mirror)).toEqual(contents(workspace));
  }
  expect(kit.toCode(mirror)).toEqual({ expressions: ['7 8 +'] });
});

test('attach adds the required rules without a load, and again after a clear', async () => {
  const kit = kitFor(caseMetadata);
  const workspace = newWorkspace();
  const types = () => workspace.getTopBlocks(true).map(({ type }) => type);
  const detach = kit.attach(workspace);
  expect(types()).toEqual(['sb_rule_buy', 'sb_rule_sell']);
  workspace.clear();
  await settled();
  expect(types()).toEqual(['sb_rule_buy', 'sb_rule_sell']);
  detach();
  workspace.clear();
  await settled();
  expect(types()).toEqual([]);
});

test('check names the block of each finding', () => {
  const kit = kitFor(caseMetadata);
  const workspace = loaded(kit, { buy: '0 "aapl" av_rsi 30 <' });
  expect(kit.check(workspace)).toMatchObject([
    { code: 'constraint', path: 'buy.A.Period', blockId: first(workspace, 'sb_op_av_rsi').id },
  ]);
});

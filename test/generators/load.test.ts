import * as Blockly from 'blockly/core';
import { readDocument } from '../../generators/read-document';
import { writeXml } from '../../generators/write-xml';
import { caseLanguage, caseMetadata, errorOf, node, value } from '../support/cases';
import { fieldOf, kitFor, loaded, looseBlock, settled } from '../support/workspaces';

const RSI = '14 "aapl" av_rsi 30 <';
const without = (name) => Object.fromEntries(Object.entries(caseMetadata).filter(([key]) => key !== name));
const stateOf = (workspace) => JSON.parse(JSON.stringify(Blockly.serialization.workspaces.save(workspace)));
const childOfBuy = (workspace) => workspace.getBlocksByType('sb_rule_buy')[0].getChildren(false)[0];

test('buy and sell always exist, cannot be deleted, and are left out when empty', () => {
  const kit = kitFor(caseMetadata);
  const workspace = loaded(kit, { sell: RSI, expressions: ['pi', '1'] });
  expect(workspace.getTopBlocks(true).map((block) => [block.type, block.isDeletable()])).toEqual([
    ['sb_rule_buy', false],
    ['sb_rule_sell', false],
    ['sb_op_pi', true],
    ['sb_number', true],
  ]);
  expect(Object.keys(kit.toStrategy(workspace))).toEqual(['sell', 'expressions']);
  expect(kit.generator.workspaceToCode(workspace)).toBe(`${RSI}\npi\n1`);
});

test('a disabled block is an unfilled input, whatever lies under it', () => {
  const kit = kitFor(caseMetadata);
  const workspace = loaded(kit, { buy: RSI });
  childOfBuy(workspace).getInputTargetBlock('P_A').setDisabledReason(true, 'MANUALLY_DISABLED');
  expect(kit.toStrategy(workspace)).toEqual({ buy: node('less', { B: value(30) }) });
  expect(errorOf(() => kit.generator.workspaceToCode(workspace))).toMatchObject({
    path: 'buy.A',
    message: expect.stringContaining('disabled'),
  });
});

test('a number rule with a typo is never dropped in silence', () => {
  const kit = kitFor(caseMetadata, { rules: ['buy', { name: 'stop', type: 'number' }] });
  const workspace = loaded(kit, { buy: RSI, stop: '5' });
  fieldOf(workspace.getBlocksByType('sb_rule_stop')[0], 'VALUE').setValue('1,000');
  expect(() => kit.toStrategy(workspace)).toThrow('could be 1000 or 1');
  expect(() => kit.generator.workspaceToCode(workspace)).toThrow('At stop');
});

test('positions, comments, collapsed and disabled blocks survive drift, JSON and XML', () => {
  const kit = kitFor(caseMetadata);
  const poorer = kitFor(without('av_rsi'));
  const workspace = loaded(kit, RSI);
  const rsi = looseBlock(workspace).getInputTargetBlock('P_A');
  looseBlock(workspace).moveBy(300, 200);
  rsi.setCommentText('why <this>\n& that');
  rsi.setCollapsed(true);
  rsi.setDisabledReason(true, 'MANUALLY_DISABLED');
  workspace.newComment().setText('a note');
  const adrift = loaded(poorer, kit.save(workspace));
  expect(adrift.getBlockById(rsi.id).type).toBe('sb_unknown');
  expect(stateOf(loaded(kit, poorer.save(adrift)))).toEqual(stateOf(workspace));
  expect(stateOf(loaded(kit, writeXml(stateOf(adrift))))).toEqual(stateOf(workspace));
});

test('a value whose field changed type becomes a literal block, and goes back', () => {
  const changed = {
    ...caseMetadata,
    text: { ...caseMetadata.text, params: { Value: { input: { type: 'number' } } } },
  };
  const kit = kitFor(caseMetadata);
  const other = kitFor(changed);
  const workspace = loaded(kit, '"007" text');
  const adrift = loaded(other, kit.save(workspace));
  expect(looseBlock(adrift).getInputTargetBlock('P_Value').type).toBe('sb_text');
  expect(stateOf(loaded(kit, other.save(adrift)))).toEqual(stateOf(workspace));
});

test('a block of another product turns grey and is kept', () => {
  const kit = kitFor(caseMetadata);
  const foreign = { type: 'text', x: 5, y: 900, fields: { TEXT: 'hi' } };
  const workspace = loaded(kit, { blocks: { blocks: [foreign] } });
  expect(kit.toStrategy(workspace)).toEqual({});
  expect(workspace.getBlocksByType('sb_unknown')[0].saveExtraState()).toEqual({ foreign });
});

test('a load is one undo step', async () => {
  const kit = kitFor(caseMetadata);
  const workspace = loaded(kit, { buy: RSI });
  fieldOf(childOfBuy(workspace), 'B').setValue(25);
  kit.load(workspace, { sell: 'true' });
  await settled();
  const codes = [false, false, true, true].map((redo) => {
    workspace.undo(redo);
    return kit.generator.workspaceToCode(workspace);
  });
  expect(codes).toEqual(['14 "aapl" av_rsi 25 <', RSI, '14 "aapl" av_rsi 25 <', 'true']);
});

test.each([
  ['broken code', '1 2 nope'],
  ['XML that is cut short', '<xml><block type="sb_op_pi">'],
  ['a block without a type', { blocks: { blocks: [{}] } }],
  ['a rule given twice', { blocks: { blocks: [{ type: 'sb_rule_buy' }, { type: 'sb_rule_buy' }] } }],
  [
    'what only Blockly refuses',
    { blocks: { blocks: [{ type: 'sb_op_pi' }, { type: 'sb_op_now', icons: { bogus: {} } }] } },
  ],
])('after %s the workspace and undo are as before', async (_, source) => {
  const kit = kitFor(caseMetadata);
  const workspace = loaded(kit, { buy: RSI });
  fieldOf(childOfBuy(workspace), 'B').setValue(25);
  await settled();
  const before = stateOf(workspace);
  expect(errorOf(() => kit.load(workspace, source)).name).toBe('StrategyError');
  expect(stateOf(workspace)).toEqual(before);
  expect([Blockly.Events.isEnabled(), Blockly.Events.getRecordUndo(), Blockly.Events.getGroup()]).toEqual([
    true,
    true,
    '',
  ]);
  workspace.undo(false);
  expect(kit.generator.workspaceToCode(workspace)).toBe(RSI);
});

describe('files as people save them', () => {
  const text = '// mine\r\n{\r\n  "buy": "\\"é€\\" text", /* why */\r\n}\r\n';
  const utf16 = Buffer.from(text, 'utf16le');
  test.each([
    ['UTF-8', Buffer.from(text)],
    ['UTF-8 with a mark', Buffer.from(`\ufeff${text}`)],
    ['UTF-16 with a mark', Buffer.from(`\ufeff${text}`, 'utf16le')],
    ['UTF-16 without', utf16],
    ['UTF-16, big-endian', Buffer.from(`\ufeff${text}`, 'utf16le').swap16()],
    ['Windows-1252', Buffer.from(text.replace('€', '\x80'), 'latin1')],
  ])('%s', (name, bytes) => {
    const { entries, warnings } = readDocument(bytes, caseLanguage);
    expect(entries[0].tree).toEqual(node('text', { Value: value('é€') }));
    expect(warnings.map(({ code }) => code)).toEqual(name === 'Windows-1252' ? ['encoding'] : []);
  });
});

test('code may start with an object, or be one', () => {
  expect(readDocument('{"k": 1} text', caseLanguage).entries[0].tree).toEqual(
    node('text', { Value: value({ k: 1 }) }),
  );
  expect(readDocument('{"k": "a b"}', caseLanguage).entries[0].tree).toEqual(value({ k: 'a b' }));
  expect(readDocument('{"value": 1}', caseLanguage, 'code').entries[0].tree).toEqual(value({ value: 1 }));
});

test.each([
  ['{"format": "strategy-blocks", "version": 3, "workspace": {}}', /format version 3.*up to version 2/],
  ['{"buy": "1",\n "buy": "2"}', /Line 2, column 2: the key "buy" is given twice/],
  ['{"buy": "1 nope"}', /^buy: Line 1, column 3: unknown word/],
  ['{"buy": "1",\n "sell" "2"}', /Line 2, column 9: this is not valid JSON/],
  ['{“buy”: “1”}', /curly quotes/],
  ['{"value": 1e999}', /cannot be kept exactly/],
  ['<xml>\n<block type="a"></xml>', /Line 2.*not valid XML/],
  [`<xml>${'<block type="sb_op_text"><value name="P_Value">'.repeat(20_000)}`, /500 levels/],
  [`{"value": ${'['.repeat(100_000)}${']'.repeat(100_000)}}`, /500 levels/],
  [Buffer.from([0x50, 0x4b, 3, 4, 0, 0]), /not a text file/],
])('bad source %# is refused with its cause', (source, message) => {
  expect(() => readDocument(source, caseLanguage)).toThrow(message);
});

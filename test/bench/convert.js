const { loadSource } = require('../../scripts/bundle');
const { stockDefinitions, sumTree } = require('./inputs');
const { printRow, raceApart } = require('./measure');

/** What `convert` does, without the start of a process. */
async function converters() {
  const { builtInLanguage, readDocument, workspaceOfEntries, print } =
    await loadSource('test/bench/internals.ts');
  const language = builtInLanguage();
  return {
    savedJsonOf: (tree) => JSON.stringify(workspaceOfEntries([{ tree }], language)),
    codeOfSavedJson: (text) => print(readDocument(text, language).entries[0].tree, language),
  };
}

async function savedJsonToCode() {
  const Blockly = require('blockly/core');
  const { compile } = require('../../dist/index.cjs');
  const { builtInMetadata } = require('../../dist/engine.cjs');
  const { savedJsonOf, codeOfSavedJson } = await converters();
  const text = savedJsonOf(sumTree(20_000));
  Blockly.defineBlocksWithJsonArray(stockDefinitions(compile(builtInMetadata()).pack));
  const generator = new Blockly.CodeGenerator('Postfix');
  generator.isInitialized = true;
  generator.forBlock['sb_op_-002b'] = (block) => [
    `${generator.valueToCode(block, 'P_A', 0)} ${generator.valueToCode(block, 'P_B', 0)} +`,
    0,
  ];
  for (const param of ['A', 'B'])
    generator.forBlock[`sb_op_-002b--${param}`] = (block) => [block.getFieldValue('VALUE'), 0];
  Blockly.Events.disable();
  const stock = () => {
    const workspace = new Blockly.Workspace();
    Blockly.serialization.workspaces.load(JSON.parse(text), workspace);
    return generator.workspaceToCode(workspace);
  };
  if (stock() !== codeOfSavedJson(text)) throw new Error('The two give different code.');
  printRow(
    'Saved JSON to code, 20,000 nodes',
    ...(await raceApart([() => codeOfSavedJson(text), stock], 9)),
    { faster: 20 },
  );
}

module.exports = { converters, savedJsonToCode };

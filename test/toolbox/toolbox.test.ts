import * as Blockly from 'blockly/core';
import { compile } from '../../src';
import { caseMetadata } from '../support/cases';
import { kitFor, loaded, newWorkspace } from '../support/workspaces';

const outline = ({ name, type, contents }) => (contents ? { [name]: contents.map(outline) } : type);

test('categories come from the metadata, in its order', () => {
  const names = compile(caseMetadata).pack.toolbox.contents.map(({ name }) => name);
  expect(names).toEqual([
    'Technical Indicators',
    'Feeds',
    'Rates',
    'Comparisons',
    'Logic',
    'Math',
    'Developer Tools',
    'Other',
    'Literals',
  ]);
});

test('groups fold inside their category', () => {
  const metadata = {
    a: { syntax: 'a', category: '5%', group: 'G' },
    b: { syntax: 'b', category: '5%' },
    c: { syntax: 'c', category: '5%', group: 'g' },
  };
  expect(outline(compile(metadata).pack.toolbox.contents[0])).toEqual({
    '5%%': ['sb_op_b', { G: ['sb_op_a', 'sb_op_c'] }],
  });
});

test('hidden operators are offered unless omitHidden is set, and load either way', () => {
  expect(JSON.stringify(kitFor(caseMetadata).toolbox)).toContain('sb_op_gnews_topic');
  const kit = kitFor(caseMetadata, { omitHidden: true });
  expect(JSON.stringify(kit.toolbox)).not.toContain('sb_op_gnews_topic');
  expect(loaded(kit, '"WORLD" gnews_topic').getBlocksByType('sb_op_gnews_topic')).toHaveLength(1);
});

test('a block comes with its presets, defaults and first options', () => {
  const params = {
    ...caseMetadata.quote.params,
    Of: { input: { type: 'number', preset: 'pi' } },
    N: { input: { type: 'number', default: 20 } },
    On: { input: { type: 'checkbox' } },
  };
  const kit = kitFor({ op: { params }, pi: { syntax: 'pi' } });
  const workspace = newWorkspace();
  Blockly.serialization.blocks.append(kit.toolbox.contents[0].contents[0], workspace);
  expect(kit.generator.workspaceToCode(workspace)).toBe('"crypto" "BTC/USDT" pi 20 false op');
});

import { readMetadata } from '../../language';
import { diffLanguages } from '../../language/metadata/diff';
import { caseLanguage, caseMetadata, node, value } from '../support/cases';

function changesAfter(edit) {
  const metadata = structuredClone(caseMetadata);
  edit(metadata);
  return diffLanguages(caseLanguage, readMetadata(metadata).language);
}

test('wording, additions and repairs are safe', () => {
  const changes = changesAfter((metadata) => {
    Object.assign(metadata.av_rsi, {
      title: 'New',
      category: 'New',
      template: '{{Period}} of {{Symbol}}',
      syntax: '{{Period}}  {{Symbol}} av_rsi',
    });
    metadata.av_rsi.params.Period.input = { type: 'range', default: 3 };
    metadata.gnews_topic.params.Topic.input.options = {
      Globe: 'WORLD',
      Tech: 'TECHNOLOGY',
      Business: 'BUSINESS',
      Sport: 'SPORTS',
    };
    metadata.fresh = { syntax: 'fresh' };
  });
  expect(changes).toEqual([]);
});

test.each([
  ['breaks operator-removed', 'pi', (all) => delete all.pi],
  ['breaks operator-removed', 'pi', (all) => (all.pi.syntax = '{{Lost}} pi')],
  ['breaks param-added', 'pi', (all) => (all.pi = { syntax: '{{N}} pi', params: { N: {} } })],
  ['breaks param-removed', 'square', (all) => (all.square = { syntax: 'mul_self' })],
  ['alters syntax-changed', 'av_rsi', (all) => (all.av_rsi.syntax = '{{Symbol}} {{Period}} av_rsi')],
  [
    'alters syntax-changed',
    'bar_mean',
    (all) => (all.bar_mean.syntax = all.bar_mean.syntax.replace('ohlc', 'hlc')),
  ],
  ['alters returns-changed', 'price', (all) => (all.price.returns = 'string')],
  ['breaks input-changed', 'square', (all) => (all.square.params.X.input.type = 'text')],
  ['breaks type-changed', 'square', (all) => (all.square.params.X.type = 'list')],
  ['breaks constraint-added', 'square', (all) => (all.square.params.X.input.max = 5)],
  ['breaks option-removed', 'quote', (all) => delete all.quote.params.Pair.input.options.fx.Yen],
  [
    'alters option-changed',
    'bar_mean',
    (all) => (all.bar_mean.params.Adjusted.input.options = { adjusted: false, unadjusted: true }),
  ],
])('%s in %s', (kind, operator, edit) => {
  expect(changesAfter(edit).map((change) => [`${change.effect} ${change.code}`, change.operator])).toEqual([
    [kind, operator],
  ]);
});

test('a lost option or a new bound affects only the nodes that hold such a value', () => {
  const [option] = changesAfter((all) => delete all.gnews_topic.params.Topic.input.options.Tech);
  expect(
    ['TECHNOLOGY', 'WORLD'].map((topic) => option.affects(node('gnews_topic', { Topic: value(topic) }))),
  ).toEqual([true, false]);
  const [bound] = changesAfter((all) => (all.square.params.X.input.max = 5));
  expect([value(6), value(5), node('pi')].map((X) => bound.affects(node('square', { X })))).toEqual([
    true,
    false,
    false,
  ]);
});

test('a new operator that takes over old code alters it', () => {
  expect(
    diffLanguages(
      readMetadata({ half: { syntax: 'pi' } }).language,
      readMetadata({ other: { syntax: 'pi' }, half: { syntax: 'pi' } }).language,
    ),
  ).toMatchObject([{ effect: 'alters', code: 'code-captured', operator: 'half' }]);
});

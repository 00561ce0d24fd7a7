import { checkStrategy, strategyToCode } from '../../language';
import { treesOf } from '../../language/strategy';
import { builtInTemplates } from '../../src/editor/templates/built-in';
import {
  fillTemplate,
  startingState,
  templateSettings,
  usableTemplates,
} from '../../src/editor/templates/template';
import { backtest, madeUpMarket, readFeed } from '../../src/engine';
import { builtInLanguage } from '../../src/engine/library';
import { caseLanguage } from '../support/cases';
import { sampleMarket } from '../support/markets';

const language = builtInLanguage();
const templates = usableTemplates(builtInTemplates(), language);
const filled = (template, given = {}, within = language) =>
  treesOf(
    fillTemplate(
      template,
      new Map(template.params.map((param) => [param.name, given[param.name] ?? startingState(param)])),
      within,
    ),
  );

test('all sixteen suit the built-in library', () => expect(templates).toHaveLength(16));

test.each(templates.map((template) => [template.title, template]))(
  '%s is sound, and trades, as it comes',
  (_, template) => {
    const { AAPL } = sampleMarket().prices;
    const MSFT = { ...AAPL, close: AAPL.close.toReversed() };
    const news = readFeed('[{"title": "A recall", "time": "2015-01-05"}]').feed;
    expect(checkStrategy(filled(template), language)).toEqual([]);
    const settings = templateSettings(
      template,
      new Map(template.params.map((param) => [param.name, startingState(param)])),
    );
    const result = backtest(
      filled(template),
      { prices: { AAPL, MSFT, ...madeUpMarket() }, feeds: { news } },
      settings,
    );
    expect(
      template.title === 'Regular buying' ? result.openTrades.length : result.tradeCount,
    ).toBeGreaterThan(0);
    expect(/made up/.test(result.notes.join())).toBe(/made-up/i.test(JSON.stringify(settings)));
  },
);

test('another platform gets those whose operators it has, and typed text stays text', () => {
  const [rsi, ...others] = usableTemplates(builtInTemplates(), caseLanguage);
  expect(others).toEqual([]);
  expect(() => filled(rsi, {}, caseLanguage)).toThrow('Fill in Symbol.');
  const symbol = JSON.stringify('{{Period}} $& "');
  expect(strategyToCode(filled(rsi, { Symbol: symbol }, caseLanguage), caseLanguage).buy).toBe(
    `14 ${symbol} av_rsi 30 <`,
  );
});

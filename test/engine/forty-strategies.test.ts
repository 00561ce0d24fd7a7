import { checkStrategy } from '../../language';
import { backtest, madeUpMarket } from '../../src/engine';
import { builtInLanguage } from '../../src/engine/library';
import { FORTY } from '../support/forty-strategies';
import { sampleMarket } from '../support/markets';

const prices = { ...sampleMarket().prices, ...madeUpMarket() };

test('there are forty', () => expect(Object.keys(FORTY)).toHaveLength(40));

test.each(Object.entries(FORTY))('%s passes the check, and trades', (_, [rules, settings]) => {
  expect(checkStrategy(rules, builtInLanguage())).toEqual([]);
  expect(backtest(rules, { prices }, settings).fills.length).toBeGreaterThan(0);
});

import { StrategyError, within } from '../../../language/errors';
import { preview } from '../../../language/json';
import { didYouMean } from '../../../language/spelling';
import { asConditions, asNumbers } from '../coerce';
import { Evaluator, type Expression } from '../evaluator';
import { symbolIn, type Market } from '../market';
import type { Numbers, Step } from '../series';
import { Account } from './account';
import { sessionFlags } from './closing-time';
import { positionColumns } from './position-columns';
import { assertSettings, rangeOf, type BacktestSettings, type BarRange } from './settings';
import {
  AMOUNT_RULES,
  assertAmount,
  SIGNAL_RULES,
  Simulator,
  type AmountRule,
  type RuleName,
  type RuleSeries,
} from './simulator';
import { percentChange, statisticsOf, type Statistics } from './statistics';

/** Postfix code by rule name. */
export type RuleCodes = Record<string, string>;

export interface RunOptions {
  /** Called before the bars are played, to ask for more series. Those may depend on the position too. */
  prepare?(evaluator: Evaluator): void;
  /** In place of the settings' dates. */
  range?: BarRange;
  onProgress?(fraction: number): void;
}

/** A finished simulation, with all that reports are made from. */
export interface Run extends BarRange {
  evaluator: Evaluator;
  expressions: Map<RuleName, Expression>;
  rules: RuleSeries;
  account: Account;
  simulator: Simulator;
  /** The first bar at whose open an entry could fill. */
  firstTradable: number;
  statistics: Statistics;
}

const RULE_NAMES: readonly string[] = [...SIGNAL_RULES, ...AMOUNT_RULES];

function ruleSeries(rule: RuleName, expression: Expression, evaluator: Evaluator): Numbers {
  const series = within(rule, () => evaluator.seriesOf(expression));
  const isAmount = AMOUNT_RULES.includes(rule as AmountRule);
  try {
    if (isAmount && series.kind === 'boolean')
      throw new StrategyError('bad-value', 'must be a number, but it is a condition.');
    const converted = isAmount ? asNumbers(series) : asConditions(series);
    if (isAmount && !converted.mask) assertAmount(rule as AmountRule, converted.data[0]);
    return converted;
  } catch (error) {
    if (!(error instanceof StrategyError) || error.path) throw error;
    throw new StrategyError(error.code, `The rule "${rule}" ${error.message}`, { path: rule });
  }
}

/** The bar after the first on which an entry rule and all amounts have enough history, whatever their values. */
function firstTradableBar(rules: RuleSeries, { start }: BarRange): number {
  const entry = Math.min(rules.buy?.warmUp ?? Infinity, rules.short?.warmUp ?? Infinity);
  const amounts = AMOUNT_RULES.map((rule) => rules[rule]?.warmUp ?? 0);
  return Math.max(start, entry, ...amounts) + 1;
}

export function simulate(
  codes: RuleCodes,
  given: Market,
  settings: BacktestSettings,
  options: RunOptions = {},
): Run {
  assertSettings(settings);
  const unknown = Object.keys(codes).find((rule) => !RULE_NAMES.includes(rule));
  if (unknown !== undefined) {
    throw new StrategyError(
      'unknown-rule',
      `The simulator has no rule ${preview(unknown)}.${didYouMean(unknown, RULE_NAMES)}`,
      { path: unknown },
    );
  }
  if (!codes.buy && !codes.short) {
    throw new StrategyError(
      'no-entry',
      'There is nothing to test: put a condition in "buy when" (buy) or "short when" (short).',
      { path: 'buy' },
    );
  }
  const market = { ...given, symbol: symbolIn(given, settings.symbol ?? given.symbol) };
  const bars = market.prices[market.symbol];
  const account = new Account(settings);
  const live: Step[] = [];
  const evaluator = new Evaluator(market, {
    position: positionColumns(account, bars.close, live),
    keepAll: !!options.prepare,
  });
  const budget = { nodes: 0 };
  const expressions = new Map(
    Object.entries(codes).map(([rule, code]) => [
      rule as RuleName,
      within(rule, () => evaluator.add(code, rule, budget)),
    ]),
  );
  const rules: RuleSeries = Object.fromEntries(
    [...expressions].map(([rule, expression]) => [rule, ruleSeries(rule, expression, evaluator)]),
  );
  options.prepare?.(evaluator);

  const range = options.range ?? rangeOf(settings, evaluator.frame.clock);
  const simulator = new Simulator({
    ...range,
    bars,
    rules,
    account,
    live,
    sessions: sessionFlags(settings, evaluator.frame.clock),
  });
  simulator.run(options.onProgress);
  const start = range.start;
  const end = simulator.end;
  const firstTradable = firstTradableBar(rules, { start, end });
  const buyAndHoldPct =
    firstTradable < end ? percentChange(bars.open[firstTradable], bars.close[end - 1]) : NaN;
  const { trades, openTrade } = account;
  const statistics = statisticsOf({
    equity: simulator.equity.subarray(0, end - start),
    times: bars.time,
    start,
    trades,
    openTrade,
    buyAndHoldPct,
  });
  return { start, end, evaluator, expressions, rules, account, simulator, firstTradable, statistics };
}

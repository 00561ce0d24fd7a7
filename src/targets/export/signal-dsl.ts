import { errorAtPath } from '../../../language/errors';
import type { BacktestSettings } from '../../engine/backtest/settings';
import { SIZE_RULES } from '../../engine/library/trading-rules';
import { each, entrySignal, FIELD_NAMES, signs, windows } from './common';
import {
  fillText,
  linesOf,
  type BuildNode,
  type ExportTarget,
  type ProgramNode,
  type ProgramParts,
} from './target';

const CANDLE_CALLS: Record<string, string> = {
  cci: 'cci',
  williams_r: 'williams_r',
  atr: 'atr',
  natr: 'natr',
  adx: 'adx',
  adxr: 'adxr',
  vortex_plus: 'vortex_positive',
  vortex_minus: 'vortex_negative',
};

const SIZINGS: Record<string, string> = {
  size: 'Weight({{size}} / 100)',
  size_equity: 'Weight({{size_equity}} / 100)',
  size_money: 'Notional({{size_money}})',
  size_shares: 'Quantity({{size_shares}})',
  size_risk: 'RiskBased({{size_risk}} / 100, {{stop}} / 100)',
};

const PLAIN_RULES = [
  ...SIZE_RULES,
  'stop_percent',
  'target_percent',
  'stop_loss',
  'take_profit',
  'exit_size',
  'max_entries',
  'weight',
];

function planSignals(
  rules: Record<string, ProgramNode>,
  build: BuildNode,
  settings: BacktestSettings,
): Record<string, ProgramNode> {
  const refuse = (rule: string, cause: string): never => {
    throw errorAtPath(
      'cannot-export',
      rule,
      `The rule "${rule}" cannot be said in the Signal DSL: ${cause}.`,
    );
  };
  const changing = PLAIN_RULES.find((rule) => rules[rule] && !rules[rule].isConstant);
  if (changing) refuse(changing, 'it takes only a plain number there');
  if (rules.stop_loss && rules.stop_percent) refuse('stop_loss', 'an entry has one stop there');
  if (rules.take_profit && rules.target_percent) refuse('take_profit', 'an entry has one target there');
  const entry = (side: 'buy' | 'short'): ProgramNode => {
    const signal = entrySignal(rules, side, build, { ...settings, from: undefined, to: undefined });
    const room = rules.max_entries
      ? build('{{Signal}} and open_lots < {{Most}}', { Signal: signal, Most: rules.max_entries })
      : signal;
    return room.isConstant ? build('{{Signal}} and close == close', { Signal: room }) : room;
  };
  return { ...rules, ...(rules.buy && { buy: entry('buy') }), ...(rules.short && { short: entry('short') }) };
}

function writeSignals({ header, inputs, lines, outputs }: ProgramParts): string[] {
  const stop = outputs.stop_percent ?? outputs.stop_loss;
  const target = outputs.target_percent ?? outputs.take_profit;
  const sizing = fillText(SIZINGS[SIZE_RULES.find((rule) => outputs[rule]) ?? ''] ?? 'Weight(1.0)', {
    ...outputs,
    stop,
  });
  const options = linesOf(
    sizing,
    stop && `stop_loss=PercentFromEntry(-${stop} / 100)`,
    target && `take_profit=PercentFromEntry(${target} / 100)`,
    outputs.max_entries && 'accumulate=True',
  );
  const part = outputs.exit_size ? `, PartialExit(${outputs.exit_size} / 100)` : '';
  const sides = [
    ['buy', 'sell', 'LONG'],
    ['short', 'cover', 'SHORT'],
  ];
  const signals = sides.flatMap(([entry, exit, direction]) =>
    linesOf(
      outputs[entry] &&
        `emit_signal(${outputs[entry]}, entry(ticker, "${direction}", ${options.join(', ')}))`,
      outputs[exit] &&
        `emit_signal(${outputs[exit]}, exit_position(ticker${part}, when=HasPosition(ticker, "${direction}")))`,
    ),
  );
  return linesOf(header, '', 'ticker = context["ticker"]', inputs, '', lines, '', signals);
}

export const SIGNAL_DSL: ExportTarget = {
  name: 'signal-dsl',
  title: 'the Signal DSL',
  extension: 'py',
  advice: 'Paste it as the script of a strategy, in isolated mode.',
  comment: '#',
  spelling: { true: 'True', false: 'False', null: 'nan' },
  hasMissingConditions: false,
  assignment: '{{name}} = {{code}}',
  reserved: [
    'ticker',
    'context',
    'entry',
    'price',
    'position',
    'hour',
    'minute',
    'weekday',
    'spread',
    'macd',
    'pivot',
    'if',
    'and',
    'or',
    'not',
  ],
  operators: {
    ...each(FIELD_NAMES, (field) => [field, field]),
    ...each(FIELD_NAMES, (field) => [`other_${field}`, `get_data({{Symbol}}).${field}`]),
    ...signs('+', '-', '*', '/', '<', '<=', '>', '>=', '=='),
    ...windows(
      each(
        ['sma', 'ema', 'wma', 'dema', 'tema', 'trima', 'kama', 'rsi', 'cmo', 'mom', 'roc', 'trix'],
        (name) => [name, name],
      ),
    ),
    ...windows(
      each(['linear_reg', 'linear_reg_slope', 'zscore', 'highest', 'lowest', 'half_life'], (name) => [
        name,
        name,
      ]),
    ),
    ...windows({ hma: 'hull_ma', stdev: 'std', sum: 'ts_sum' }),
    ...each(Object.keys(CANDLE_CALLS), (name) => [
      name,
      `${CANDLE_CALLS[name]}(high, low, close, {{Period}})`,
    ]),
    ...each(['mfi', 'cmf'], (name) => [name, `${name}(high, low, close, volume, {{Period}})`]),
    ...each(['vwap', 'ad'], (name) => [name, `${name}(high, low, close, volume)`]),
    ...each(['apo', 'ppo'], (name) => [name, `${name}({{Value}}, {{Fast}}, {{Slow}})`]),
    ...each(['', '_signal', '_hist'], (line) => [
      `macd${line}`,
      `macd${line || '_line'}({{Value}}, {{Fast}}, {{Slow}}, {{Signal}})`,
    ]),
    ...each(['upper', 'middle', 'lower'], (line) => [
      `bb_${line}`,
      `bbands_${line}({{Value}}, {{Period}}, {{Width}})`,
    ]),
    and: '{{A}} & {{B}}',
    or: '{{A}} | {{B}}',
    neg: '-{{Value}}',
    min: 'min({{A}}, {{B}})',
    max: 'max({{A}}, {{B}})',
    pow: 'power({{A}}, {{B}})',
    abs: 'abs({{Value}})',
    ln: 'log({{Value}})',
    sqrt: 'power({{Value}}, 0.5)',
    exp: 'power(math.e, {{Value}})',
    pick: 'if_else({{Condition}}, {{Then}}, {{Else}})',
    is_true: '{{Condition}}',
    is_not: 'logical_not({{Condition}})',
    is_missing: 'is_nan({{Value}})',
    bars_ago: 'ts_delay({{Value}}, {{Bars}})',
    change: 'ts_delta({{Value}}, {{Bars}})',
    crosses_above: 'crossover({{A}}, {{B}})',
    crosses_below: 'crossunder({{A}}, {{B}})',
    true_for: '(ts_sum(if_else({{Condition}}, 1, 0), {{Bars}}) >= {{Bars}})',
    correlation: 'ts_corr({{A}}, {{B}}, {{Period}})',
    hedge_ratio: 'rolling_ols_beta({{Value}}, {{Hedge}}, {{Period}})',
    kalman_hedge_ratio: 'kalman_hedge_ratio({{Value}}, {{Hedge}}, {{Drift}}, {{Noise}})',
    hurst: 'hurst_exponent({{Value}}, {{Period}}, {{Lags}})',
    adf: 'adf_statistic({{Value}}, {{Period}})',
    obv: 'obv(close, volume)',
    ad_osc: 'adosc(high, low, close, volume, {{Fast}}, {{Slow}})',
    aroon_up: 'aroon_up(high, {{Period}})',
    aroon_down: 'aroon_down(low, {{Period}})',
    sar: 'parabolic_sar(high, low, close, {{Step}}, {{Maximum}})',
    supertrend: 'supertrend(high, low, close, {{Period}}, {{Multiple}})',
    shares_held: 'position',
    entry_price: 'avg_price',
    open_profit: 'unrealized_pnl',
    open_lots: 'entry_count',
  },
  rules: ['buy', 'sell', 'short', 'cover', ...PLAIN_RULES.filter((rule) => rule !== 'weight')],
  differences: {
    '*': "The platform does not publish how its indicators warm up or its orders fill, so values and trades may differ. An entry fires only as its condition turns true, and symbols need the platform's own names.",
    short: 'Only perpetual futures can be sold short there.',
    size: 'The size is a share of the capital there, and not of the free money.',
    stop_loss: "The stop counts from the fill there, and not from the signal bar's close.",
    take_profit: "The target counts from the fill there, and not from the signal bar's close.",
    adf: 'The ADF statistic chooses its own lags there.',
    true_for: 'Under "not", a condition that has not warmed up counts as false.',
  },
  plan: planSignals,
  write: writeSignals,
};

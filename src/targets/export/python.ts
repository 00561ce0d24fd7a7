import { AMOUNT_RULES, CONDITION_RULES, ORDER_PRICE_RULES } from '../../engine/backtest/rules';
import { DEFAULT_CASH } from '../../engine/backtest/settings';
import { DATE_PARTS, each, entrySignal, FIELD_NAMES, OTHER_SYMBOLS, signs, windows } from './common';
import { helpersFor } from './program';
import { PYTHON_HELPERS } from './python-helpers';
import { indented, linesOf, type ExportTarget, type ProgramParts } from './target';

const WORDS = { and: '&', or: '|' };
const FROM_THE_FILL =
  'backtesting.py learns a fill at the close of its bar, so a stop or target from the fill starts one bar later.';

/** For each rule, the lines that it adds to `manage`, which sets the exits of one open trade. */
const EXITS: Record<string, string> = {
  stop_loss: 'stops.append(self.data.Close[trade.tag] * (1 - side * signal["stop_loss"] / 100))',
  stop_percent: 'stops.append(trade.entry_price * (1 - side * signal["stop_percent"] / 100))',
  stop_distance: 'stops.append(trade.entry_price - side * signal["stop_distance"])',
  trailing_stop:
    'stops.append((self.data.High[trade.entry_bar:].max() if side > 0 else self.data.Low[trade.entry_bar:].min()) * (1 - side * signal["trailing_stop"] / 100))',
  take_profit: 'targets.append(self.data.Close[trade.tag] * (1 + side * signal["take_profit"] / 100))',
  target_percent: 'targets.append(trade.entry_price * (1 + side * signal["target_percent"] / 100))',
  target_distance: 'targets.append(trade.entry_price + side * signal["target_distance"])',
  sell_below: 'stops += [now["sell_below"]] * (side > 0)',
  cover_above: 'stops += [now["cover_above"]] * (side < 0)',
  sell_above: 'targets += [now["sell_above"]] * (side > 0)',
  cover_below: 'targets += [now["cover_below"]] * (side < 0)',
};

const SIZES: Record<string, string> = {
  size_equity: 'self.equity * now["size_equity"] / 100 / price',
  size_money: 'now["size_money"] / price',
  size_shares: 'now["size_shares"]',
};

function enterLines(has: (rule: string) => boolean): string[] {
  const size = Object.keys(SIZES).find(has);
  const rests = ORDER_PRICE_RULES.some(has);
  return linesOf(
    'def enter(self, side, name, now):',
    indented(
      linesOf(
        `if sum(trade.size * side > 0 for trade in self.trades) >= ${has('max_entries') ? 'now["max_entries"]' : 1}:`,
        '    return',
        'if self.position.size * side < 0' +
          (rests ? ' and name + "_limit" not in now and name + "_stop" not in now:' : ':'),
        '    self.position.close()',
        `if any(math.isnan(now[rule]) for rule in AMOUNTS${rests ? ' + [name + "_limit", name + "_stop"] if rule in now' : ''}):`,
        '    return',
        'price = self.data.Close[-1]',
        size
          ? `size = math.floor(${SIZES[size]})`
          : `size = min(${has('size') ? 'now["size"] / 100' : 1}, 1 - 1e-12)  # A share of the free money.`,
        'order = {"size": size, "tag": len(self.data) - 1}',
        rests && 'order.update(limit=now.get(name + "_limit"), stop=now.get(name + "_stop"))',
        has('stop_loss') && 'order["sl"] = price * (1 - side * now["stop_loss"] / 100)',
        has('take_profit') && 'order["tp"] = price * (1 + side * now["take_profit"] / 100)',
        'if size > 0:',
        '    (self.buy if side > 0 else self.sell)(**order)',
      ),
      '    ',
    ),
  );
}

function manageLines(has: (rule: string) => boolean): string[] {
  const exits = Object.keys(EXITS)
    .filter(has)
    .map((rule) => EXITS[rule]);
  const nearest = (list: string, sign: string): string =>
    `max((level for level in ${list} if level > 0), key=lambda level: ${sign}side * level, default=None)`;
  const body = linesOf(
    has('max_bars') && ['if len(self.data) - trade.entry_bar >= signal["max_bars"]:', '    trade.close()'],
    exits.length > 0 && [
      'stops, targets = [], []',
      ...exits,
      `trade.sl = ${nearest('stops', '')}`,
      `trade.tp = ${nearest('targets', '-')}`,
    ],
  );
  const opening = ['side = 1 if trade.is_long else -1', 'signal = self.rules[trade.tag]'];
  return body.length ? ['', 'def manage(self, trade, now):', ...indented([...opening, ...body], '    ')] : [];
}

function nextLines(has: (rule: string) => boolean): string[] {
  const part = has('exit_size') ? 'now["exit_size"] / 100' : '';
  const sides = [
    { signal: 'buy', exit: 'sell', side: 1, word: 'long' },
    { signal: 'short', exit: 'cover', side: -1, word: 'short' },
  ].filter(({ signal }) => has(signal));
  const cancels = sides.flatMap(({ signal, exit, word }) =>
    has(`${signal}_limit`) || has(`${signal}_stop`)
      ? [
          `for order in [order for order in self.orders if order.is_${word} and not order.is_contingent]:`,
          `    is_over = len(self.data) - 1 - order.tag >= ${has('order_bars') ? 'self.rules[order.tag]["order_bars"]' : 1}`,
          `    if is_over or now["${signal}"]${has(exit) ? ` or now["${exit}"]` : ''}:`,
          '        order.cancel()',
        ]
      : [],
  );
  const orders = sides.flatMap(({ signal, exit, side, word }) =>
    linesOf(
      has(exit) && [`if now["${exit}"] and self.position.is_${word}:`, `    self.position.close(${part})`],
      `if now["enter_${word}"]:`,
      `    self.enter(${side}, "${signal}", now)`,
    ),
  );
  const manages = manageLines(has).length > 0 && ['for trade in self.trades:', '    self.manage(trade, now)'];
  return [
    'def next(self):',
    ...indented(linesOf('now = self.rules[len(self.data) - 1]', cancels, manages, orders), '    '),
  ];
}

function writePython({ header, inputs, lines, outputs, settings }: ProgramParts): string[] {
  const has = (rule: string): boolean => Object.hasOwn(outputs, rule);
  const isCondition = (rule: string): boolean =>
    /^enter_/.test(rule) || CONDITION_RULES.includes(rule as 'buy');
  const columns = Object.entries(outputs).map(
    ([rule, name]) =>
      `"${rule}": ${name}${isCondition(rule) ? '.fillna(False).astype(bool)' : '.astype(float)'},`,
  );
  const fields = FIELD_NAMES.filter((field) =>
    new RegExp(`\\b${field}_prices\\b`).test([...lines, ...columns].join()),
  );
  const body = [...fields.map((field) => `${field}_prices = prices(frame, "${field}")`), ...lines];
  const { cash = DEFAULT_CASH, commission = 0, slippage = 0, leverage = 1 } = settings;
  const strategy = linesOf(
    'others = None  # Set this to the frames of any other symbols, by name.',
    '',
    'def init(self):',
    '    self.rules = signals(self.data.df, self.others).to_dict("records")',
    '',
    nextLines(has),
    '',
    enterLines(has),
    manageLines(has),
  );
  return linesOf(
    header,
    'import math',
    '',
    'import pandas as pd',
    '',
    'try:',
    '    from backtesting import Backtest, Strategy',
    'except ImportError:  # signals() needs only pandas.',
    '    Backtest, Strategy = None, object',
    '',
    inputs,
    `AMOUNTS = ${JSON.stringify(AMOUNT_RULES.filter(has)).replaceAll(',', ', ')}`,
    '',
    '',
    'def signals(frame, others=None):',
    '    """A column for each rule, from a frame of Open, High, Low, Close and Volume by time."""',
    indented([...body, 'return pd.DataFrame({', ...indented(columns, '    '), '})'], '    '),
    '',
    '',
    'class BlocksStrategy(Strategy):',
    indented(strategy, '    '),
    '',
    '',
    'def run_backtest(frame):',
    `    return Backtest(frame, BlocksStrategy, cash=${cash}, commission=${commission}, spread=${slippage}, margin=${1 / leverage}).run()`,
    helpersFor(body.join('\n'), PYTHON_HELPERS).flatMap((helper) => ['', '', helper]),
  );
}

export const PYTHON: ExportTarget = {
  name: 'python',
  title: 'Python',
  extension: 'py',
  advice:
    'Save it as a module. signals(frame) needs only pandas; run_backtest(frame) needs backtesting.py too.',
  comment: '#',
  spelling: { true: 'True', false: 'False', null: 'pd.NA' },
  hasMissingConditions: true,
  assignment: '{{name}} = {{code}}',
  series: 'constant({{code}}, frame.index)',
  running: {
    lines: ['{{name}} = running(frame.index, lambda bar: {{Start}}, lambda previous, bar: {{Next}})'],
    previous: 'previous',
    onBar: '{{value}}.iloc[bar]',
  },
  reserved: [
    'frame',
    'others',
    'signals',
    'bar',
    'previous',
    'math',
    'pd',
    'min',
    'max',
    'sum',
    'range',
    'round',
    'len',
    'if',
    'and',
    'or',
    'not',
  ],
  helpers: PYTHON_HELPERS,
  operators: {
    ...each(FIELD_NAMES, (field) => [field, `${field}_prices`]),
    ...each(FIELD_NAMES, (field) => [
      `other_${field}`,
      `other_prices(frame, others, {{Symbol}}, "${field}")`,
    ]),
    ...signs('+', '-', '*', '<', '<=', '>', '>=', '==', '!='),
    ...each(['and', 'or'], (word) => [word, `{{A}} ${WORDS[word as 'or']} {{B}}`]),
    ...windows({
      sma: 'sma',
      ema: 'ema',
      smoothed: 'smoothed',
      sum: 'rolling_sum',
      stdev: 'stdev',
      highest: 'highest',
      lowest: 'lowest',
    }),
    ...windows({ rank: 'percent_rank', mean_deviation: 'mean_deviation', since_highest: 'since_highest' }),
    ...each(['abs', 'sqrt', 'exp', 'floor', 'ceil', 'is_missing'], (name) => [name, `${name}({{Value}})`]),
    ...each(DATE_PARTS, (part) => [`date_part ${part}`, `date_part({{Time}}, "${part}", {{Zone}})`]),
    '/': 'divide({{A}}, {{B}})',
    '/ number': '{{A}} / {{B}}',
    min: 'smaller({{A}}, {{B}})',
    max: 'larger({{A}}, {{B}})',
    pow: 'power({{A}}, {{B}})',
    ln: 'log({{Value}})',
    neg: '-{{Value}}',
    not: 'negate({{A}})',
    is_true: 'is_true({{Condition}})',
    is_not: 'negate(is_true({{Condition}}))',
    if: 'choose({{Condition}}, {{Then}}, {{Else}})',
    if_missing: 'if_missing({{Value}}, {{Fallback}})',
    bars_ago: '{{Value}}.shift(int({{Bars}}))',
    covariance: 'covariance({{A}}, {{B}}, {{Period}})',
    sar: 'parabolic_sar(high_prices, low_prices, {{Step}}, {{Maximum}})',
    next_sar: 'parabolic_sar(high_prices, low_prices, {{Step}}, {{Maximum}}, for_next_bar=True)',
    bar_number: 'series(range(len(frame)), frame.index)',
    now: 'times(frame)',
    bar_end: 'bar_ends(frame)',
  },
  rules: [
    'buy',
    'sell',
    'short',
    'cover',
    'size',
    ...Object.keys(SIZES),
    ...Object.keys(EXITS),
    ...ORDER_PRICE_RULES,
    'order_bars',
    'max_bars',
    'max_entries',
    'exit_size',
  ],
  settings: ['cash', 'commission', 'leverage', 'slippage', 'from', 'to'],
  differences: {
    '*': "backtesting.py turns an amount into shares at the signal bar's close, drops an order that it cannot afford, charges slippage on entries only, and holds at most its leverage.",
    ...each(FIELD_NAMES, (field) => [`other_${field}`, `${OTHER_SYMBOLS} Pass their frames as "others".`]),
    ...each(
      Object.keys(EXITS).filter((rule) => !/^(stop_loss|take_profit)$/.test(rule)),
      (rule) => [rule, FROM_THE_FILL],
    ),
    exit_size: 'backtesting.py closes that share of each lot, and not the oldest lots first.',
  },
  plan: (rules, build, settings) => ({
    ...rules,
    ...(rules.buy && { enter_long: entrySignal(rules, 'buy', build, settings) }),
    ...(rules.short && { enter_short: entrySignal(rules, 'short', build, settings) }),
  }),
  write: writePython,
};

import { own, type Json } from '../../../language/json';
import { DAY, FIRST_MONDAY, HOUR, MINUTE, parseClockTime, parseIsoTime, WEEK } from '../../engine/time/clock';
import { monthsIn, parseSpan } from '../../engine/time/span';
import { candleFormula } from './candle-formulas';

// Each operator that a target may lack, as a formula of simpler ones. These hold for every target.

/** A formula; or for an operator with a choice in it, the one for the chosen values. */
type Rewrite = string | ((choices: Record<string, Json | undefined>) => string | undefined);

/** Operators that only exports know, with their params. Those that have no rewrite are a target's to define. */
export const EXPORT_OPERATORS: Record<string, string[]> = {
  smoothed: ['Value', 'Period'],
  covariance: ['A', 'B', 'Period'],
  mean_deviation: ['Value', 'Period'],
  since_highest: ['Value', 'Period'],
  bar_number: [],
  bar_end: [],
  is_true: ['Condition'],
  is_not: ['Condition'],
  pick: ['Condition', 'Then', 'Else'],
  ...Object.fromEntries(
    ['open', 'high', 'low', 'close', 'volume'].map((field) => [`other_${field}`, ['Symbol']]),
  ),
  ratio: ['A', 'B'],
  gated: ['Value', 'Gate'],
  total: ['Value'],
  wilder_sum: ['Value', 'Period'],
  middle_of_range: ['Symbol', 'Period'],
  stochastic: ['Value', 'High', 'Low', 'Period'],
  money_flow: ['Symbol'],
  fast_line: ['Value', 'Fast', 'Slow'],
  just_entered: [],
  closed_trades: [],
};

const [OPEN, HIGH, LOW, CLOSE, VOLUME] = ['open', 'high', 'low', 'close', 'volume'].map(
  (field) => `${field}({{Symbol}})`,
);
const TYPICAL = 'typical_price({{Symbol}})';
const MEDIAN = 'median_price({{Symbol}})';
const RANGE = 'true_range({{Symbol}})';
const EMA = 'ema({{Value}}, {{Period}})';
const EMA_2 = `ema(${EMA}, {{Period}})`;
const EMA_3 = `ema(${EMA_2}, {{Period}})`;
const FAST = 'min({{Fast}}, {{Slow}})';
const SLOW = 'max({{Fast}}, {{Slow}})';
const MACD_LINE = 'fast_line({{Value}}, {{Fast}}, {{Slow}})';
const MACD_SIGNAL = `ema(${MACD_LINE}, {{Signal}})`;
const MOVE = 'change({{Value}}, 1)';
const SLOW_K = `sma(stochastic(${CLOSE}, ${HIGH}, ${LOW}, {{Period}}), {{K}})`;
const UP = `change(${HIGH}, 1)`;
const DOWN = `-change(${LOW}, 1)`;
const [PLUS, MINUS] = ['plus_di', 'minus_di'].map((name) => `${name}({{Symbol}}, {{Period}})`);
const WITH_TIME = 'covariance({{Value}}, bar_number, {{Period}})';
const SIDES: Record<string, string> = { upper: '+', lower: '-' };
const UNITS: Record<string, number> = { minutes: MINUTE, hours: HOUR, days: DAY, weeks: WEEK };
const WEEKDAYS = ['Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday', 'Sunday'];
const OPENS = 'if_missing(is_new({{Timeframe}}), true)';

const directional = (ours: string, theirs: string): string =>
  `100 * ratio(wilder_sum(if(${ours} > max(${theirs}, 0), ${ours}, 0), {{Period}}), wilder_sum(${RANGE}, {{Period}}))`;
const vortex = (now: string, before: string): string =>
  `ratio(sum(abs(${now} - ${before}[1]), {{Period}}), sum(${RANGE}, {{Period}}))`;
const pressure = (span: string): string =>
  `ratio(sum(${CLOSE} - min(${LOW}, ${CLOSE}[1]), {{${span}}}), sum(${RANGE}, {{${span}}}))`;
const flow = (sign: string): string =>
  `sum(if(change(${TYPICAL}, 1) ${sign} 0, ${TYPICAL} * ${VOLUME}, 0), {{Period}})`;
const fromStart = (value: string, period: string): string =>
  `running(${value}, previous + (${value} - previous) * 2 / (${period} + 1))`;
const dayTotal = (value: string): string => `running(0, if(is_true(is_new("day")), 0, previous) + ${value})`;
const returns = (value: string): string => `change({{${value}}}, 1) / {{${value}}}[1]`;
const extremeSince = (extreme: string): string =>
  `gated(running(null, if(is_true({{Condition}}), {{Value}}, if_missing(${extreme}(previous, {{Value}}), if_missing(previous, {{Value}})))), bars_since({{Condition}}))`;
const swing = (extreme: string, sign: string): string =>
  `gated({{Value}}[{{Right}}] ${sign}= ${extreme}({{Value}}, {{Left}})[{{Right}} + 1] and {{Value}}[{{Right}}] ${sign} ${extreme}({{Value}}, {{Right}}), ${extreme}({{Value}}, {{Left}})[{{Right}} + 1]) > 0`;

function supertrend(): string {
  const reach = '{{Multiple}} * atr({{Symbol}}, {{Period}})';
  const band = (basic: string, inward: string, outward: string): string =>
    `running(null, if(is_missing(previous) or ${basic} ${inward} previous or ${CLOSE}[1] ${outward} previous, ${basic}, previous))`;
  const upper = band(`${MEDIAN} + ${reach}`, '<', '>');
  const lower = band(`${MEDIAN} - ${reach}`, '>', '<');
  const isUp = `running(0, if(is_missing(${upper}[1]), 0, if(previous > 0, if(${CLOSE} >= ${lower}, 1, 0), if(${CLOSE} > ${upper}, 1, 0))))`;
  return `if(${isUp} > 0, ${lower}, ${upper})`;
}

function periodNumber(text: Json | undefined): string | undefined {
  const span = parseSpan(String(text));
  const months = monthsIn(span);
  if (months)
    return `floor((date_part(now, "year", "UTC") * 12 + date_part(now, "month", "UTC") - 1) / ${months})`;
  if (span === DAY) return `floor(now / ${DAY})`;
  return span > DAY ? `floor((now - ${FIRST_MONDAY}) / ${span})` : undefined;
}

function heikinAshi({ Part }: Record<string, Json | undefined>): string {
  const close = 'avg_price({{Symbol}})';
  const open = `running(null, if_missing((previous + ${close}[1]) / 2, (${OPEN} + ${CLOSE}) / 2))`;
  return {
    close,
    open,
    high: `max(${HIGH}, max(${open}, ${close}))`,
    low: `min(${LOW}, min(${open}, ${close}))`,
  }[Part as 'open'];
}

function openingRange({ Length, Line }: Record<string, Json | undefined>): string {
  const until = `value_when(now, ${OPENS}) + ${parseSpan(String(Length))}`;
  const extreme = `${Line === 'high' ? 'highest' : 'lowest'}_since(if(now < ${until}, ${Line}({{Symbol}}), null), ${OPENS})`;
  return `if(bar_end >= ${until}, ${extreme}, null)`;
}

const CLOSED = 'is_true(change(closed_trades, 1) > 0)';
const OPENED = 'is_true(change(closed_trades + open_lots, 1) > 0)';
const MEAN_FILL = 'change(shares_held * if_missing(entry_price, 0) - net_profit, 1) / change(shares_held, 1)';

export const REWRITES: Record<string, Rewrite> = {
  ratio: 'if({{B}} == 0, 0 * {{A}}, {{A}} / {{B}})',
  gated: 'if(is_missing({{Gate}}), null, 1 * {{Value}})',
  total: 'running(0, previous + {{Value}})',
  wilder_sum:
    'if(bar_number >= {{Period}}, running(0, previous + {{Value}} - if(bar_number >= {{Period}}, previous / {{Period}}, 0)), null)',
  middle_of_range: `(highest(${HIGH}, {{Period}}) + lowest(${LOW}, {{Period}})) / 2`,
  stochastic:
    '100 * ratio({{Value}} - lowest({{Low}}, {{Period}}), highest({{High}}, {{Period}}) - lowest({{Low}}, {{Period}}))',
  money_flow: `ratio(2 * ${CLOSE} - ${LOW} - ${HIGH}, ${HIGH} - ${LOW}) * ${VOLUME}`,
  // As in TA-Lib, both averages have their first value on the same bar.
  fast_line: `ema(gated({{Value}}, {{Value}}[${SLOW} - ${FAST}]), ${FAST}) - ema({{Value}}, ${SLOW})`,
  just_entered: 'in_position and shares_held * if_missing(shares_held[1], 0) <= 0',
  pick: 'if({{Condition}}, {{Then}}, {{Else}})',

  av_rsi: `rsi(${CLOSE}, {{Period}})`,
  rsi: `100 * ratio(smoothed(max(${MOVE}, 0), {{Period}}), smoothed(abs(${MOVE}), {{Period}}))`,
  cmo: `100 * ratio(smoothed(${MOVE}, {{Period}}), smoothed(abs(${MOVE}), {{Period}}))`,
  wma: `sma({{Value}}, {{Period}}) + ${WITH_TIME} * 2 / ({{Period}} + 1)`,
  dema: `2 * ${EMA} - ${EMA_2}`,
  tema: `3 * (${EMA} - ${EMA_2}) + ${EMA_3}`,
  trima: 'sma(sma({{Value}}, ceil({{Period}} / 2)), floor({{Period}} / 2) + 1)',
  hma: 'wma(2 * wma({{Value}}, floor({{Period}} / 2)) - wma({{Value}}, {{Period}}), floor(sqrt({{Period}})))',
  kama: `running({{Value}}[1], previous + ({{Value}} - previous) * (if(sum(abs(${MOVE}), {{Period}}) == 0, 1, abs(change({{Value}}, {{Period}})) / sum(abs(${MOVE}), {{Period}})) * (2 / 3 - 2 / 31) + 2 / 31) ^ 2)`,
  ewm: 'running(0, previous * {{Period}} / ({{Period}} + 1) + {{Value}}) / running(0, previous * {{Period}} / ({{Period}} + 1) + gated(1, {{Value}}))',
  rsi_ewm: `100 * ewm(max(${MOVE}, 0), {{Period}}) / ewm(abs(${MOVE}), {{Period}})`,
  macd: `gated(${MACD_LINE}, ${MACD_SIGNAL})`,
  macd_signal: MACD_SIGNAL,
  macd_hist: `${MACD_LINE} - ${MACD_SIGNAL}`,
  stoch_k: `gated(${SLOW_K}, sma(${SLOW_K}, {{D}}))`,
  stoch_d: `sma(${SLOW_K}, {{D}})`,
  stoch_rsi:
    'stochastic(rsi({{Value}}, {{Period}}), rsi({{Value}}, {{Period}}), rsi({{Value}}, {{Period}}), {{Range}})',
  mom: 'change({{Value}}, {{Period}})',
  roc: '100 * ratio(change({{Value}}, {{Period}}), {{Value}}[{{Period}}])',
  trix: `roc(${EMA_3}, 1)`,
  apo: `ema({{Value}}, ${FAST}) - ema({{Value}}, ${SLOW})`,
  ppo: `100 * ratio(apo({{Value}}, {{Fast}}, {{Slow}}), ema({{Value}}, ${SLOW}))`,
  cci: `ratio(${TYPICAL} - sma(${TYPICAL}, {{Period}}), mean_deviation(${TYPICAL}, {{Period}})) / 0.015`,
  williams_r: `100 * ratio(${CLOSE} - highest(${HIGH}, {{Period}}), highest(${HIGH}, {{Period}}) - lowest(${LOW}, {{Period}}))`,
  ultimate_osc: ({ Short, Medium, Long }) => {
    const [first, second, third] = Object.entries({ Short, Medium, Long })
      .sort(([, a], [, b]) => Number(a) - Number(b))
      .map(([name]) => pressure(name));
    return `100 * (4 * ${first} + 2 * ${second} + ${third}) / 7`;
  },
  awesome_osc: `sma(${MEDIAN}, {{Fast}}) - sma(${MEDIAN}, {{Slow}})`,
  plus_di: directional(UP, DOWN),
  minus_di: directional(DOWN, UP),
  adx: `smoothed(100 * ratio(abs(${PLUS} - ${MINUS}), ${PLUS} + ${MINUS}), {{Period}})`,
  adxr: '(adx({{Symbol}}, {{Period}}) + adx({{Symbol}}, {{Period}})[{{Period}} - 1]) / 2',
  aroon_up: `100 * ({{Period}} - since_highest(${HIGH}, {{Period}} + 1)) / {{Period}}`,
  aroon_down: `100 * ({{Period}} - since_highest(-${LOW}, {{Period}} + 1)) / {{Period}}`,
  aroon_osc: 'aroon_up({{Symbol}}, {{Period}}) - aroon_down({{Symbol}}, {{Period}})',
  vortex_plus: vortex(HIGH, LOW),
  vortex_minus: vortex(LOW, HIGH),
  supertrend: supertrend(),
  ichimoku: ({ Line }) => {
    const [conversion, base, span] = ['Conversion', 'Base', 'Span'].map(
      (name) => `middle_of_range({{Symbol}}, {{${name}}})`,
    );
    return {
      conversion,
      base,
      span_a: `((${conversion} + ${base}) / 2)[{{Base}}]`,
      span_b: `${span}[{{Base}}]`,
    }[Line as 'base'];
  },
  linear_reg_slope: `${WITH_TIME} * 12 / ({{Period}} * {{Period}} - 1)`,
  linear_reg: 'sma({{Value}}, {{Period}}) + linear_reg_slope({{Value}}, {{Period}}) * ({{Period}} - 1) / 2',
  true_range: `max(${HIGH}, ${CLOSE}[1]) - min(${LOW}, ${CLOSE}[1])`,
  atr: `smoothed(${RANGE}, {{Period}})`,
  natr: `100 * ratio(atr({{Symbol}}, {{Period}}), ${CLOSE})`,
  bb_upper: 'sma({{Value}}, {{Period}}) + {{Width}} * stdev({{Value}}, {{Period}})',
  bb_middle: 'sma({{Value}}, {{Period}})',
  bb_lower: 'sma({{Value}}, {{Period}}) - {{Width}} * stdev({{Value}}, {{Period}})',
  keltner: ({ Line }) => {
    const middle = `ema(${CLOSE}, {{Period}})`;
    const range = 'atr({{Symbol}}, {{ATR bars}})';
    return Line === 'middle'
      ? `gated(${middle}, ${range})`
      : `${middle} ${SIDES[Line as string]} {{Multiple}} * ${range}`;
  },
  donchian: ({ Line }) =>
    ({
      upper: `highest(${HIGH}, {{Period}})`,
      lower: `lowest(${LOW}, {{Period}})`,
      middle: 'middle_of_range({{Symbol}}, {{Period}})',
    })[Line as 'upper'],
  pivot: ({ Level }) => {
    const [high, low, close] = [
      'period_high({{Symbol}}, {{Timeframe}})',
      'period_low({{Symbol}}, {{Timeframe}})',
      CLOSE,
    ].map((value) => `value_when(${value}[1], is_new({{Timeframe}}))`);
    const pivot = `(${high} + ${low} + ${close}) / 3`;
    const above = {
      R1: `2 * ${pivot} - ${low}`,
      R2: `${pivot} + ${high} - ${low}`,
      R3: `${high} + 2 * (${pivot} - ${low})`,
    };
    const below = {
      S1: `2 * ${pivot} - ${high}`,
      S2: `${pivot} - ${high} + ${low}`,
      S3: `${low} - 2 * (${high} - ${pivot})`,
    };
    return { pivot, ...above, ...below }[Level as 'pivot'];
  },
  new_swing_high: swing('highest', '>'),
  new_swing_low: swing('lowest', '<'),
  swing_high: 'value_when({{Value}}[{{Right}}], new_swing_high({{Value}}, {{Left}}, {{Right}}))',
  swing_low: 'value_when({{Value}}[{{Right}}], new_swing_low({{Value}}, {{Left}}, {{Right}}))',
  period_high: `highest_since(${HIGH}, ${OPENS})`,
  period_low: `lowest_since(${LOW}, ${OPENS})`,
  opening_range: openingRange,
  vwap: `${dayTotal(`${TYPICAL} * ${VOLUME}`)} / ${dayTotal(VOLUME)}`,
  rolling_vwap: `sum(${TYPICAL} * ${VOLUME}, {{Period}}) / sum(${VOLUME}, {{Period}})`,
  obv: `total(${VOLUME} * if_missing(if(${CLOSE} == ${CLOSE}[1], 0, if(${CLOSE} > ${CLOSE}[1], 1, -1)), 1))`,
  mfi: `100 * ratio(${flow('>')}, ${flow('>')} + ${flow('<')})`,
  cmf: `ratio(sum(money_flow({{Symbol}}), {{Period}}), sum(${VOLUME}, {{Period}}))`,
  ad: 'total(money_flow({{Symbol}}))',
  ad_osc: `gated(${fromStart('ad({{Symbol}})', '{{Fast}}')} - ${fromStart('ad({{Symbol}})', '{{Slow}}')}, ad({{Symbol}})[${SLOW} - 1])`,
  zscore: '({{Value}} - sma({{Value}}, {{Period}})) / stdev({{Value}}, {{Period}})',
  correlation:
    'ratio(covariance({{A}}, {{B}}, {{Period}}), stdev({{A}}, {{Period}}) * stdev({{B}}, {{Period}}))',
  beta: `hedge_ratio(${returns('Value')}, ${returns('Benchmark')}, {{Period}})`,
  drawdown: '100 * (1 - {{Value}} / running({{Value}}, max(previous, {{Value}})))',
  hedge_ratio: 'covariance({{Value}}, {{Hedge}}, {{Period}}) / covariance({{Hedge}}, {{Hedge}}, {{Period}})',
  half_life: `ln(2) / max(-hedge_ratio(${MOVE}, {{Value}}[1], {{Period}} - 1), 0)`,
  talib_hammer: `gated(abs(${CLOSE} - ${OPEN}) < sma(abs(${CLOSE} - ${OPEN}), 10)[1] and min(${OPEN}, ${CLOSE}) - ${LOW} > abs(${CLOSE} - ${OPEN}) and ${HIGH} - max(${OPEN}, ${CLOSE}) < 0.1 * sma(${HIGH} - ${LOW}, 10)[1] and min(${OPEN}, ${CLOSE}) <= ${LOW}[1] + 0.2 * sma(${HIGH} - ${LOW}, 5)[2], ${CLOSE}[11]) > 0`,
  candle_pattern: ({ Direction, Pattern }) => candleFormula(String(Direction), String(Pattern)),
  heikin_ashi: heikinAshi,
  avg_price: `(${HIGH} + ${LOW} + ${CLOSE} + ${OPEN}) / 4`,
  median_price: `(${HIGH} + ${LOW}) / 2`,
  typical_price: `(${HIGH} + ${LOW} + ${CLOSE}) / 3`,
  weighted_close: `(${HIGH} + ${LOW} + ${CLOSE} * 2) / 4`,
  change: '{{Value}} - {{Value}}[{{Bars}}]',
  percent_change: '100 * change({{Value}}, {{Bars}}) / abs({{Value}}[{{Bars}}])',
  mod: '{{A}} - {{B}} * floor({{A}} / {{B}})',
  round: 'if({{Value}} < 0, -1, 1) * floor(abs({{Value}}) * 10 ^ {{Places}} + 0.500000001) / 10 ^ {{Places}}',
  '!=': '{{A}} < {{B}} or {{A}} > {{B}}',
  crosses_above: 'gated({{A}} > {{B}} and ({{A}} - {{B}})[1] <= 0, change({{A}} - {{B}}, 1)) > 0',
  crosses_below: 'crosses_above({{B}}, {{A}})',
  between: '{{Value}} >= {{Low}} and {{Value}} <= {{High}}',
  rising: 'true_for({{Value}} > {{Value}}[1], {{Bars}})',
  falling: 'true_for({{Value}} < {{Value}}[1], {{Bars}})',
  true_for:
    'if_missing(bars_since(not {{Condition}}), {{Bars}}) >= {{Bars}} and sum(if({{Condition}}, 1, 0), {{Bars}}) > 0',
  bars_since: 'running(null, if(is_true({{Condition}}), 0, previous + 1))',
  value_when: 'running(null, if(is_true({{Condition}}), {{Value}}, previous))',
  highest_since: extremeSince('max'),
  lowest_since: extremeSince('min'),
  if_missing: 'if(is_missing({{Value}}), {{Fallback}}, {{Value}})',
  is_new: ({ Timeframe }) => periodNumber(Timeframe) && `change(${periodNumber(Timeframe)}, 1) > 0`,
  is_weekday: ({ Day }) => `date_part({{Time}}, "weekday", {{Zone}}) == ${WEEKDAYS.indexOf(String(Day)) + 1}`,
  time_of_day: 'date_part({{Time}}, "hour", {{Zone}}) + date_part({{Time}}, "minute", {{Zone}}) / 60',
  time_between: ({ From, Until }) => {
    const minutes = 'date_part({{Time}}, "hour", {{Zone}}) * 60 + date_part({{Time}}, "minute", {{Zone}})';
    const [from, until] = [From, Until].map((text) => parseClockTime(String(text)) / MINUTE);
    return `${minutes} >= ${from} ${from <= until ? 'and' : 'or'} ${minutes} < ${until}`;
  },
  add_time: ({ Unit }) =>
    own(UNITS, String(Unit)) ? `{{Time}} + {{Amount}} * ${UNITS[String(Unit)]}` : undefined,
  time_since: ({ Unit }) => `({{To}} - {{From}}) / ${UNITS[String(Unit)]}`,
  parse_time: ({ Text }) => String(parseIsoTime(String(Text)) || 'null'),
  log: '{{Value}}',
  in_position: 'is_true(shares_held != 0)',
  bars_held: 'if(in_position, bars_since(just_entered) + 1, 0)',
  open_profit_percent: 'if(in_position, 100 * open_profit / abs(shares_held * entry_price), 0)',
  highest_since_entry: 'if(in_position, highest_since({{Value}}, just_entered), null)',
  lowest_since_entry: 'if(in_position, lowest_since({{Value}}, just_entered), null)',
  value_at_entry: 'if(in_position, value_when({{Value}}[1], just_entered), null)',
  last_fill_price: `value_when(if(just_entered, entry_price, if(${OPENED} and ${CLOSED}, close, ${MEAN_FILL})), ${OPENED} or ${CLOSED})`,
  bars_since_exit: 'bars_since(change(closed_trades, 1) > 0)',
  last_trade_profit: 'value_when(change(net_profit, 1), change(closed_trades, 1) > 0)',
  todays_profit: `equity - value_when(if_missing(equity[1], equity), if_missing(is_new("day"), true))`,
  account_drawdown: 'drawdown(equity)',
};

/** What a rewrite does differently from the engine. */
export const REWRITE_DIFFERENCES: Record<string, string> = {
  av_rsi: 'The daily RSI is worked out on the bars that the program is given, so give it daily bars.',
  is_new: 'Days, weeks and months start at midnight UTC.',
  last_fill_price:
    "The last fill price is worked out from the account: it is the mean of a bar's fills, with fees, or the close where the bar had both an entry and an exit.",
  just_entered:
    'Bars since the entry count from when the position was opened, also once its first lot has closed.',
  total: 'A running total starts again after a missing value.',
};

// Forty public strategies, said in blocks. Each is [rules, market, settings]; the market is the AAPL sample unless named.

const [H, L, C, V] = ['high', 'low', 'close', 'volume'].map((field) => `this_symbol ${field}`);
const all = (...conditions) => conditions.reduce((joined, condition) => `${joined} ${condition} and`);
const ago = (code, bars = 1) => `${code} ${bars} bars_ago`;
const sma = (bars) => `${C} ${bars} sma`;
const ema = (bars) => `${C} ${bars} ema`;
const atr = (bars) => `this_symbol ${bars} atr`;
const RSI = `${C} 14 rsi`;
const MACD = `${C} 12 26 9 macd`;
const SIGNAL = `${C} 12 26 9 macd_signal`;
const SAR = 'this_symbol 0.02 0.2 sar';
const NEXT_SAR = 'this_symbol 0.02 0.2 next_sar';
const TYPICAL = 'this_symbol typical_price';
const AWESOME = 'this_symbol 5 34 awesome_osc';
const ADX = 'this_symbol 14 adx';
const [PLUS, MINUS] = ['plus_di', 'minus_di'].map((name) => `this_symbol 25 ${name}`);
const [HA_OPEN, HA_CLOSE] = ['open', 'close'].map((part) => `this_symbol "${part}" heikin_ashi`);
const [K, D] = ['k', 'd'].map((line) => `this_symbol 14 3 3 stoch_${line}`);
/** With the sample deviation, as pandas has it. */
const lowerBand = (code, bars) => `${code} ${bars} 2 ${bars} ${bars - 1} / sqrt * bb_lower`;
const bracket = (stop, target) => ({ stop_percent: `${stop}`, target_percent: `${target}` });
const reversing = (first, second) => ({
  buy: `${first} ${second} crosses_above`,
  short: `${first} ${second} crosses_below`,
});
/** A target that shrinks: the first percent, then [bars held, percent] steps. */
const shrinking = (first, ...steps) =>
  `in_position entry_price null if 1 ${steps.reduce((rest, [bars, percent]) => `bars_held ${bars} >= ${percent} ${rest} if`, `${first}`)} 100 / + *`;
const ROI = { target_percent: '5', sell_above: shrinking(5, [4, 4], [6, 3], [12, 1]) };
const isUp = (bars, multiple) => `${C} this_symbol ${bars} ${multiple} supertrend >`;
const BAND_WIDTH = `${sma(40)} ${lowerBand(C, 40)} -`;
const BOX = { top: ago(`${H} 20 highest`), bottom: ago(`${L} 20 lowest`) };
const BOX_WIDTH = `${BOX.top} ${BOX.bottom} -`;
const UT_TRAIL = `0 ${C} previous > ${ago(C)} previous > and previous ${C} ${atr(10)} - max ${C} previous < ${ago(C)} previous < and previous ${C} ${atr(10)} + min ${C} previous > ${C} ${atr(10)} - ${C} ${atr(10)} + if if if running`;
const armed = (side, price, sign) =>
  `0 ${price} 4 2 new_swing_${side} previous ${price} ${price} 4 2 swing_${side} ${sign} and or running`;
const RATCHET = `${C} ${atr(14)} 3 * -`;
const opening = (line) => `this_symbol "5 minutes" "day" "${line}" opening_range`;
const momentum = (symbol) => `"MADE-UP-${symbol}" close 252 roc`;
const PAIR =
  '"MADE-UP-A" close "MADE-UP-B" close "MADE-UP-A" close "MADE-UP-B" close 10 hedge_ratio * - 10 zscore';
const WEEKLY_RSI = `${C} 30 rsi_ewm "week" timeframe`;
const TURTLE_N = `${atr(20)} value_at_entry`;
const WON = 'last_trade_profit 0 if_missing 0 >';
const INTRADAY = { symbol: 'MADE-UP-5MIN' };

export const FORTY = {
  BbandRsi: [
    { buy: all(`${RSI} 30 <`, `${C} ${lowerBand(TYPICAL, 20)} <`), sell: `${RSI} 70 >`, ...bracket(25, 10) },
  ],
  ADXMomentum: [
    {
      buy: all(`${ADX} 25 >`, `${C} 14 mom 0 >`, `${PLUS} 25 >`, `${PLUS} ${MINUS} >`),
      sell: all(`${ADX} 25 >`, `${C} 14 mom 0 <`, `${MINUS} 25 >`, `${PLUS} ${MINUS} <`),
      ...bracket(25, 1),
    },
  ],
  ClucMay72018: [
    {
      buy: all(
        `${C} ${ema(50)} <`,
        `${C} ${lowerBand(TYPICAL, 20)} 0.985 * <`,
        `${V} ${ago(`${V} 30 sma`)} 20 * <`,
      ),
      sell: `${C} ${TYPICAL} 20 sma >`,
      ...bracket(5, 1),
    },
  ],
  BinHV45: [
    {
      buy: all(
        `${BAND_WIDTH} ${C} 0.007 * >`,
        `${C} 1 change ${C} -0.017 * <`,
        `${C} ${L} - ${BAND_WIDTH} 0.025 * <`,
        `${C} ${ago(lowerBand(C, 40))} <`,
      ),
      ...bracket(5, 1.25),
    },
  ],
  AwesomeMacd: [
    {
      buy: all(`${MACD} 0 >`, `${AWESOME} 0 >`, `${ago(AWESOME)} 0 <`),
      sell: all(`${MACD} 0 <`, `${AWESOME} 0 <`, `${ago(AWESOME)} 0 >`),
      ...bracket(25, 10),
    },
  ],
  Strategy001: [
    {
      buy: all(`${ema(20)} ${ema(50)} crosses_above`, `${HA_CLOSE} ${ema(20)} >`, `${HA_OPEN} ${HA_CLOSE} <`),
      sell: all(
        `${ema(50)} ${ema(100)} crosses_above`,
        `${HA_CLOSE} ${ema(20)} <`,
        `${HA_OPEN} ${HA_CLOSE} >`,
        'open_profit 0 >',
      ),
      stop_percent: '10',
      ...ROI,
    },
  ],
  Strategy002: [
    {
      buy: all(
        `${RSI} 30 <`,
        'this_symbol 5 3 3 stoch_k 20 <',
        `${C} ${lowerBand(TYPICAL, 20)} <`,
        'this_symbol talib_hammer',
      ),
      sell: all(`${SAR} ${C} >`, `1 2 ${RSI} 50 - 0.2 * exp 1 + / - 0.3 >`, 'open_profit 0 >'),
      stop_percent: '10',
      ...ROI,
    },
    { universe: 'made-up' },
  ],
  MACDStrategy: [
    {
      buy: all(`${MACD} ${SIGNAL} >`, 'this_symbol 14 cci -48 <='),
      sell: all(`${MACD} ${SIGNAL} <`, 'this_symbol 14 cci 687 >='),
      stop_percent: '30',
      ...ROI,
    },
  ],
  InformativeSample: [
    {
      buy: all(
        `${ema(20)} ${ema(50)} >`,
        '"MADE-UP-5MIN" close "MADE-UP-5MIN" close 20 sma > "15 minutes" timeframe',
      ),
      sell: all(
        `${ema(20)} ${ema(50)} <`,
        '"MADE-UP-5MIN" close "MADE-UP-5MIN" close 20 sma < "15 minutes" timeframe',
        'open_profit 0 >',
      ),
      stop_percent: '10',
      ...ROI,
    },
    INTRADAY,
  ],
  'Supertrend (freqtrade)': [
    {
      buy: all(isUp(8, 4), isUp(9, 7), isUp(8, 1)),
      sell: all(`${isUp(16, 1)} not`, `${isUp(18, 3)} not`, `${isUp(18, 6)} not`),
      stop_percent: '26.5',
      target_percent: '8.7',
      sell_above: shrinking(8.7, [7, 5.8], [15, 2.9], [38, 0]),
      sell_below: `${H} highest_since_entry ${H} highest_since_entry entry_price 1.144 * > 0.95 0.735 if *`,
    },
  ],
  CustomStoplossWithPSAR: [
    {
      buy: `${SAR} 1 falling`,
      stop_percent: '20',
      sell_below: `${SAR} ${C} < ${SAR} null if highest_since_entry`,
    },
  ],
  ReinforcedAverageStrategy: [
    {
      buy: all(`${ema(8)} ${ema(21)} crosses_above`, `${C} ${sma(50)} "48 hours" timeframe >`),
      sell: `${ema(8)} ${ema(21)} crosses_below`,
      ...bracket(20, 50),
    },
  ],
  MACD: [reversing(`${C} 12 26 9 macd_hist`, 0)],
  RSI: [{ buy: `${RSI} 30 crosses_above`, short: `${RSI} 70 crosses_below` }],
  Supertrend: [{ ...reversing(C, 'this_symbol 10 3 supertrend'), size_equity: '15' }],
  'Stochastic Slow': [
    { buy: all(`${K} ${D} crosses_above`, `${K} 20 <`), short: all(`${K} ${D} crosses_below`, `${K} 80 >`) },
  ],
  'Bollinger Bands': [
    {
      buy: `${C} ${C} 20 2 bb_lower crosses_above`,
      buy_stop: `${C} 20 2 bb_lower`,
      short: `${C} ${C} 20 2 bb_upper crosses_below`,
      short_stop: `${C} 20 2 bb_upper`,
    },
  ],
  ChannelBreakOut: [
    { buy: 'true', short: 'true', buy_stop: `${H} 5 highest 0.01 +`, short_stop: `${L} 5 lowest 0.01 -` },
  ],
  'Parabolic SAR': [
    { buy: `${NEXT_SAR} ${C} >`, short: `${NEXT_SAR} ${C} <`, buy_stop: NEXT_SAR, short_stop: NEXT_SAR },
  ],
  'Pivot Reversal': [
    {
      buy: armed('high', H, '<='),
      short: armed('low', L, '>='),
      buy_stop: `${H} 4 2 swing_high 0.01 +`,
      short_stop: `${L} 4 2 swing_low 0.01 -`,
    },
  ],
  'Rob Booker ADX Breakout': [
    {
      buy: all('in_position not', `${ADX} 18 <`, `${C} ${BOX.top} crosses_above`),
      short: all('in_position not', `${ADX} 18 <`, `${C} ${BOX.bottom} crosses_below`),
      stop_distance: `${BOX_WIDTH} 0.5 *`,
      target_distance: BOX_WIDTH,
    },
  ],
  'UT Bot': [reversing(C, UT_TRAIL)],
  'Quick Start': [reversing(sma(10), sma(20))],
  'Parameter Heatmap': [
    {
      buy: all('in_position not', `${sma(50)} ${sma(100)} >`, `${C} ${sma(20)} crosses_above`),
      short: all('in_position not', `${sma(50)} ${sma(100)} <=`, `${C} ${sma(20)} crosses_below`),
      sell: all('in_position', `${C} ${sma(10)} crosses_below`),
      cover: all('in_position', `${C} ${sma(10)} crosses_above`),
    },
  ],
  'Multiple Time Frames': [
    {
      buy: all(
        `${C} 30 rsi_ewm 70 >`,
        `${WEEKLY_RSI} 70 >`,
        `${WEEKLY_RSI} ${C} 30 rsi_ewm >`,
        `${sma(10)} ${sma(20)} >`,
        `${sma(20)} ${sma(50)} >`,
        `${sma(50)} ${sma(100)} >`,
        `${C} ${sma(10)} >`,
      ),
      sell: `${C} ${sma(10)} 0.98 * <`,
      stop_loss: '8',
    },
    { universe: 'made-up' },
  ],
  'Strategies Library': [
    {
      buy: `${sma(10)} ${sma(25)} crosses_above`,
      size: '95',
      sell_below: `${C} this_symbol true_range 100 sma 2 * - highest_since_entry`,
    },
  ],
  sma_crossover: [
    { buy: `${sma(10)} ${sma(30)} crosses_above`, sell: `${sma(10)} ${sma(30)} crosses_below` },
  ],
  'macd-settings': [
    {
      buy: all(`${MACD} ${SIGNAL} crosses_above`, `${sma(30)} 10 change 0 <`),
      sell: `${C} ${RATCHET} highest_since_entry ${RATCHET} value_at_entry max <`,
    },
  ],
  bracket: [
    {
      buy: `${sma(5)} ${sma(15)} crosses_above`,
      buy_limit: `${C} 0.995 *`,
      order_bars: '3',
      stop_loss: '2.5',
      take_profit: '1.5',
    },
  ],
  MACDTrendAlgorithm: [
    { buy: `${MACD} ${SIGNAL} - ${ema(12)} / 0.0025 >`, sell: `${MACD} ${SIGNAL} - ${ema(12)} / -0.0025 <` },
  ],
  Turtle: [
    {
      buy: 'true',
      buy_stop: `in_position last_fill_price ${TURTLE_N} 2 / + ${WON} ${H} 55 highest ${H} 20 highest if if`,
      max_entries: '4',
      size_shares: `equity 0.01 * ${atr(20)} /`,
      stop_distance: `${atr(20)} 2 *`,
      sell_below: `last_fill_price ${TURTLE_N} 2 * - ${L} 10 lowest max`,
    },
    { leverage: 4 },
  ],
  OpeningBreakoutAlgorithm: [
    {
      buy: all('in_position not', `${C} ${opening('high')} crosses_above`),
      short: all('in_position not', `${C} ${opening('low')} crosses_below`),
      stop_percent: '0.5',
      sell_below: `open_profit_percent highest_since_entry 0.2 > ${NEXT_SAR} ${C} < and ${NEXT_SAR} null if`,
      cover_above: `open_profit_percent highest_since_entry 0.2 > ${NEXT_SAR} ${C} > and ${NEXT_SAR} null if`,
    },
    { ...INTRADAY, closeAt: '15:55', zone: 'America/New_York' },
  ],
  'Dual momentum': [
    {
      rebalance: '"month" is_new',
      weight: `this_symbol ${momentum('C')} ${momentum('D')} max 0 > ${momentum('C')} ${momentum('D')} > "MADE-UP-C" "MADE-UP-D" if "MADE-UP-A" if == 100 0 if`,
    },
    { universe: 'MADE-UP-A,MADE-UP-C,MADE-UP-D' },
  ],
  'pair-trading': [
    {
      buy: `${PAIR} this_symbol "MADE-UP-A" == 1 -1 if * -2.1 <`,
      short: `${PAIR} this_symbol "MADE-UP-A" == 1 -1 if * 2.1 >`,
      size_money: '4500',
    },
    { universe: 'MADE-UP-A,MADE-UP-B' },
  ],
  'DCA and grid': [
    {
      buy: 'true',
      buy_limit: `in_position last_fill_price ${C} if 0.97 *`,
      max_entries: '5',
      size_money: '1500',
      sell_above: 'entry_price 1.03 *',
    },
  ],
  'Signal DSL guide': [{ buy: all(`${RSI} 30 <`, `${RSI} 1 rising`), size_equity: '50', stop_percent: '5' }],
  'Investfly guide': [
    {
      buy: `${sma(20)} ${sma(50)} crosses_above`,
      sell: `${sma(20)} ${sma(50)} crosses_below`,
      max_positions: '5',
    },
    { universe: 'made-up' },
  ],
  'AlgoBulls guide': [reversing(ema(4), ema(9))],
  'BDPO guide': [
    {
      buy: `${sma(50)} ${sma(200)} crosses_above`,
      max_entries: '3',
      size_equity: '30',
      sell: 'open_profit_percent 5 >',
    },
  ],
  'AILidex guide': [{ buy: `${RSI} 28 <`, size_equity: '10', max_entries: '10', ...bracket(3, 6) }],
};

// Pine's functions and variables, as formulas. Names are without "ta." and "math.", as version 4 has them.

const RANGE = 'if_missing(true_range, high - low)';
const wilder = (source: string, length: string): string =>
  `running(null, if_missing((previous * (${length} - 1) + ${source}) / ${length}, sma(${source}, ${length})))`;
const MACD = '(ema({{source}}, {{fastlen}}) - ema({{source}}, {{slowlen}}))';
const SUPERTREND = 'supertrend({{atrPeriod}}, {{factor}})';
const pivot = (side: string): string =>
  `if(new_swing_${side}({{source}}, {{leftbars}}, {{rightbars}}), bars_ago({{source}}, {{rightbars}}), null)`;
const WINDOWS = {
  sma: 'sma',
  ema: 'ema',
  wma: 'wma',
  hma: 'hma',
  rsi: 'rsi',
  stdev: 'stdev',
  highest: 'highest',
  lowest: 'lowest',
  sum: 'sum',
  mom: 'mom',
  roc: 'roc',
  rising: 'rising',
  falling: 'falling',
  percentrank: 'rank',
};

/** By signature. Of a name's signatures, the first that takes the call's args is used. A list is a tuple. */
export const FUNCTIONS: Record<string, string | string[]> = {
  ...Object.fromEntries(
    Object.entries(WINDOWS).map(([name, ours]) => [
      `${name}(source, length)`,
      `${ours}({{source}}, {{length}})`,
    ]),
  ),
  ...Object.fromEntries(
    ['abs', 'sqrt', 'exp', 'floor', 'ceil'].map((name) => [`${name}(number)`, `${name}({{number}})`]),
  ),
  ...Object.fromEntries(
    ['+', '-', '*', '/', '<', '<=', '>', '>='].map((sign) => [`${sign}(a, b)`, `{{a}} ${sign} {{b}}`]),
  ),
  ...Object.fromEntries(
    ['year', 'month', 'hour', 'minute'].map((part) => [
      `${part}(time)`,
      `date_part({{time}}, "${part}", "UTC")`,
    ]),
  ),
  '%(a, b)': 'if({{a}} < 0, -1, 1) * mod(abs({{a}}), abs({{b}}))',
  'highest(length)': 'highest(high, {{length}})',
  'lowest(length)': 'lowest(low, {{length}})',
  'rma(source, length)': wilder('{{source}}', '{{length}}'),
  'vwma(source, length)': 'sma({{source}} * volume, {{length}}) / sma(volume, {{length}})',
  'variance(source, length)': 'pow(stdev({{source}}, {{length}}), 2)',
  'change(source)': 'change({{source}}, 1)',
  'change(source, length)': 'change({{source}}, {{length}})',
  'cum(source)': 'running(0, previous + if_missing({{source}}, 0))',
  'crossover(source1, source2)': 'crosses_above({{source1}}, {{source2}})',
  'crossunder(source1, source2)': 'crosses_below({{source1}}, {{source2}})',
  'cross(source1, source2)':
    'crosses_above({{source1}}, {{source2}}) or crosses_below({{source1}}, {{source2}})',
  'correlation(source1, source2, length)': 'correlation({{source1}}, {{source2}}, {{length}})',
  'linreg(source, length, offset)':
    'linear_reg({{source}}, {{length}}) - {{offset}} * linear_reg_slope({{source}}, {{length}})',
  'stoch(source, high, low, length)':
    '100 * ({{source}} - lowest({{low}}, {{length}})) / (highest({{high}}, {{length}}) - lowest({{low}}, {{length}}))',
  'wpr(length)': 'williams_r({{length}})',
  'atr(length)': 'atr({{length}})',
  'macd(source, fastlen, slowlen, siglen)': [
    MACD,
    `ema(${MACD}, {{siglen}})`,
    `${MACD} - ema(${MACD}, {{siglen}})`,
  ],
  'bb(series, length, mult)': ['middle', 'upper', 'lower'].map(
    (line) => `bb_${line}({{series}}, {{length}}, {{mult}})`,
  ),
  'supertrend(factor, atrPeriod)': [SUPERTREND, `if(if_missing(close > ${SUPERTREND}, false), -1, 1)`],
  'dmi(diLength, adxSmoothing)': [
    'plus_di({{diLength}})',
    'minus_di({{diLength}})',
    wilder(
      '100 * abs(plus_di({{diLength}}) - minus_di({{diLength}})) / (plus_di({{diLength}}) + minus_di({{diLength}}))',
      '{{adxSmoothing}}',
    ),
  ],
  'pivothigh(source, leftbars, rightbars)': pivot('high'),
  'pivotlow(source, leftbars, rightbars)': pivot('low'),
  'pivothigh(leftbars, rightbars)': pivot('high').replaceAll('{{source}}', 'high'),
  'pivotlow(leftbars, rightbars)': pivot('low').replaceAll('{{source}}', 'low'),
  'tr(handle_na)': `if({{handle_na}}, ${RANGE}, true_range)`,
  'log(number)': 'ln({{number}})',
  'log10(number)': 'ln({{number}}) / ln(10)',
  'pow(base, exponent)': 'pow({{base}}, {{exponent}})',
  'round(number)': 'round({{number}}, 0)',
  'round(number, precision)': 'round({{number}}, {{precision}})',
  'sign(number)': 'if({{number}} > 0, 1, if({{number}} < 0, -1, 0))',
  'int(x)': 'if({{x}} < 0, ceil({{x}}), floor({{x}}))',
  'float(x)': '{{x}}',
  'na(x)': 'is_missing({{x}})',
  'nz(source, replacement)': 'if_missing({{source}}, {{replacement}})',
  'fixnan(source)': 'value_when({{source}}, not is_missing({{source}}))',
};

/** Ours of these are always of the typical price. */
export const OF_TYPICAL_PRICE: Record<string, string> = {
  cci: 'cci({{length}})',
  mfi: 'mfi({{length}})',
  vwap: 'vwap',
};

const datePart = (part: string): string => `date_part(now, "${part}", "UTC")`;
const DAYS = ['sunday', 'monday', 'tuesday', 'wednesday', 'thursday', 'friday', 'saturday'];

export const VARIABLES: Record<string, string> = {
  ...Object.fromEntries(
    ['open', 'high', 'low', 'close', 'volume', 'true', 'false', 'vwap', 'obv'].map((name) => [name, name]),
  ),
  ...Object.fromEntries(['year', 'month', 'hour', 'minute'].map((part) => [part, datePart(part)])),
  ...Object.fromEntries(DAYS.map((day, index) => [`dayofweek.${day}`, String(index + 1)])),
  dayofmonth: datePart('day'),
  dayofweek: `mod(${datePart('weekday')}, 7) + 1`,
  na: 'null',
  hl2: 'median_price',
  hlc3: 'typical_price',
  hlcc4: 'weighted_close',
  ohlc4: 'avg_price',
  tr: 'true_range',
  accdist: 'ad',
  pi: String(Math.PI),
  time: 'now',
  bar_index: 'running(-1, previous + 1)',
  'barstate.isconfirmed': 'true',
  'barstate.ishistory': 'true',
  'barstate.isrealtime': 'false',
  'barstate.isfirst': 'is_missing(close[1])',
  'syminfo.tickerid': 'this_symbol',
  'syminfo.ticker': 'this_symbol',
  'timeframe.period': '""',
  'strategy.long': 'true',
  'strategy.short': 'false',
  'strategy.position_size': 'shares_held',
  'strategy.position_avg_price': 'entry_price',
  'strategy.opentrades': 'open_lots',
  'strategy.openprofit': 'open_profit',
  'strategy.netprofit': 'net_profit',
  'strategy.equity': 'equity',
};

/** Names that stand for a choice, and are kept as text. */
export const CHOICES =
  /^(strategy\.(percent_of_equity|fixed|cash|commission\.\w+)|barmerge\.\w+|syminfo\.timezone)$/;

const WARM_UP = 'warms up as in TA-Lib here, so it differs from Pine on about the first 250 bars.';
const IN_UTC = 'Dates and hours are in UTC here, and in the time zone of the exchange in Pine.';

/** What is said of an operator of ours where a strategy ends up with it. */
export const REMARKS: Record<string, string> = {
  atr: `The ATR ${WARM_UP}`,
  supertrend: `The Supertrend ${WARM_UP}`,
  plus_di: `The DMI ${WARM_UP}`,
  minus_di: `The DMI ${WARM_UP}`,
  date_part: IN_UTC,
  now: IN_UTC,
  timeframe: 'A longer timeframe gives finished bars only.',
};

/** Calls that only draw or alert. */
export const DRAWING =
  /^(plot\w*|hline|fill|bgcolor|barcolor|alert|alertcondition|(label|line|box|table|linefill|polyline|log)\.\w+)$/;

function pointwise(name: string, params: string, formula: string): [string, string] {
  return [name, `def ${name}(${params}):\n    return each(lambda ${params}: ${formula}, ${params})`];
}

function rolling(name: string, call: string): [string, string] {
  return [
    name,
    `def ${name}(values, period):\n    return series(values.astype(float).rolling(int(period)).${call})`,
  ];
}

/** They work on pandas' nullable types, in which a missing value spreads through comparisons as it does in the engine. */
export const PYTHON_HELPERS: Record<string, string> = {
  series: `def series(values, index=None):
    plain = pd.Series(values, index=index).astype(float)
    return plain.where(plain.abs() < math.inf).astype("Float64")`,
  each: `def each(formula, *inputs):
    """Applies a formula to numbers, or bar by bar to series. What it cannot work out is missing."""
    def apply(*values):
        try:
            result = formula(*(math.nan if value is pd.NA else float(value) for value in values))
        except (ArithmeticError, ValueError):
            return pd.NA
        return result if math.isfinite(result) else pd.NA
    index = next((item.index for item in inputs if isinstance(item, pd.Series)), None)
    if index is None:
        return apply(*inputs)
    columns = [item if isinstance(item, pd.Series) else [item] * len(index) for item in inputs]
    return pd.Series([apply(*values) for values in zip(*columns)], index=index, dtype="Float64")`,
  ...Object.fromEntries([
    pointwise('divide', 'a, b', 'a / b'),
    pointwise('smaller', 'a, b', 'min(a, b) + 0 * b'),
    pointwise('larger', 'a, b', 'max(a, b) + 0 * b'),
    pointwise('power', 'a, b', 'math.pow(a, b) + 0 * (a + b)'),
    ...['sqrt', 'log', 'exp', 'floor', 'ceil'].map((name) => pointwise(name, 'a', `float(math.${name}(a))`)),
    pointwise('choose', 'test, yes, no', '(yes if test else no) + 0 * test'),
    pointwise('if_missing', 'value, fallback', 'fallback if math.isnan(value) else value'),
    rolling('rolling_sum', 'sum()'),
    rolling('sma', 'mean()'),
    rolling('highest', 'max()'),
    rolling('lowest', 'min()'),
    rolling('stdev', 'std(ddof=0)'),
    rolling('mean_deviation', 'apply(lambda window: abs(window - window.mean()).mean(), raw=True)'),
    rolling('since_highest', 'apply(lambda window: window[::-1].argmax(), raw=True)'),
  ]),
  is_missing: `def is_missing(value):
    return value.isna().astype("boolean") if isinstance(value, pd.Series) else value is pd.NA`,
  is_true: `def is_true(condition):
    return condition.fillna(False) if isinstance(condition, pd.Series) else condition is not pd.NA and bool(condition)`,
  negate: 'def negate(condition):\n    return condition ^ True',
  constant: `def constant(value, index):
    return pd.Series([value] * len(index), index=index).convert_dtypes(convert_integer=False).astype("boolean" if isinstance(value, bool) else "Float64")`,
  percent_rank: `def percent_rank(values, period):
    share = lambda window: 100 * (window[:-1] <= window[-1]).mean()
    return series(values.astype(float).rolling(int(period) + 1).apply(share, raw=True))`,
  covariance: `def covariance(a, b, period):
    return series(a.astype(float).rolling(int(period)).cov(b.astype(float), ddof=0))`,
  smoothed: `def smoothed(values, period, weight=None):
    """Starts from the mean of its first values, and again after a missing one."""
    seen, level, levels = 0, 0.0, []
    for value in values.astype(float):
        if math.isnan(value):
            seen, level = 0, 0.0
        else:
            seen += 1
            level += (value - level) * (1 / seen if seen <= period else weight or 1 / period)
        levels.append(level if seen >= period else math.nan)
    return series(levels, values.index)`,
  ema: 'def ema(values, period):\n    return smoothed(values, period, 2 / (period + 1))',
  running: `def running(index, start, step):
    """Works out each bar from the value of the bar before, or from the start where that is missing."""
    values = []
    for bar in range(len(index)):
        previous = values[-1] if values and values[-1] is not pd.NA else start(bar)
        values.append(step(previous, bar))
    return pd.Series(values, index=index, dtype="Float64")`,
  parabolic_sar: `def parabolic_sar(high, low, step, maximum, for_next_bar=False):
    highs, lows = list(high), list(low)
    if len(highs) < 2:
        return series([math.nan] * len(highs), high.index)
    fall = lows[0] - lows[1]
    sign = -1 if fall > 0 and fall > highs[1] - highs[0] else 1
    best = lambda bar: highs[bar] if sign > 0 else -lows[bar]
    worst = lambda bar: lows[bar] if sign > 0 else -highs[bar]
    first_rate = min(step, maximum)
    stop, extreme, rate, stops = worst(0), best(1), first_rate, [math.nan]
    for bar in range(1, len(highs)):
        before = max(1, bar - 1)
        if worst(bar) <= stop:
            stop, sign = -max(extreme, best(before), best(bar)), -sign
            extreme, rate = best(bar), first_rate
        elif best(bar) > extreme:
            extreme, rate = best(bar), min(rate + first_rate, maximum)
        shown = sign * stop
        stop = min(stop + rate * (extreme - stop), worst(before), worst(bar))
        stops.append(sign * stop if for_next_bar else shown)
    return series(stops, high.index)`,
  prices: `def prices(frame, name):
    columns = {str(column).lower(): column for column in frame.columns}
    return series(frame[columns[name]] if name in columns else math.nan, frame.index)`,
  other_prices: `def other_prices(frame, others, symbol, name):
    return series(prices(others[symbol], name).astype(float).reindex(frame.index, method="ffill"))`,
  times: `def times(frame):
    """Milliseconds since 1970. An index without a zone is taken as UTC."""
    return series([pd.Timestamp(time).value // 1_000_000 for time in frame.index], frame.index)`,
  bar_ends: `def bar_ends(frame):
    return times(frame) + times(frame).diff().min()`,
  date_part: `def date_part(moments, part, zone):
    local = pd.to_datetime(moments.astype(float), unit="ms", utc=True).dt.tz_convert(zone).dt
    return series(getattr(local, part) + (part == "weekday"))`,
};

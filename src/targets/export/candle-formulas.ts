/** One bar's prices as formulas. For a bearish pattern they are upside down, so that each pattern is written once. */
type Candle = Record<
  'open' | 'close' | 'body' | 'range' | 'upper' | 'lower' | 'rises' | 'falls' | 'middle',
  string
>;

function candleOf(barsAgo: number, isBearish: boolean): Candle {
  const price = (field: string): string =>
    `(${isBearish ? '-' : ''}${field}({{Symbol}})${barsAgo ? `[${barsAgo}]` : ''})`;
  const [open, close, high, low] = ['open', 'close', ...(isBearish ? ['low', 'high'] : ['high', 'low'])].map(
    price,
  );
  return {
    open,
    close,
    body: `abs(${close} - ${open})`,
    range: `(${high} - ${low})`,
    upper: `${high} - max(${open}, ${close})`,
    lower: `min(${open}, ${close}) - ${low}`,
    rises: `${close} > ${open}`,
    falls: `${close} < ${open}`,
    middle: `(${open} + ${close}) / 2`,
  };
}

const advances = (now: Candle, before: Candle): string[] => [
  now.rises,
  `${now.open} >= ${before.open}`,
  `${now.open} <= ${before.close}`,
  `${now.close} > ${before.close}`,
];

/** Each takes the latest bar first, and gives the conditions that must all hold. */
const PATTERNS: [RegExp, (now: Candle, before: Candle, first: Candle) => string[]][] = [
  [
    /^(hammer|shooting star)$/,
    (now) => [`${now.range} > 0`, `${now.lower} >= 2 * ${now.body}`, `${now.upper} <= 0.1 * ${now.range}`],
  ],
  [
    /^engulfing$/,
    (now, before) => [
      before.falls,
      now.rises,
      `${now.open} <= ${before.close}`,
      `${now.close} >= ${before.open}`,
      `${now.body} > ${before.body}`,
    ],
  ],
  [
    /^harami$/,
    (now, before) => [
      before.falls,
      now.rises,
      `${now.open} > ${before.close}`,
      `${now.close} < ${before.open}`,
    ],
  ],
  [
    /^(piercing|dark cloud)/,
    (now, before) => [
      before.falls,
      `${now.open} < ${before.close}`,
      `${now.close} > ${before.middle}`,
      `${now.close} < ${before.open}`,
    ],
  ],
  [/^marubozu$/, (now) => [now.rises, `${now.body} >= 0.95 * ${now.range}`]],
  [
    /^(morning|evening) star$/,
    (now, before, first) => [
      first.falls,
      `${before.body} <= 0.3 * ${first.body}`,
      `max(${before.open}, ${before.close}) <= ${first.close}`,
      now.rises,
      `${now.close} > ${first.middle}`,
    ],
  ],
  [/^three /, (now, before, first) => [first.rises, ...advances(before, first), ...advances(now, before)]],
  [/^doji$/, (now) => [`${now.range} > 0`, `${now.body} <= 0.1 * ${now.range}`]],
  [
    /^spinning top$/,
    (now) => [`${now.body} > 0.1 * ${now.range}`, `${now.upper} > ${now.body}`, `${now.lower} > ${now.body}`],
  ],
];

export function candleFormula(direction: string, name: string): string | undefined {
  const [, pattern] = PATTERNS.find(([spelling]) => spelling.test(name)) ?? [];
  if (!pattern) return undefined;
  const [now, before, first] = [0, 1, 2].map((barsAgo) => candleOf(barsAgo, direction === 'bearish'));
  const conditions = pattern(now, before, first).join(' and ');
  return pattern.length > 1
    ? `gated(${conditions}, close({{Symbol}})[${pattern.length - 1}]) > 0`
    : conditions;
}

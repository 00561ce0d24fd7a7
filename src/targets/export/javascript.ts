import { spellText } from '../../../language/dialect/write';
import { CONDITION_RULES } from '../../engine/backtest/rules';
import { DATE_PARTS, each, FIELD_NAMES, windows } from './common';
import { indented, linesOf, type ExportTarget, type ProgramParts } from './target';

const POINTWISE_HELPERS: Record<string, [params: string, formula: string]> = {
  add: ['a, b', 'a + b'],
  subtract: ['a, b', 'a - b'],
  multiply: ['a, b', 'a * b'],
  divide: ['a, b', 'a / b'],
  min: ['a, b', 'Math.min(a, b)'],
  max: ['a, b', 'Math.max(a, b)'],
  power: ['a, b', 'a ** b + 0 * (a + b)'],
  below: ['a, b', '(a < b) + 0 * (a + b)'],
  atMost: ['a, b', '(a <= b) + 0 * (a + b)'],
  above: ['a, b', '(a > b) + 0 * (a + b)'],
  atLeast: ['a, b', '(a >= b) + 0 * (a + b)'],
  equal: ['a, b', '(a === b) + 0 * (a + b)'],
  and: ['a, b', '(a === 0 || b === 0 ? 0 : a * b)'],
  or: ['a, b', '(a === 1 || b === 1 ? 1 : a + b)'],
  not: ['a', '1 - a'],
  isTrue: ['a', '+(a === 1)'],
  isMissing: ['a', '+Number.isNaN(a)'],
  ifMissing: ['a, b', '(Number.isNaN(a) ? b : a)'],
  choose: ['test, yes, no', '(test ? yes : no) + 0 * test'],
  ...Object.fromEntries(
    ['abs', 'sqrt', 'log', 'exp', 'floor', 'ceil'].map((name) => [name, ['a', `Math.${name}(a)`]]),
  ),
};

const WINDOW_HELPERS: Record<string, string> = {
  sum: 'total(last)',
  sma: 'total(last) / period',
  highest: 'last.reduce((a, b) => Math.max(a, b))',
  lowest: 'last.reduce((a, b) => Math.min(a, b))',
  stdev: 'Math.sqrt(total(centred(last).map((a) => a * a)) / period)',
  meanDeviation: 'total(centred(last).map(Math.abs)) / period',
  sinceHighest: 'period - 1 - last.lastIndexOf(last.reduce((a, b) => Math.max(a, b)))',
};

const HELPERS: Record<string, string> = {
  each: `// A condition is 1 or 0, and a missing value is NaN.
function each(formula, ...inputs) {
  const at = (bar) => {
    const result = formula(...inputs.map((input) => +(Array.isArray(input) ? input[bar] : input)));
    return Number.isFinite(result) ? result : NaN;
  };
  return inputs.some(Array.isArray) ? inputs.find(Array.isArray).map((_, bar) => at(bar)) : at(0);
}`,
  ...each(Object.keys(POINTWISE_HELPERS), (name) => {
    const [params, formula] = POINTWISE_HELPERS[name];
    return [name, `function ${name}(${params}) { return each((${params}) => ${formula}, ${params}); }`];
  }),
  total: 'function total(values) { return values.reduce((a, b) => a + b, 0); }',
  centred:
    'function centred(values) { const mean = total(values) / values.length; return values.map((a) => a - mean); }',
  rolling: `function rolling(values, period, formula) {
  return values.map((_, bar) => {
    const last = values.slice(Math.max(0, bar + 1 - period), bar + 1);
    return last.length < period || last.some(Number.isNaN) ? NaN : formula(last, bar);
  });
}`,
  ...each(Object.keys(WINDOW_HELPERS), (name) => [
    name,
    `function ${name}(values, period) { return rolling(values, period, (last) => ${WINDOW_HELPERS[name]}); }`,
  ]),
  percentRank: `function percentRank(values, period) {
  return rolling(values, period + 1, (last) => (100 * (last.filter((a) => a <= last[period]).length - 1)) / period);
}`,
  covariance: `function covariance(first, second, period) {
  return rolling(first, period, (last, bar) => {
    const others = centred(second.slice(bar + 1 - period, bar + 1));
    return total(centred(last).map((a, index) => a * others[index])) / period;
  });
}`,
  ago: 'function ago(values, bars) { return values.map((_, bar) => values[bar - bars] ?? NaN); }',
  smoothed: `// Starts from the mean of its first values, and again after a missing one.
function smoothed(values, period, weight = 1 / period) {
  let seen = 0;
  let level = 0;
  return values.map((value) => {
    seen = Number.isNaN(value) ? 0 : seen + 1;
    level = seen ? level + (value - level) * (seen <= period ? 1 / seen : weight) : 0;
    return seen >= period ? level : NaN;
  });
}`,
  ema: 'function ema(values, period) { return smoothed(values, period, 2 / (period + 1)); }',
  running: `function running(start, step) {
  let value = NaN;
  return close.map((_, bar) => (value = step(Number.isNaN(value) ? start(bar) : value, bar)));
}`,
  parabolicSar: `function parabolicSar(step, maximum, forNextBar) {
  const firstRate = Math.min(step, maximum);
  const fall = low[0] - low[1];
  let sign = fall > 0 && fall > high[1] - high[0] ? -1 : 1;
  const best = (bar) => (sign > 0 ? high[bar] : -low[bar]);
  const worst = (bar) => (sign > 0 ? low[bar] : -high[bar]);
  let stop = worst(0);
  let extreme = best(1);
  let rate = firstRate;
  return close.map((_, bar) => {
    if (bar === 0) return NaN;
    const before = Math.max(1, bar - 1);
    if (worst(bar) <= stop) {
      stop = -Math.max(extreme, best(before), best(bar));
      sign = -sign;
      extreme = best(bar);
      rate = firstRate;
    } else if (best(bar) > extreme) {
      extreme = best(bar);
      rate = Math.min(rate + firstRate, maximum);
    }
    const shown = sign * stop;
    stop = Math.min(stop + rate * (extreme - stop), worst(before), worst(bar));
    return forNextBar ? sign * stop : shown;
  });
}`,
  barEnds: `function barEnds(times) {
  const length = times.reduce((least, time, bar) => Math.min(least, time - times[bar - 1] || least), Infinity);
  return Array.from(times, (time) => time + length);
}`,
  datePart: `function datePart(times, part, timeZone) {
  const style = part === "weekday" ? "short" : "numeric";
  const format = new Intl.DateTimeFormat("en-US", { timeZone, hourCycle: "h23", [part]: style });
  const weekdays = ["Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"];
  return each((time) => (Number.isNaN(time) ? NaN : weekdays.indexOf(format.format(time)) + 1 || parseInt(format.format(time))), times);
}`,
};

const OF_TWO: Record<string, string> = {
  '+': 'add',
  '-': 'subtract',
  '*': 'multiply',
  '/': 'divide',
  min: 'min',
  max: 'max',
  pow: 'power',
  '<': 'below',
  '<=': 'atMost',
  '>': 'above',
  '>=': 'atLeast',
  '==': 'equal',
  and: 'and',
  or: 'or',
};

function writeJavaScript({ header, inputs, lines, outputs, helpers, settings }: ProgramParts): string[] {
  const isCondition = (rule: string): boolean => CONDITION_RULES.includes(rule as 'buy');
  const results = Object.entries(outputs).map(
    ([rule, name]) =>
      `${JSON.stringify(rule)}: ${name}${isCondition(rule) ? '.map((value) => value === 1)' : ''},`,
  );
  const alias = settings.symbol === undefined ? '' : `data.get(${spellText(settings.symbol, {})}) ?? `;
  const body = linesOf(
    inputs,
    '',
    `const traded = ${alias}[...data.values()][0];`,
    'const pricesOf = (series, name) => Array.from(series.values[name] ?? series.values.close.map(() => NaN));',
    `const [${FIELD_NAMES.join(', ')}] = ${JSON.stringify(FIELD_NAMES).replaceAll(',', ', ')}.map((name) => pricesOf(traded, name));`,
    '',
    lines,
    'return {',
    indented(results, '  '),
    '};',
    '',
    helpers.flatMap((helper) => helper.split('\n')),
  );
  // The comments stand inside, so that the block is one expression from its first character.
  return ['({ data, timestamps }) => {', ...indented([...header, '', ...body], '  '), '}'];
}

export const JAVASCRIPT: ExportTarget = {
  name: 'javascript',
  title: 'JavaScript',
  extension: 'js',
  advice: 'Paste it into a code block. It returns one array for each rule.',
  comment: '//',
  spelling: { null: 'NaN', true: '1', false: '0' },
  hasMissingConditions: true,
  assignment: 'const {{name}} = {{code}};',
  series: 'close.map(() => {{code}})',
  running: {
    lines: ['const {{name}} = running((bar) => {{Start}}, (previous, bar) => {{Next}});'],
    previous: 'previous',
    onBar: '{{value}}[bar]',
  },
  reserved: ['data', 'traded', 'bar', 'previous', 'if', 'short', 'new'],
  helpers: HELPERS,
  operators: {
    ...each(FIELD_NAMES, (field) => [field, field]),
    ...each(FIELD_NAMES, (field) => [`other_${field}`, `pricesOf(data.get({{Symbol}}), "${field}")`]),
    ...each(Object.keys(OF_TWO), (name) => [name, `${OF_TWO[name]}({{A}}, {{B}})`]),
    ...windows({
      sma: 'sma',
      ema: 'ema',
      smoothed: 'smoothed',
      sum: 'sum',
      stdev: 'stdev',
      highest: 'highest',
      lowest: 'lowest',
    }),
    ...windows({ rank: 'percentRank', mean_deviation: 'meanDeviation', since_highest: 'sinceHighest' }),
    ...each(['abs', 'sqrt', 'exp', 'floor', 'ceil'], (name) => [name, `${name}({{Value}})`]),
    ...each(DATE_PARTS, (part) => [`date_part ${part}`, `datePart({{Time}}, "${part}", {{Zone}})`]),
    ln: 'log({{Value}})',
    neg: 'subtract(0, {{Value}})',
    not: 'not({{A}})',
    is_true: 'isTrue({{Condition}})',
    is_missing: 'isMissing({{Value}})',
    if: 'choose({{Condition}}, {{Then}}, {{Else}})',
    if_missing: 'ifMissing({{Value}}, {{Fallback}})',
    bars_ago: 'ago({{Value}}, {{Bars}})',
    covariance: 'covariance({{A}}, {{B}}, {{Period}})',
    sar: 'parabolicSar({{Step}}, {{Maximum}}, false)',
    next_sar: 'parabolicSar({{Step}}, {{Maximum}}, true)',
    bar_number: 'close.map((_, bar) => bar)',
    now: 'Array.from(timestamps)',
    bar_end: 'barEnds(timestamps)',
  },
  differences: {
    '*': 'A code block gives values and places no orders. Connect each array to what its rule does.',
    ...each(FIELD_NAMES, (field) => [
      `other_${field}`,
      "Each other symbol needs data under its own name, with the traded symbol's bars.",
    ]),
  },
  write: writeJavaScript,
};

import { StrategyError } from '../../../language/errors';
import type { Json } from '../../../language/json';
import { asConditions, asNumbers, asOrdered, asTimes, badValue, fixedValue } from '../coerce';
import { expanded, type FeedSeries, type Numbers, type Series } from '../series';
import { parseSpan, USUAL_TIMEFRAMES, type Span } from '../time/span';
import type { Timeline } from '../time/timeline';
import { zoneNamed, type Zone } from '../time/zones';
import type { Operand, ParamSpec } from './define';

type Input = Record<string, Json>;

const CLOSE = 'this_symbol close';

function spec<T>(type: string, tooltip: string, input: Input, convert: (series: Series) => T): ParamSpec<T> {
  return { metadata: { type, tooltip, input }, read: (operand, frame) => convert(operand(frame)) };
}

function withDefault(value: Json | undefined): Input {
  return value === undefined ? {} : { default: value };
}

/** The same param, written out for every bar, as kernels that look back need it. */
export function everyBar<T extends Series>({ metadata, read }: ParamSpec<T>): ParamSpec<T> {
  return { metadata, read: (operand, frame) => expanded(read(operand, frame), frame.length) };
}

export function number(tooltip: string, value?: number): ParamSpec<Numbers> {
  return spec('number', tooltip, { type: 'number', ...withDefault(value) }, asNumbers);
}

export function ordered(tooltip: string): ParamSpec<Numbers> {
  return spec('number,time', tooltip, { type: 'number' }, asOrdered);
}

/** A series that an indicator reads. It comes with the closing price in it. */
export function source(
  tooltip: string = 'The values to work on, such as the closing price.',
  preset: string = CLOSE,
): ParamSpec<Numbers> {
  return everyBar(spec('number', tooltip, { type: 'number', preset }, asNumbers));
}

export function condition(tooltip: string): ParamSpec<Numbers> {
  return spec('boolean', tooltip, { type: 'disabled' }, asConditions);
}

export function time(tooltip: string = 'A date or time.', preset: string | null = 'now'): ParamSpec<Numbers> {
  return spec('time,string', tooltip, { type: 'date', ...(preset && { preset }) }, asTimes);
}

export function anything(tooltip: string, input: Input = { type: 'any' }): ParamSpec<Series> {
  return spec('any', tooltip, input, (series) => series);
}

/** Text, a list or an object that may change from bar to bar. */
export function varying(
  type: 'string' | 'list' | 'object',
  tooltip: string,
  value?: Json,
): ParamSpec<Series> {
  const constraints = type === 'string' ? {} : { constraints: [type === 'list' ? 'json array' : 'json'] };
  return spec(
    type,
    tooltip,
    { type: 'text', ...(constraints as Input), ...withDefault(value) },
    (series) => series,
  );
}

function fixed<T>(
  type: string,
  tooltip: string,
  input: Input,
  wanted: string,
  accepts: (value: Json) => boolean,
): ParamSpec<T> {
  return spec(type, tooltip, input, (series) => {
    const value = fixedValue(series);
    if (!accepts(value)) throw badValue(wanted, value);
    return value as T;
  });
}

export function period(
  value: number,
  tooltip: string = 'How many bars to look back.',
  least: number = 1,
): ParamSpec<number> {
  const input = {
    type: 'number',
    default: value,
    constraints: least ? ['positive', 'integer'] : ['integer'],
    ...(least !== 1 && { min: least }),
  };
  return fixed(
    'number',
    tooltip,
    input,
    `a whole number of at least ${least}`,
    (given) => Number.isInteger(given) && (given as number) >= least,
  );
}

export function factor(value: number, tooltip: string): ParamSpec<number> {
  return fixed(
    'number',
    tooltip,
    { type: 'number', default: value, min: 0 },
    'a number of at least 0',
    (given) => typeof given === 'number' && given >= 0,
  );
}

export function fixedText(tooltip: string, input: Input = {}): ParamSpec<string> {
  return fixed('string', tooltip, { type: 'text', ...input }, 'text', (given) => typeof given === 'string');
}

export function choice<const T extends string>(
  tooltip: string,
  options: Record<string, T>,
  value?: T,
): ParamSpec<T> {
  const values: Json[] = Object.values(options);
  return fixed(
    'string',
    tooltip,
    { type: 'dropdown', options, ...withDefault(value) },
    `one of ${values.join(', ')}`,
    (given) => values.includes(given),
  );
}

/** Options that are shown as they are written. */
export function oneOf<const T extends string>(
  tooltip: string,
  values: readonly T[],
  value?: T,
): ParamSpec<T> {
  return choice(tooltip, Object.fromEntries(values.map((item) => [item, item])), value);
}

export function timeframe(value: string, tooltip: string = 'How long each bar lasts'): ParamSpec<Span> {
  const { metadata, read } = fixedText(`${tooltip}: any length, such as week, 2 hours or 3 days.`, {
    default: value,
    suggestions: USUAL_TIMEFRAMES,
  });
  return {
    metadata,
    read(operand, frame): Span {
      const text = read(operand, frame);
      if (Number.isNaN(parseSpan(text))) throw badValue('a length such as week, 2 hours or 3 days', text);
      return parseSpan(text);
    },
  };
}

export function symbolName(preset: string | null = 'this_symbol'): ParamSpec<string> {
  return fixedText('The ticker of a loaded price file.', {
    constraints: ['equity symbol', 'not empty', 'no spaces'],
    ...(preset && { preset }),
  });
}

export function symbol(preset?: string | null): ParamSpec<Timeline> {
  const { metadata, read } = symbolName(preset);
  return { metadata, read: (operand, frame) => frame.timeline(read(operand, frame)) };
}

export function zone(value: string): ParamSpec<Zone> {
  const { metadata, read } = fixedText('A time zone, such as America/New_York or UTC.', {
    default: value,
    constraints: ['not empty'],
  });
  return { metadata, read: (operand, frame) => zoneNamed(read(operand, frame)) };
}

export function feed(): ParamSpec<FeedSeries> {
  return spec('feed', 'A feed of news or other dated items.', { type: 'disabled' }, (series) => {
    if (series.kind !== 'feed') throw new StrategyError('bad-value', 'must be a feed block.');
    return series;
  });
}

/** An expression that the operator evaluates itself, on other bars. */
export function unevaluated(tooltip: string, preset: string = CLOSE): ParamSpec<Operand> {
  return {
    metadata: { type: 'any', tooltip, input: { type: 'disabled', preset }, scope: true },
    read: (operand) => operand,
  };
}

/** An expression that the operator evaluates itself, for each symbol. */
export function forEachSymbol(tooltip: string): ParamSpec<Operand> {
  return {
    metadata: { type: 'number,boolean', tooltip, input: { type: 'disabled', preset: `${CLOSE} 20 roc` } },
    read: (operand) => operand,
  };
}

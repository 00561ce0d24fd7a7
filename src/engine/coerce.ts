import { StrategyError } from '../../language/errors';
import { preview, type Json } from '../../language/json';
import { deriveEach, isNumbers, valueAt, type Numbers, type Series } from './series';
import { parseIsoTime } from './time/clock';

/** The evaluator puts the param's name and the block in front of the message. */
export function badValue(wanted: string, found: Json): StrategyError {
  return new StrategyError(
    'bad-value',
    `must be ${wanted}, but it is ${found === null ? 'missing' : preview(found)}.`,
  );
}

function converted(
  series: Series,
  wanted: string,
  kind: Numbers['kind'],
  ofText: (text: string) => number,
): Numbers {
  if (isNumbers(series)) return series;
  if (series.kind === 'feed') throw new StrategyError('bad-value', `must be ${wanted}, but it is a feed.`);
  const valueOn = (bar: number): number => {
    const value = valueAt(series, bar);
    let number = NaN;
    if (typeof value === 'string') number = ofText(value);
    else if (typeof value !== 'object') number = Number(value);
    if (number !== number && value !== null) throw badValue(wanted, value);
    return number;
  };
  return deriveEach([series], 0, valueOn, kind);
}

/** True and false count as 1 and 0. Text is never taken for a number. */
export function asNumbers(series: Series, wanted: string = 'a number'): Numbers {
  return converted(series, wanted, 'number', () => NaN);
}

/** Any number but 0 is true. */
export function asConditions(series: Series): Numbers {
  return asNumbers(series, 'a condition (true or false)');
}

export function asTimes(series: Series): Numbers {
  return converted(series, 'a date such as 2024-03-15', 'time', parseIsoTime);
}

/** Numbers, or dates written as text. */
export function asOrdered(series: Series): Numbers {
  return converted(series, 'a number or a date', 'time', parseIsoTime);
}

/** The one value of something that may not change from bar to bar. */
export function fixedValue(series: Series): Json {
  if (series.mask)
    throw new StrategyError(
      'bad-value',
      'must be the same on every bar, so it cannot come from prices or time.',
    );
  return valueAt(series, 0);
}

export function textOf(value: Json): string {
  return typeof value === 'string' ? value : JSON.stringify(value);
}

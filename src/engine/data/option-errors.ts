import { optionError, type StrategyError } from '../../../language/errors';

const ADVICE = {
  dateOrder: [
    'ambiguous-date',
    'Give the order with --date-order dmy (day first), mdy (month first) or ymd.',
  ],
  decimal: [
    'ambiguous-decimal',
    'Say which mark is the decimal one with --decimal point or --decimal comma.',
  ],
  duplicates: ['contradictory-rows', 'Say which counts with --duplicates first or --duplicates last.'],
  zone: ['contradictory-rows', "Give the file's time zone with --data-zone, such as America/New_York."],
  columns: [
    'price-columns',
    'Name the columns in order with --columns, such as date,open,high,low,close,volume; "-" skips one.',
  ],
} as const;

/** A price file that cannot be read until the user gives this option. */
export function needs(option: keyof typeof ADVICE, reason: string, line?: number): StrategyError {
  const [code, advice] = ADVICE[option];
  return optionError(code, { reason, option, advice, line });
}

import { StrategyError } from '../../../language/errors';
import { preview } from '../../../language/json';
import { parseStamp, unorderedParts, type DateOrder } from './dates';
import type { Layout } from './layout';
import { markProvedBy, type DecimalMark } from './numbers';
import { needs } from './option-errors';
import { RowCursor } from './rows';

// What a file does not say outright, but some row of it proves. Without proof we ask; we never guess.

export function* dataRows(chunks: string[], layout: Layout): Generator<RowCursor> {
  const cursor = new RowCursor(chunks, layout.separator);
  while (cursor.next()) if (cursor.line >= layout.firstLine) yield cursor;
}

export function findDecimalMark(chunks: string[], layout: Layout): DecimalMark {
  const { date, time, unix, open, high, low, close, volume } = layout.columns;
  let doubt: { line: number; text: string; isEuropean: boolean } | undefined;
  for (const row of dataRows(chunks, layout)) {
    if (!/\d/.test(row.cell(date))) continue;
    const others = Array.from({ length: row.count }, (_, index) => index).filter(
      (index) => ![date, time, unix].includes(index),
    );
    for (const index of [close, open, high, low, volume, ...others]) {
      const text = row.cell(index);
      if (!/\d[.,]\d/.test(text)) continue;
      const mark = markProvedBy(text);
      if (mark) return mark;
      const isEuropean = layout.separator === ';' || unorderedParts(row.cell(date))?.separator === '.';
      if (/^\D*\d{1,3}[.,]\d{3}\D*$/.test(text) && !doubt?.text.includes(','))
        doubt = { line: row.line, text, isEuropean };
    }
    if (row.line > layout.firstLine + 20_000) break;
  }
  if (!doubt || (doubt.text.includes('.') && !doubt.isEuropean)) return '.';
  const cause = `${preview(doubt.text)} could have a decimal mark or a thousands mark.`;
  throw needs('decimal', cause, doubt.line);
}

/** Undefined where the dates leave it open and the file has Unix times to use instead. */
export function findDateOrder(chunks: string[], layout: Layout): DateOrder | undefined {
  const { date, unix } = layout.columns;
  const firsts = new Set<string>();
  const lasts = new Set<string>();
  let doubt: StrategyError | undefined;
  let proved: DateOrder | undefined;
  let seen = 0;
  let isDotted = false;
  let hasUnix = false;
  for (const row of dataRows(chunks, layout)) {
    if (++seen > 400 && (proved || !firsts.size)) break;
    const found = unorderedParts(row.cell(date));
    if (!found) continue;
    const [first, second, last] = found.parts;
    firsts.add(first);
    lasts.add(last.length > 2 ? '' : last);
    if (+first > 12 !== +second > 12) proved ??= +first > 12 ? 'dmy' : 'mdy';
    if (+first !== +second)
      doubt ??= needs(
        'dateOrder',
        `${preview(row.cell(date))} could have the day or the month first.`,
        row.line,
      );
    isDotted = found.separator === '.';
    hasUnix = unix >= 0 && parseStamp(row.cell(unix), 'dmy').offset === 0;
  }
  // With two-digit years, a last number that changes most is likely the day.
  const mayStartWithYear = proved !== 'mdy' && lasts.size > firsts.size;
  if (!doubt || (!mayStartWithYear && (proved || isDotted))) return proved ?? 'dmy';
  if (hasUnix) return undefined;
  throw doubt;
}

/** "Mar 25" is a month of 2025 only where the next row has another month. */
export function refuseDatesWithoutYears(chunks: string[], layout: Layout): void {
  const seen: string[][] = [];
  for (const row of dataRows(chunks, layout)) {
    const [, month, number] = /^(\p{L}+)\W+(\d\d)$/u.exec(row.cell(layout.columns.date)) ?? [];
    if (!month || seen.length > 2) return;
    const [monthBefore, numberBefore] = seen.at(-1) ?? [];
    if (month === monthBefore && number !== numberBefore)
      throw new StrategyError(
        'no-prices',
        `Row ${row.line}: the date ${preview(row.cell(layout.columns.date))} has no year.`,
      );
    seen.push([month, number]);
  }
}

import type { RowCursor } from './rows';

export type DecimalMark = '.' | ',';

const POWERS_OF_TEN = Float64Array.from({ length: 16 }, (_, power) => Number(`1e${power}`));
const CURRENCY =
  /\p{Sc}|^(?:[A-Z]{1,2}(?=\s*\$)|[A-Z]{3}|R[sp]\.?|kr\.?)(?![A-Za-z])|(?<![A-Za-z])(?:[A-Z]{3}|zł|kr\.?|руб\.?|[円元원株주])$/gu;
const SUFFIXES: Record<string, number> = {
  k: 3,
  m: 6,
  b: 9,
  t: 12,
  mio: 6,
  mrd: 9,
  rb: 3,
  jt: 6,
  к: 3,
  тыс: 3,
  м: 6,
  млн: 6,
  млрд: 9,
  万: 4,
  萬: 4,
  만: 4,
  亿: 8,
  億: 8,
  억: 8,
};
const SIGNED_AMOUNT = new RegExp(`^([-−+]?) ?(.*?) ?(?:(${Object.keys(SUFFIXES).join('|')})\\.?)?$`, 'i');
const FORMS: Record<DecimalMark, RegExp> = {
  '.': /^(\d*|[1-9]\d{0,2}(?:,\d{2,3})*,\d{3}|\d{1,3}(?:[ '’_]\d{2,4})+)(?:\.(\d*))?(?:e([-+]?\d+))?$/i,
  ',': /^(\d*|[1-9]\d{0,2}(?:\.\d{2,3})*\.\d{3}|\d{1,3}(?:[ '’_]\d{2,4})+)(?:,(\d*))?(?:e([-+]?\d+))?$/i,
};

/** Cells that say "no value". */
export function isBlank(text: string): boolean {
  return /^(|null|nan|none|n\/?a|#n\/a|[-–—.?]+)$/i.test(text);
}

/** Reads a number with any currency sign, digit grouping and K or M suffix. NaN where the text is none. */
export function parseAmount(text: string, mark: DecimalMark): number {
  const bare = text
    .replace(/\s+/g, ' ')
    .replace(CURRENCY, '')
    .trim()
    .replace(/^\(\s*(.*?)\s*\)$/, '-$1')
    .replace(/^(.*\d)-$/, '-$1');
  const [, sign, body = '', suffix = ''] = SIGNED_AMOUNT.exec(bare) ?? [];
  const [, whole = '', fraction = '', exponent = 0] = FORMS[mark].exec(body) ?? [];
  if (!whole && !fraction) return NaN;
  // Shifting the exponent keeps 1.10M exact, which multiplying would not.
  const amount = Number(
    `${whole.replace(/\D/g, '')}.${fraction}e${Number(exponent) + (SUFFIXES[suffix.toLowerCase()] ?? 0)}`,
  );
  if (!Number.isFinite(amount)) return NaN;
  return sign && sign !== '+' ? -amount : amount;
}

/** The decimal mark that alone makes sense of this text, if only one does. */
export function markProvedBy(text: string): DecimalMark | undefined {
  const [asDot, asComma] = (['.', ','] as const).map(
    (mark) => !Number.isNaN(parseAmount(text.replace(/\s*%$/, ''), mark)),
  );
  if (asDot === asComma) return undefined;
  return asDot ? '.' : ',';
}

/** `parseAmount` on a cell, with a quick way for plain digits. */
export function amountIn(row: RowCursor, index: number, mark: DecimalMark): number {
  if (index < 0 || index >= row.count) return NaN;
  const { text } = row;
  const isNegative = text.charCodeAt(row.starts[index]) === 45 && row.ends[index] > row.starts[index];
  const start = row.starts[index] + (isNegative ? 1 : 0);
  const end = row.ends[index];
  const markCode = mark.charCodeAt(0);
  let digits = 0;
  let markAt = -1;
  for (let at = start; at < end; at++) {
    const code = text.charCodeAt(at);
    if (code >= 48 && code <= 57) digits = digits * 10 + (code - 48);
    else if (code === markCode && markAt < 0 && at > start) markAt = at;
    else return parseAmount(row.cell(index), mark);
  }
  if (end === start) return NaN;
  // Up to 15 digits, both sides of the division are exact, so the quotient is rounded as a parser would.
  if (end - start > 15) return Number(text.slice(row.starts[index], end).replace(',', '.'));
  const amount = markAt < 0 ? digits : digits / POWERS_OF_TEN[end - markAt - 1];
  return isNegative ? -amount : amount;
}

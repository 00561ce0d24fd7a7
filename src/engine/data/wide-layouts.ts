import { preview } from '../../../language/json';
import { columnsNamed, plainName, roleNamed, VALUE_ROLES, type Columns, type Role } from './column-names';
import { needs } from './option-errors';
import { ALL_SYMBOLS } from './price-options';

// Files with a set of columns for each of several instruments.

/** Each instrument's own columns, by its name. */
export type WideColumns = Map<string, Partial<Columns>>;

const TICKER = /^[\^$]?[A-Z0-9][A-Z0-9.\-=/:&_]*( US| EQUITY| INDEX)*$/;

function put(wide: WideColumns, ticker: string, role: Role | undefined, index: number): void {
  if (!role || !VALUE_ROLES.includes(role)) return;
  wide.set(ticker, { [role]: index, ...wide.get(ticker) });
}

function withCloses(wide: WideColumns): WideColumns | undefined {
  const priced = [...wide].filter(([, columns]) => columns.close !== undefined);
  return priced.length ? new Map(priced) : undefined;
}

/** yfinance repeats each header for every ticker, and names the tickers in a row of their own, above or below. */
export function byTickerRow(headers: string[], neighbours: string[][]): WideColumns | undefined {
  const names = headers.map((header) => plainName(header));
  const closes = columnsNamed('close', names).filter((index) => index > 0);
  const tickers = neighbours.find((cells) => {
    const found = closes.map((index) => cells[index] ?? '');
    return found.every(Boolean) && new Set(found).size === closes.length;
  });
  if (closes.length < 2 || !tickers) return undefined;
  const wide: WideColumns = new Map();
  for (const role of VALUE_ROLES)
    for (const index of columnsNamed(role, names)) put(wide, tickers[index], role, index);
  return withCloses(wide);
}

/** Splits `AAPL.Close`, `Close_AAPL`, `AAPL Adj Close` or `('Close', 'AAPL')`. */
function tickerAndRole(header: string): [ticker: string, role: Role] | undefined {
  const text = header.replace(/[()'"]/g, '');
  const cuts = [...text.matchAll(/[._,:|/ -]+/g)];
  const roleOf = (part: string): Role | undefined =>
    part.length > 2 ? roleNamed(plainName(part)) : undefined;
  const halves = cuts.map(({ index, 0: cut }) => [text.slice(0, index), text.slice(index + cut.length)]);
  const pairs = [...halves, ...halves.reverse().map(([first, second]) => [second, first])];
  for (const [ticker, field] of pairs) {
    const role = roleOf(field);
    const isWholeField = !/\d/.test(field);
    if (role && isWholeField && ticker && !/^(adj|prev)/i.test(ticker)) return [ticker, role];
  }
  return undefined;
}

export function byCompoundHeaders(headers: string[]): WideColumns | undefined {
  const wide: WideColumns = new Map();
  headers.forEach((header, index) => {
    const found = tickerAndRole(header);
    if (found) put(wide, found[0], found[1], index);
  });
  return withCloses(wide);
}

/**
 * One close for each ticker, as in `Date,AAPL,MSFT,C`. Many tickers are also names of columns (C, V, LOW, OPEN),
 * so the other headers decide. `named` is how the headers would read as one instrument's.
 */
export function byTickerHeaders(
  headers: string[],
  named: Columns,
  wanted: string = '',
): WideColumns | undefined {
  const values = headers.flatMap((header, index) => (header && index > named.date ? [index] : []));
  const isTime = (index: number): boolean => index === named.time && index === named.date + 1;
  const candidates = values.filter((index) => !isTime(index));
  const asRoles = candidates.filter((index) => VALUE_ROLES.some((role) => named[role] === index));
  const tickers = candidates.filter((index) => !asRoles.includes(index) && TICKER.test(headers[index]));
  const close = headers[named.close];
  if (candidates.length < 2 || (close !== undefined && (close.length > 4 || !TICKER.test(close))))
    return undefined;
  const isWanted = candidates.some((index) => headers[index].toLowerCase() === wanted.toLowerCase());
  const least = close === undefined || close.length === 1 ? 1 : 3;
  const hasCandles = named.open >= 0 && named.high >= 0 && named.low >= 0;
  const isWide = tickers.length >= Math.max(least, asRoles.length) || (isWanted && !hasCandles);
  if (!isWide && (asRoles.length > 0 || wanted !== ALL_SYMBOLS)) return undefined;
  const repeated = candidates.find((index) => headers.indexOf(headers[index]) !== index);
  if (repeated !== undefined)
    throw needs('columns', `The column ${preview(headers[repeated])} is there twice.`);
  return new Map(candidates.map((index) => [headers[index], { close: index }]));
}

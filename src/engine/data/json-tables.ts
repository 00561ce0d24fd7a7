// Finds the rows in the JSON that price services give, however deep they lie.
import JSON5 from 'json5';
import { StrategyError } from '../../../language/errors';
import { isRecord, preview, type Json } from '../../../language/json';
import { parseJsonText } from '../../../language/json-text';
import { columnsNamed, plainName, roleNamed } from './column-names';
import { isDate } from './dates';
import { readZoneName } from './zone-names';

interface JsonTable {
  /** The key or symbol that it lies under. */
  name: string;
  /** Absent where the rows are bare lists. */
  header?: string[];
  rows: unknown[][];
}

type Fields = Record<string, unknown>;

const DEEPEST = 6;

function isNested(value: unknown): value is object {
  return typeof value === 'object' && value !== null;
}

function hasClose(keys: string[]): boolean {
  return columnsNamed('close', keys.map(plainName)).length > 0;
}

/** With the values of `{"mid": {"o": 1}}` drawn up to the row. Of rival sets, mid prices count. */
function flattened(row: Fields): Fields {
  const inner = Object.keys(row).filter((key) => isRecord(row[key]));
  if (!inner.length) return row;
  const ordered = inner.sort((a, b) => Number(a === 'mid') - Number(b === 'mid'));
  return Object.assign({}, ...ordered.map((key) => row[key]), row);
}

function ofRecords(name: string, records: unknown[]): JsonTable {
  const rows = records.map((row) => (isRecord(row) ? flattened(row) : {}));
  const keys = new Set(rows.slice(0, 200).flatMap(Object.keys));
  const header = [...keys].filter((key) => !isNested(rows[0][key]));
  return { name, header, rows: rows.map((row) => header.map((key) => row[key])) };
}

/** Lists of plain values, also from deeper down, as Yahoo keeps its times apart from its prices. */
function listsIn(value: object, depth: number): [string, unknown[]][] {
  return Object.entries(value).flatMap(([key, item]): [string, unknown[]][] => {
    if (Array.isArray(item) && !isNested(item[0])) return [[key, item]];
    return isNested(item) && depth < 3 && Object.keys(item).length < 20 ? listsIn(item, depth + 1) : [];
  });
}

function ofColumns(name: string, fields: Fields): JsonTable | undefined {
  const keys = Object.keys(fields);
  const close = fields[keys[columnsNamed('close', keys.map(plainName))[0]]];
  if (isRecord(close) && !isNested(Object.values(close)[0])) {
    const rows = Object.keys(close).map((index) => [
      index,
      ...keys.map((key) => (fields[key] as Fields)?.[index]),
    ]);
    return { name, header: ['', ...keys], rows };
  }
  const time = keys.find((key) => /^(date|time|unix)$/.test(roleNamed(plainName(key)) ?? ''));
  const times = fields[time ?? ''];
  if (!Array.isArray(times)) return undefined;
  const lists = listsIn(fields, 0).filter(([, list]) => list.length === times.length);
  return {
    name,
    header: lists.map(([key]) => key),
    rows: times.map((_, row) => lists.map(([, list]) => list[row])),
  };
}

/** Bare rows beside a list of their columns, and perhaps one of their dates, as pandas and MOEX write them. */
function ofRowsWithColumns(
  name: string,
  { columns, column_names: names, data, index }: Fields,
): JsonTable | undefined {
  const header = columns ?? names;
  if (!Array.isArray(header) || !Array.isArray(data) || !Array.isArray(data[0])) return undefined;
  if (!Array.isArray(index)) return { name, header: header.map(String), rows: data };
  return { name, header: ['', ...header.map(String)], rows: data.map((row, at) => [index[at], ...row]) };
}

function ofDateKeys(name: string, fields: Fields): JsonTable | undefined {
  const entries = Object.entries(fields);
  const [first, row] = entries[0] ?? [];
  if (!first || first.length < 7 || !isDate(first)) return undefined;
  if (isRecord(row))
    return ofRecords(
      name,
      entries.map(([date, values]) => ({ date, ...(values as object) })),
    );
  return { name, rows: entries.map(([date, values]) => [date, values].flat()) };
}

function holdsPrices({ header, rows }: JsonTable): boolean {
  if (!header) return rows[0].length > 1 && rows[0].slice(0, 2).some((cell) => isDate(String(cell)));
  return (
    rows.length > 0 &&
    (hasClose(header) || header.length === 2) &&
    rows[0].some((cell) => isDate(String(cell)))
  );
}

function tablesIn(value: unknown, key: string, depth: number): JsonTable[] {
  if (!isNested(value) || depth > DEEPEST) return [];
  let name = key;
  let table: JsonTable | undefined;
  if (Array.isArray(value)) {
    if (Array.isArray(value[0]) && !isNested(value[0][0]))
      table = { name, rows: value.filter(Array.isArray) };
    else if (isRecord(value[0])) table = ofRecords(name, value);
  } else {
    const fields = value as Fields;
    name = String(fields.symbol ?? fields.ticker ?? fields.instrument ?? key);
    table = ofRowsWithColumns(name, fields) ?? ofColumns(name, fields) ?? ofDateKeys(name, fields);
  }
  if (table && holdsPrices(table)) return [table];
  const isGroup = name !== key;
  const children = Object.entries(value).slice(0, 10_000);
  return children.flatMap(([inner, child]) => tablesIn(child, isGroup ? name : inner, depth + 1));
}

function zoneIn(value: unknown, depth: number): string | undefined {
  if (!isNested(value) || depth > 4) return undefined;
  for (const [key, item] of Object.entries(value).slice(0, 50)) {
    const { zone, offset } =
      (/time.?zone/i.test(key) && typeof item === 'string' && readZoneName(item)) || {};
    const found = zone ?? (offset === 0 ? 'UTC' : zoneIn(item, depth + 1));
    if (found) return found;
  }
  return undefined;
}

/** Like `parseJsonText`, but an id too long for a number is no fault, and each line may be a value of its own. */
export function parseDataJson(text: string): Json {
  try {
    return parseJsonText(text);
  } catch (error) {
    const lines = text.trim().split(/\s*\n\s*/);
    const isLines = lines.length > 1 && lines.every((line) => /^[{[].*[}\]]$/.test(line));
    if (isLines) return parseDataJson(`[${lines.join(',\n')}]`);
    if ((error as StrategyError).code !== 'inexact-number') throw error;
    return JSON5.parse(text);
  }
}

/** The prices in a JSON text as tab-separated lines, and the zone that it names. Several tables become one long one. */
export function tableOfJson(text: string): { text: string; zone?: string } {
  const data = parseDataJson(text);
  const found = tablesIn(data, '', 0);
  const named = found.filter(({ name }) => /^(prices|candles)$/.test(name));
  const [first] = named.length ? named : found;
  if (!first) throw new StrategyError('no-prices', `This JSON holds no prices: ${preview(data, 200)}`);
  const tables = (named.length ? named : found).filter(
    ({ header }) => String(header) === String(first.header),
  );
  let { header, rows } = first;
  if (tables.length > 1) {
    header = header && ['symbol', ...header];
    rows = tables.flatMap((table) => table.rows.map((row) => [table.name.toUpperCase(), ...row]));
  }
  const lines = [...(header ? [header] : []), ...rows].map((cells) =>
    cells.map((cell) => String(cell ?? '').replace(/[\t\r\n]/g, ' ')).join('\t'),
  );
  return { text: lines.join('\n'), zone: zoneIn(data, 0) };
}

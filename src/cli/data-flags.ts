import { existsSync } from 'node:fs';
import { InvalidArgumentError, Option, type Command } from 'commander';
import { within, withinLater } from '../../language/errors';
import { dataKey, SAMPLE_CREDIT, type DataFile } from '../backend/data-file';
import { readData, type ReadData } from '../backend/read-data';
import { SAMPLE_FILE } from '../backend/sample';
import type { PriceOptions } from '../engine/data/price-options';
import { fileOfSymbol, unpack } from '../engine/data/unpack';
import { counted } from './diagnostics';
import { nameOf, printMessage, readInput, UsageError } from './io';

type NamedPath = [name: string, path: string];

export interface DataFlags extends Pick<PriceOptions, 'dateOrder' | 'duplicates' | 'columns'> {
  data?: NamedPath[];
  feed?: NamedPath[];
  sample?: boolean;
  decimal?: 'point' | 'comma';
  dataZone?: string[];
  dayStart?: string[];
  stamps?: string[];
  adjust?: boolean;
}

/** A symbol such as EURUSD=X holds an equals sign, and so may a path. */
function addNamedPath(text: string, earlier: NamedPath[] = []): NamedPath[] {
  const splits = [...text.matchAll(/(?<=.)=(?=.)/g)].map(({ index }): NamedPath => [
    text.slice(0, index),
    text.slice(index + 1),
  ]);
  if (!splits.length) throw new InvalidArgumentError('Write a name, "=" and a file, such as AAPL=aapl.csv.');
  return [...earlier, splits.find(([, path]) => path === '-' || existsSync(path)) ?? splits[0]];
}

/** Lets `--data A=a.csv B=b.csv` stand for two flags. A variadic option would swallow the command's argument too. */
export function withDataFlagsRepeated(argv: string[]): string[] {
  const result: string[] = [];
  for (const argument of argv) {
    const flag = result.at(-2);
    if ((flag === '--data' || flag === '--feed') && /^[^\s"{[-]\S*=./.test(argument)) result.push(flag);
    result.push(argument);
  }
  return result;
}

export function numberFlag(wanted: string, accepts: (value: number) => boolean): (text: string) => number {
  return (text) => {
    const value = text.trim() ? Number(text) : NaN;
    if (!Number.isFinite(value) || !accepts(value)) throw new InvalidArgumentError(`It must be ${wanted}.`);
    return value;
  };
}

export function withDataFlags(command: Command): Command {
  return command
    .option('--data <SYMBOL=FILE>', 'one or more price files; the first is the traded symbol', addNamedPath)
    .option('--feed <NAME=FILE>', 'one or more RSS, Atom or JSON feeds', addNamedPath)
    .option('--sample', 'add the sample prices: AAPL, 2013 to 2018')
    .addOption(new Option('--date-order <ORDER>', 'how to read 03/02/2025').choices(['dmy', 'mdy', 'ymd']))
    .addOption(new Option('--decimal <MARK>', 'how to read 1,234').choices(['point', 'comma']))
    .addOption(
      new Option('--duplicates <ROW>', 'which row counts where one time has two').choices(['first', 'last']),
    )
    .option(
      '--columns <NAMES>',
      'the columns in order, such as date,open,high,low,close,volume; "-" skips one',
    )
    .option(
      '--data-zone <[SYMBOL=]ZONE>',
      "the market's time zone, and that of times that name none (default: the file's own, else UTC)",
      addValue,
    )
    .option(
      '--day-start <[SYMBOL=]HH:MM>',
      'when a trading day starts in that zone (default: 00:00)',
      addValue,
    )
    .option('--stamps <[SYMBOL=]start|end>', 'whether a bar is dated by its start or its end', addStamps)
    .option('--adjust', "scale prices by the file's adjusted close or split column");
}

function addValue(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}

function addStamps(text: string, earlier?: string[]): string[] {
  if (!/(^|=)(start|end)$/.test(text)) throw new InvalidArgumentError('It must be start or end.');
  return addValue(text, earlier);
}

/** Splits `SYMBOL=VALUE`; a bare value has the empty symbol. */
function symbolAndValue(text: string): [symbol: string, value: string] {
  const cut = text.lastIndexOf('=');
  return [text.slice(0, Math.max(0, cut)).toLowerCase(), text.slice(cut + 1)];
}

/** A value for this symbol counts before one for all files. */
function valueFor(symbol: string, given: string[] = []): string | undefined {
  const values = new Map(given.map(symbolAndValue));
  return values.get(symbol.toLowerCase()) ?? values.get('');
}

function optionsFor(symbol: string, flags: DataFlags): PriceOptions {
  const { dateOrder, duplicates, columns, adjust } = flags;
  return {
    dateOrder,
    duplicates,
    columns,
    adjust,
    decimal: flags.decimal && (flags.decimal === 'comma' ? ',' : '.'),
    zone: valueFor(symbol, flags.dataZone),
    dayStart: valueFor(symbol, flags.dayStart),
    stamps: valueFor(symbol, flags.stamps) as PriceOptions['stamps'],
  };
}

function refuseUnknownSymbols(
  { dataZone = [], dayStart = [], stamps = [] }: DataFlags,
  loaded: string[],
): void {
  const known = ['', ...loaded.map((name) => name.toLowerCase())];
  const stray = [...dataZone, ...dayStart, ...stamps].find(
    (text) => !known.includes(symbolAndValue(text)[0]),
  );
  if (stray) throw new UsageError(`${stray} names a symbol that no --data gives.`);
}

/** Reads each file, and reports what was skipped. */
export async function loadData(flags: DataFlags): Promise<{ files: DataFile[]; data: ReadData[] }> {
  const files: DataFile[] = [];
  const data: ReadData[] = [];
  const isLoaded = (file: Pick<DataFile, 'kind' | 'name'>): boolean =>
    files.some((other) => dataKey(other) === dataKey(file));
  for (const [kind, named] of [
    ['prices', flags.data],
    ['feed', flags.feed],
  ] as const) {
    for (const [name, path] of named ?? []) {
      if (isLoaded({ kind, name }))
        throw new UsageError(`${name} is given twice. Names match in any letter case.`);
      const bytes = await readInput(path, 'dataBytes');
      const { content } = await withinLater(nameOf(path), async () =>
        fileOfSymbol(await unpack(bytes), name),
      );
      const file: DataFile = { kind, name, content, options: optionsFor(name, flags) };
      const read = within(nameOf(path), () => readData(file));
      const { skipped, notes } = read.summary;
      const count = skipped ? [`${counted(skipped, kind === 'feed' ? 'item' : 'row')} skipped.`] : [];
      for (const note of [...count, ...notes]) printMessage(`${nameOf(path)}: warning: ${note}`);
      files.push(file);
      data.push(read);
    }
  }
  refuseUnknownSymbols(
    flags,
    files.map(({ name }) => name),
  );
  if (flags.sample && !isLoaded(SAMPLE_FILE)) {
    printMessage(`${SAMPLE_FILE.name}: ${SAMPLE_CREDIT}`);
    files.push(SAMPLE_FILE);
    data.push(readData(SAMPLE_FILE));
  }
  return { files, data };
}

export function demandPrices({ data, sample }: DataFlags): void {
  if (!data && !sample)
    throw new UsageError('Give prices with --data SYMBOL=FILE, or try the sample with --sample.');
}

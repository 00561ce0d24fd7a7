import type { Command } from 'commander';
import type { StrategyDocument } from '../../../generators/read-document';
import { ruleCodes } from '../../../generators/rule-codes';
import { within } from '../../../language/errors';
import { readableJson } from '../../../language/json';
import { marketOf } from '../../backend/read-data';
import { backtestCodes, type BacktestResult } from '../../engine/backtest/backtest';
import {
  DISCLAIMER,
  EXIT_REASONS,
  fixed,
  shortNumber,
  shortTime,
  statisticRows,
  timingText,
} from '../../engine/backtest/report';
import type { BacktestSettings } from '../../engine/backtest/settings';
import { demandPrices, loadData, numberFlag, withDataFlags, type DataFlags } from '../data-flags';
import { counted, diagnosticLine, isError } from '../diagnostics';
import { nameOf, printable, printMessage, printResult } from '../io';
import { loadDocument, usePlatform, withPlatformFlags, type PlatformFlags } from '../platform';

type Flags = PlatformFlags & DataFlags & BacktestSettings & { json?: boolean };

const SETTINGS = ['from', 'to', 'cash', 'commission', 'slippage', 'fractional', 'closeAt', 'zone'] as const;
const LISTED_TRADES = 20;

function table(rows: string[][]): string[] {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  return rows.map((row) =>
    row.map((cell, column) => (column ? cell.padStart(widths[column]) : cell.padEnd(widths[0]))).join('  '),
  );
}

function fillPlaces(text: string, values: Record<string, string>): string {
  return text.replace(/\{(\w+)\}/g, (_, name: string) => values[name]);
}

function summary(result: BacktestResult): string {
  const { symbol, from, to, trades, openTrade, cancelled, notes, timing, buyAndHoldFrom } = result;
  const when = (time: string): string => shortTime(time, timing);
  const tradeRows = trades
    .slice(-LISTED_TRADES)
    .map((trade) => [
      when(trade.entryTime),
      when(trade.exitTime),
      ...[trade.shares, trade.entryPrice, trade.exitPrice].map(shortNumber),
      fixed(trade.profit),
      EXIT_REASONS[trade.exitReason],
    ]);
  const remarks = [
    trades.length > LISTED_TRADES && `These are the last ${LISTED_TRADES} trades; --json lists all.`,
    openTrade &&
      `Still open: ${shortNumber(openTrade.shares)} shares since ${when(openTrade.entryTime)}, marked at the last close.`,
    cancelled.length > 0 && `${counted(cancelled.length, 'order')} cancelled; --json says why.`,
    buyAndHoldFrom && `Buy and hold counts from the open of ${when(buyAndHoldFrom)}.`,
    ...notes,
    DISCLAIMER,
  ];
  const sections = [
    [`${symbol}, ${when(from)} to ${when(to)}`, timingText(timing, fillPlaces)],
    table(statisticRows(result).map(([label, figure]) => [label, figure ?? 'not defined'])),
    trades.length
      ? table([['Entry', 'Exit', 'Shares', 'Entry price', 'Exit price', 'Profit', 'Reason'], ...tradeRows])
      : [],
    remarks.filter(Boolean),
  ];
  return sections
    .filter((lines) => lines.length)
    .map((lines) => lines.join('\n'))
    .join('\n\n');
}

function settingsOf({ settings }: StrategyDocument, flags: Flags, traded: string): BacktestSettings {
  const saved = settings?.symbol;
  if (typeof saved === 'string' && saved.toLowerCase() !== traded.toLowerCase())
    printMessage(
      `warning: The file was saved to trade ${saved}. This run trades ${traded}, the first prices given.`,
    );
  const given = SETTINGS.filter((name) => flags[name] !== undefined).map((name) => [name, flags[name]]);
  return { ...settings, ...Object.fromEntries(given), symbol: traded };
}

async function backtest(path: string, flags: Flags): Promise<void> {
  demandPrices(flags);
  const document = await loadDocument(path, (await usePlatform(flags)).language);
  const codes = within(nameOf(path), () => ruleCodes(document));
  for (const warning of [...document.warnings, ...document.gaps])
    if (!isError(warning)) printMessage(diagnosticLine(warning));
  const market = marketOf((await loadData(flags)).data);
  const result = backtestCodes(codes, market, settingsOf(document, flags, market.symbol!));
  printResult(flags.json ? readableJson(result) : printable(summary(result)));
}

export function addBacktest(program: Command): void {
  const fraction = numberFlag(
    'a fraction from 0 to below 1, such as 0.001 for 0.1%',
    (value) => value >= 0 && value < 1,
  );
  withDataFlags(withPlatformFlags(program.command('backtest')))
    .summary('simulate a strategy on price files')
    .description("Prints statistics and trades. Flags override a saved file's settings.")
    .argument('<FILE>', 'a strategy, a saved file, or Blockly JSON or XML')
    .option(
      '--cash <N>',
      'cash at the start (default: 10000)',
      numberFlag('a number above 0', (value) => value > 0),
    )
    .option('--commission <F>', "a fraction of each fill's value (default: 0)", fraction)
    .option('--slippage <F>', 'a fraction by which each market fill is worse (default: 0)', fraction)
    .option('--fractional', 'allow fractions of a share')
    .option('--no-fractional', 'whole shares only (the default)')
    .option('--from <DATE>', 'the first day to trade on')
    .option('--to <DATE>', 'the last day to trade on')
    .option('--close-at <HH:MM>', 'close intraday positions at this time each day')
    .option('--zone <ZONE>', 'the time zone of --close-at (default: UTC)')
    .option('--json', 'print every statistic and trade as JSON')
    .addHelpText(
      'after',
      '\nExample:\n  strategy-blocks backtest rsi.json --data AAPL=aapl.csv --commission 0.001',
    )
    .action(backtest);
}

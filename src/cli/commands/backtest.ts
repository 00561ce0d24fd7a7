import type { Command } from 'commander';
import { readableJson } from '../../../language/json';
import { backtestCodes } from '../../engine/backtest/backtest';
import { loadBacktest, withBacktestFlags, type BacktestFlags } from '../backtest-flags';
import { backtestSummary } from '../backtest-summary';
import { printable, printResult } from '../io';

async function backtest(path: string, flags: BacktestFlags): Promise<void> {
  const { codes, market, settings, notes } = await loadBacktest(path, flags);
  const result = backtestCodes(codes, market, settings);
  result.notes.push(...notes);
  printResult(flags.json ? readableJson(result) : printable(backtestSummary(result)));
}

export function addBacktest(program: Command): void {
  withBacktestFlags(program.command('backtest'))
    .summary('simulate a strategy on price files')
    .description("Prints statistics and trades. Flags override a saved file's settings.")
    .option('--json', 'print every statistic, trade and fill as JSON')
    .addHelpText(
      'after',
      '\nExample:\n  strategy-blocks backtest rsi.json --data AAPL=aapl.csv --commission 0.001',
    )
    .action(backtest);
}

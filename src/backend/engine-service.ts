import type { RuleCodes } from '../engine/backtest/run';
import type { BacktestSettings } from '../engine/backtest/settings';
import { explain, study, sweep, type BacktestJob } from '../engine/backtest/study';
import { checkCodes, evaluate, type Evaluation, type EvaluationResult } from '../engine/evaluate';
import { builtInMetadata } from '../engine/library';
import type { Market } from '../engine/market';
import { isoTime } from '../engine/series';
import type { RunOptions } from './backend';
import { dataKey, type DataFile } from './data-file';
import { marketOf, readData, type ReadData } from './read-data';

function thinned({ length, times, at }: Evaluation, points: number): EvaluationResult {
  const count = Math.min(length, points);
  const bars = Array.from({ length: count }, (_, point) => Math.ceil(((point + 1) * length) / count) - 1);
  return { value: at(length - 1), times: bars.map((bar) => isoTime(times[bar])!), series: bars.map(at) };
}

/** What a worker can be asked. The sample stands last, until prices of its name replace it. */
// eslint-disable-next-line @typescript-eslint/explicit-function-return-type -- the methods are the type
export function createEngineService(sample: DataFile | undefined, onProgress: (fraction: number) => void) {
  const loaded = new Map<string, ReadData>();
  let sampleData: ReadData | undefined;
  const market = (symbol?: string): Market => {
    const showsSample = sample && !loaded.has(dataKey(sample));
    return marketOf(
      [...loaded.values(), ...(showsSample ? [(sampleData ??= readData(sample))] : [])],
      symbol,
    );
  };
  return {
    metadata: () => builtInMetadata(),
    inspect: (file: DataFile) => readData(file).summary,
    load(file: DataFile) {
      const data = readData(file);
      loaded.set(dataKey(file), data);
      return data.summary;
    },
    unload: (key: string) => void loaded.delete(key),
    // What is loaded here says nothing about whether an expression is sound.
    check: (codes: string[]) => checkCodes(codes, market(), true),
    run(code: string, { symbol, points }: Pick<RunOptions, 'symbol' | 'points'>) {
      const evaluation = evaluate(code, market(symbol), onProgress);
      return points ? thinned(evaluation, points) : evaluation.toJSON();
    },
    study: (job: BacktestJob, plotted: string[]) => study(job, market(), plotted, onProgress),
    explain: (job: BacktestJob, bar: number, codes: string[]) => explain(job, market(), bar, codes),
    sweep: (variants: RuleCodes[], settings: BacktestSettings) =>
      sweep(variants, settings, market(), onProgress),
  };
}

export type EngineService = ReturnType<typeof createEngineService>;

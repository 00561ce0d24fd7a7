import { isRecord } from '../../language/json';
import type { MetadataSource } from '../../language/metadata/read-metadata';
import type { CheckResult, EvaluationResult } from '../engine/evaluate';

export const ROUTES = {
  metadata: '/strategy/operators/metadata',
  check: '/strategy/check',
  run: '/strategy/run',
} as const;

export interface CallOptions {
  /** Aborting rejects the call at once, and drops its reply. */
  signal?: AbortSignal;
  onProgress?(fraction: number): void;
}

/** Hints, which a backend may ignore. */
export interface RunOptions extends CallOptions {
  /** The traded symbol. */
  symbol?: string;
  /** This many bars, spread over the history and ending on the last, are enough. */
  points?: number;
}

/** What knows a platform's operators. One that cannot check or run leaves those out. */
export interface Backend {
  metadata(options?: CallOptions): Promise<MetadataSource>;
  /** One result for each expression, in order. */
  check?(expressions: string[], options?: CallOptions): Promise<CheckResult[]>;
  run?(code: string, options?: RunOptions): Promise<EvaluationResult>;
}

/** Whether the metadata is, or extends, the built-in library. */
export function runsOnEngine(metadata: Record<string, unknown>): boolean {
  return Object.values(metadata).some((source) => isRecord(source) && source.engine === 'strategy-blocks');
}

/** Rejects as soon as the signal aborts, whether or not the work heeds it. */
export function abortable<T>(work: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  if (!signal) return work;
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason);
    if (signal.aborted) abort();
    signal.addEventListener('abort', abort);
    work.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
  });
}

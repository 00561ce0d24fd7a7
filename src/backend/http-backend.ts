import { messageOf, StrategyError } from '../../language/errors';
import { isRecord } from '../../language/json';
import { enforceBytes } from '../../language/limits';
import type { CheckResult, EvaluationResult } from '../engine/evaluate';
import { abortable, ROUTES, type Backend, type CallOptions } from './backend';
import { readStream } from './read-stream';
import { startTimeLimit } from './timer';

type HeaderValues = Record<string, string>;

export interface HttpOptions {
  /** For sign-in. A function is asked before each request, so that it can renew a token. */
  headers?: HeaderValues | (() => HeaderValues | Promise<HeaderValues>);
  credentials?: 'omit' | 'same-origin' | 'include';
  /** Milliseconds for each request. Default 30,000. */
  timeout?: number;
}

const NO_SUCH_ROUTE = [404, 405, 501];

function parsed(bytes: Uint8Array): Record<string, unknown> {
  try {
    const reply: unknown = JSON.parse(new TextDecoder().decode(bytes));
    return isRecord(reply) ? reply : {};
  } catch {
    return {};
  }
}

function refusal(url: string, status: number, bytes: Uint8Array): StrategyError {
  const { error } = parsed(bytes);
  if (status === 400 && typeof error === 'string') return new StrategyError('refused', error);
  const advice = status === 401 || status === 403 ? ' Sign in again.' : '';
  const detail = typeof error === 'string' ? ` ${error}` : advice;
  const code = NO_SUCH_ROUTE.includes(status) ? 'no-route' : 'unreachable';
  return new StrategyError(code, `${url} answered with status ${status}.${detail}`);
}

/** A GET, or with a body a POST. Every failure but a cancellation is a `StrategyError`. */
export async function request(
  url: string,
  { headers, credentials, timeout = 30_000, signal }: HttpOptions & CallOptions,
  body?: object,
): Promise<Uint8Array> {
  const text = body && JSON.stringify(body);
  if (text) enforceBytes('requestBytes', text);
  signal?.throwIfAborted();
  const controller = new AbortController();
  const late = new StrategyError('timeout', `${url} did not answer within ${timeout / 1000} seconds.`);
  const timer = startTimeLimit(timeout, () => controller.abort(late));
  const exchange = async (): Promise<Uint8Array> => {
    const sent = new Headers(typeof headers === 'function' ? await headers() : headers);
    if (text && !sent.has('Content-Type')) sent.set('Content-Type', 'application/json');
    const response = await fetch(url, {
      method: text ? 'POST' : 'GET',
      headers: sent,
      body: text,
      credentials,
      signal: controller.signal,
    });
    const limit = text ? 'strategyBytes' : 'metadataBytes';
    const bytes = response.body ? await readStream(response.body, limit) : new Uint8Array();
    if (!response.ok) throw refusal(url, response.status, bytes);
    return bytes;
  };
  try {
    return await abortable(abortable(exchange(), controller.signal), signal);
  } catch (error) {
    controller.abort();
    if (error instanceof StrategyError || signal?.aborted) throw error;
    throw new StrategyError(
      'unreachable',
      `${url} could not be reached: ${messageOf((error as Error).cause ?? error)}.`,
    );
  } finally {
    clearTimeout(timer);
  }
}

/** A backend whose routes, such as `/strategy/run`, follow `baseUrl`. */
export function createHttpBackend(baseUrl: string = '', options: HttpOptions = {}): Required<Backend> {
  const urlOf = (route: string): string => baseUrl.replace(/\/+$/, '') + route;
  const post = async (route: string, body: object, call?: CallOptions): Promise<Record<string, unknown>> =>
    parsed(await request(urlOf(route), { ...options, ...call }, body));
  const badReply = (route: string, wanted: string): StrategyError =>
    new StrategyError('bad-reply', `The reply of ${urlOf(route)} does not hold ${wanted}.`);
  return {
    metadata: (call) => request(urlOf(ROUTES.metadata), { ...options, ...call }),
    async check(expressions: string[], call?: CallOptions): Promise<CheckResult[]> {
      const { results } = await post(ROUTES.check, { expressions }, call);
      const isSound =
        Array.isArray(results) &&
        results.length === expressions.length &&
        results.every((result) => typeof result?.ok === 'boolean');
      if (!isSound) throw badReply(ROUTES.check, 'one result for each expression');
      return results;
    },
    async run(code: string, call?: CallOptions): Promise<EvaluationResult> {
      const reply = await post(ROUTES.run, { code }, call);
      if (!('value' in reply)) throw badReply(ROUTES.run, 'a "value"');
      const listed = (key: string): unknown[] => (Array.isArray(reply[key]) ? reply[key] : []);
      return { ...reply, times: listed('times'), series: listed('series') } as EvaluationResult;
    },
  };
}

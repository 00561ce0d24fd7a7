import { createServer as createHttpServer, type IncomingMessage, type Server } from 'node:http';
import { decodeText } from '../../../language/decode-text';
import { messageOf, StrategyError } from '../../../language/errors';
import { LIMITS, limitError } from '../../../language/limits';
import { ROUTES } from '../../backend/backend';
import type { Pool } from './pool';
import { jsonResource, type Resource } from './resources';

// Another name that resolves to this machine would let a web page read the routes.
const LOCAL_HOST = /^(localhost|127\.0\.0\.1|\[::1\])(:\d+)?$/i;

class Refusal extends Error {
  constructor(
    readonly status: number,
    message: string,
    readonly allow?: string,
  ) {
    super(message);
  }
}

function statusOf(error: unknown): number {
  if (error instanceof Refusal) return error.status;
  return error instanceof StrategyError ? 400 : 500;
}

/** Past the limit it refuses at once, and lets the rest run out so that the client can read the reply. */
function readBody(request: IncomingMessage): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    const refuse = (): void => reject(new Refusal(413, limitError('requestBytes').message));
    let length = 0;
    if (Number(request.headers['content-length']) > LIMITS.requestBytes) refuse();
    request.on('data', (chunk: Buffer) => {
      length += chunk.length;
      if (length > LIMITS.requestBytes) refuse();
      else chunks.push(chunk);
    });
    request.on('end', () => resolve(Buffer.concat(chunks))).on('error', reject);
  });
}

async function compute(
  path: string,
  request: IncomingMessage,
  pool: Pool,
  signal: AbortSignal,
): Promise<string> {
  const { text } = decodeText(await readBody(request));
  let body: { code?: unknown; expressions?: unknown } | null;
  try {
    body = JSON.parse(text);
  } catch (error) {
    throw new Refusal(400, `The body is not JSON: ${messageOf(error)}`);
  }
  const { code, expressions } = body ?? {};
  if (path === ROUTES.run) {
    if (typeof code !== 'string') throw new Refusal(400, 'The body must be {"code": text}.');
    return pool('run', [code], { signal });
  }
  if (!Array.isArray(expressions) || expressions.some((item) => typeof item !== 'string'))
    throw new Refusal(400, 'The body must be {"expressions": [text]}.');
  return pool('check', [expressions], { signal });
}

/** Serves the resources and the two POST routes, to this machine's own pages and programs only. */
export function createServer(resources: Map<string, Resource>, pool: Pool): Server {
  const answer = async (request: IncomingMessage, signal: AbortSignal): Promise<Resource> => {
    const { method, url = '', headers } = request;
    const { host = '', origin = `http://${host}` } = headers;
    if (!LOCAL_HOST.test(host) || !LOCAL_HOST.test(origin.replace(/^https?:\/\//, '')))
      throw new Refusal(403, 'This server answers only to localhost and 127.0.0.1.');
    const [path] = url.split('?');
    if (path === ROUTES.check || path === ROUTES.run) {
      if (method !== 'POST') throw new Refusal(405, 'Use POST.', 'POST');
      return jsonResource(await compute(path, request, pool, signal));
    }
    const resource = resources.get(path);
    if (!resource) throw new Refusal(404, 'There is nothing at this path.');
    if (method !== 'GET' && method !== 'HEAD') throw new Refusal(405, 'Use GET.', 'GET, HEAD');
    return resource;
  };

  return createHttpServer(async (request, response) => {
    const gone = new AbortController();
    response.on('close', () => gone.abort());
    const { type, body } = await answer(request, gone.signal).catch((error: unknown) => {
      response.statusCode = statusOf(error);
      if (error instanceof Refusal && error.allow) response.setHeader('Allow', error.allow);
      return jsonResource({ error: messageOf(error) });
    });
    response.setHeader('Content-Type', type).setHeader('X-Content-Type-Options', 'nosniff');
    response.setHeader('Cache-Control', 'no-cache').end(body);
  });
}

import { request } from 'node:http';
import { createHttpBackend } from '../../src/backend/http-backend';
import { caseMetadata, casePath } from '../support/cases';
import { cli, scratchFolder, serve } from '../support/cli';

let server;
beforeAll(async () => (server = await serve(['--data', `X=${casePath('prices/clean.csv')}`])));
afterAll(() => server.stop());

/** Unlike `fetch`, it sends the path and the Host header as they are. */
function send(path, { body = undefined, ...options } = {}) {
  return new Promise((resolve, reject) =>
    request(server.url, { path, method: body === undefined ? 'GET' : 'POST', ...options }, async (response) =>
      resolve({ status: response.statusCode, text: Buffer.concat(await response.toArray()).toString() }),
    )
      .on('error', reject)
      .end(body),
  );
}

test('the three routes answer as the contract says', async () => {
  const backend = createHttpBackend(server.url);
  expect(JSON.parse((await send('/strategy/operators/metadata')).text).av_rsi.syntax).toBe(
    '{{Period}} {{Symbol}} av_rsi',
  );
  expect(await backend.check(['1 2 >', '1 >', '0 "x" av_rsi'])).toEqual([
    { ok: true },
    { ok: false, error: expect.stringMatching(/Line 1, column 3/) },
    { ok: false, error: expect.stringMatching(/Period/) },
  ]);
  expect(await backend.run('"x" close')).toEqual(
    cli(['eval', '"x" close', '--json', '--data', `X=${casePath('prices/clean.csv')}`]).json(),
  );
  expect(await send('/strategy/run', { body: '{"code": "nosuch"}' })).toMatchObject({
    status: 400,
    text: expect.stringMatching(/^{"error":"Line 1/),
  });
});

test("another platform's metadata is served, checked against, and can be read by URL", async () => {
  const other = await serve(['--metadata', casePath('operators.json5')]);
  try {
    expect(await (await fetch(`${other.url}strategy/operators/metadata`)).json()).toEqual(caseMetadata);
    expect((await createHttpBackend(other.url).check(['pi', '1 abs'])).map(({ ok }) => ok)).toEqual([
      true,
      false,
    ]);
    expect(
      cli(
        ['convert', '-', '--to', 'tree', '--metadata', `${other.url}strategy/operators/metadata`],
        'pi',
      ).json().token,
    ).toBe('pi');
    expect(cli(['serve', '--port', new URL(other.url).port])).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/in use/),
    });
  } finally {
    other.stop();
  }
});

test.each([
  [200, '/?x=1', {}],
  [404, '/../package.json', {}],
  [404, '/%2e%2e/cli.cjs', {}],
  [403, '/', { headers: { Host: 'example.invalid' } }],
  [403, '/', { headers: { Host: '127.0.0.1.example.invalid' } }],
  [403, '/strategy/run', { body: '{"code": "1"}', headers: { Origin: 'https://example.invalid' } }],
  [405, '/strategy/run', {}],
  [400, '/strategy/run', { body: '{' }],
  [400, '/strategy/run', { body: 'null' }],
  [400, '/strategy/check', { body: '{"expressions": [1]}' }],
])('status %i for %s %j', async (status, path, options) => {
  expect((await send(path, options)).status).toBe(status);
});

test('a body past 10 MB is refused by name', async () => {
  for (const headers of [{}, { 'Transfer-Encoding': 'chunked' }])
    expect(await send('/strategy/run', { body: ' '.repeat(10 * 2 ** 20 + 1), headers })).toEqual({
      status: 413,
      text: expect.stringMatching(/10 MB/),
    });
});

test('it keeps answering while a slow expression runs into its time limit', async () => {
  const folder = scratchFolder();
  const rows = Array.from({ length: 300_000 }, (_, bar) => `${1_600_000_000 + bar * 60},${100 + (bar % 89)}`);
  const busy = await serve([
    '--time-limit',
    '5',
    '--data',
    `BIG=${folder.write('big.csv', `time,close\n${rows.join('\n')}`)}`,
  ]);
  const backend = createHttpBackend(busy.url);
  const order = [];
  const slow = backend.run('"big" 150000 cci "big" 150001 cci +').catch(({ message }) => order.push(message));
  await new Promise((resolve) => setTimeout(resolve, 100));
  order.push(...(await backend.check(['1 2 +'])));
  await slow;
  order.push(...(await backend.check(['1'])));
  busy.stop();
  folder.remove();
  expect(order).toEqual([{ ok: true }, expect.stringMatching(/time limit of 5 seconds/), { ok: true }]);
});

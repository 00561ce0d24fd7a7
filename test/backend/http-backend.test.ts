import { createHttpBackend } from '../../src/backend/http-backend';
import { mockServer } from '../support/mock-server';

let server;
beforeEach(async () => (server = await mockServer({})));
afterEach(() => server.stop());
const never = () => new Promise(() => {});

test('headers are asked for before each request', async () => {
  let token = 0;
  server.routes['/strategy/run'] = ({ code }) => ({ value: code });
  const backend = createHttpBackend(`${server.url}/`, {
    headers: async () => ({ Authorization: `Bearer ${++token}` }),
  });
  expect(await backend.run('1')).toEqual({ value: '1', times: [], series: [] });
  await backend.run('2');
  expect(server.requests.map(({ headers }) => headers.authorization)).toEqual(['Bearer 1', 'Bearer 2']);
});

test.each([
  [{ status: 400, body: { error: 'No such word' } }, 'refused', /^No such word$/],
  [{ status: 401, body: '' }, 'unreachable', /status 401\. Sign in/],
  [{ status: 404, body: '' }, 'no-route', /status 404/],
  ['<html>', 'bad-reply', /"value"/],
  [never, 'timeout', /within 1 seconds/],
])('a failure has a code and a cause (%#)', async (route, code, message) => {
  server.routes['/strategy/run'] = route;
  await expect(createHttpBackend(server.url, { timeout: 1000 }).run('1')).rejects.toMatchObject({
    code,
    message: expect.stringMatching(message),
  });
});

test('a cancelled call rejects without its reply', async () => {
  const controller = new AbortController();
  server.routes['/strategy/check'] = () => {
    controller.abort();
    return { results: [{ ok: true }] };
  };
  await expect(
    createHttpBackend(server.url).check(['1'], { signal: controller.signal }),
  ).rejects.toMatchObject({ name: 'AbortError' });
});

test('results that do not line up with the expressions are refused', async () => {
  server.routes['/strategy/check'] = { results: [{ ok: true }] };
  await expect(createHttpBackend(server.url).check(['1', '2'])).rejects.toMatchObject({ code: 'bad-reply' });
});

test('metadata past its limit, and a request past its own, are refused', async () => {
  server.routes['/strategy/operators/metadata'] = ' '.repeat(20 * 2 ** 20 + 1);
  await expect(createHttpBackend(server.url).metadata()).rejects.toThrow(/20 MB/);
  await expect(createHttpBackend(server.url).run(' '.repeat(10 * 2 ** 20))).rejects.toThrow(/10 MB/);
});

test.each([Infinity, 2 ** 31])('a timeout of %d is none', async (timeout) => {
  server.routes['/strategy/run'] = () => new Promise((resolve) => setTimeout(resolve, 30, { value: 1 }));
  expect(await createHttpBackend(server.url, { timeout }).run('1')).toMatchObject({ value: 1 });
});

test.each(['content-type', 'CONTENT-TYPE'])("the caller's %s replaces ours", async (name) => {
  server.routes['/strategy/run'] = { value: 1 };
  await createHttpBackend(server.url, { headers: { [name]: 'application/vnd.api+json' } }).run('1');
  expect(server.requests[0].headers['content-type']).toBe('application/vnd.api+json');
});

const { existsSync, readFileSync, statSync } = require('node:fs');
const { createServer } = require('node:http');
const { extname, join } = require('node:path');

const TYPES = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.mjs': 'text/javascript; charset=utf-8',
  '.svg': 'image/svg+xml',
};

/**
 * Serves `routes`, then the files of `folder`. A route is text, or a function of the parsed body that gives text,
 * a value for JSON, or `{ status, body }`. Routes may be changed while it runs.
 */
async function mockServer(routes = {}, folder, headers = {}) {
  const requests = [];
  const server = createServer(async (request, response) => {
    const path = request.url.split('?')[0].replace(/\/$/, '/index.html');
    const text = Buffer.concat(await request.toArray()).toString();
    const body = text ? JSON.parse(text) : undefined;
    requests.push({ path, body, headers: request.headers });
    const file = folder && join(folder, path);
    const route =
      routes[path] ??
      (file && existsSync(file) && statSync(file).isFile() ? readFileSync(file) : { status: 404, body: '' });
    const reply = typeof route === 'function' ? await route(body) : route;
    const { status, body: content } = reply.status ? reply : { status: 200, body: reply };
    response.writeHead(status, {
      'Content-Type': TYPES[extname(path)] ?? 'application/octet-stream',
      ...headers,
    });
    response.end(typeof content === 'string' || Buffer.isBuffer(content) ? content : JSON.stringify(content));
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  return {
    url: `http://127.0.0.1:${server.address().port}`,
    routes,
    requests,
    stop: () => {
      server.closeAllConnections();
      server.close();
    },
  };
}

module.exports = { mockServer };

import { execSync, spawn } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { devDependencies } from '../../package.json';
import { scratchFolder } from './cli';

export function run(command, cwd) {
  try {
    return execSync(`exec 2>&1; set -eo pipefail; ${command}`, {
      cwd,
      encoding: 'utf8',
      shell: 'bash',
      maxBuffer: 1 << 26,
    });
  } catch (error) {
    throw new Error(`${command}\n${error.stdout}`, { cause: error });
  }
}

/** Packs the build in dist/ as it is. */
export function packInto(folder) {
  run(`npm pack --ignore-scripts --pack-destination ${JSON.stringify(folder)}`, process.cwd());
  return join(
    folder,
    readdirSync(folder).find((name) => name.endsWith('.tgz')),
  );
}

/** A project outside the checkout that has installed `source`, by default the packed build, and the named tools. */
export function consumerOf({ source = undefined, tools = [] }) {
  const folder = scratchFolder();
  const dependencies = {
    'strategy-blocks': source ?? packInto(folder.path),
    ...Object.fromEntries(['blockly', ...tools].map((name) => [name, devDependencies[name]])),
  };
  folder.write('package.json', { private: true, dependencies });
  run('npm install --no-audit --no-fund --prefer-offline', folder.path);
  return { ...folder, run: (command, inside = '') => run(command, join(folder.path, inside)) };
}

/** Starts a development server on a free port, and gives its address once it answers. */
export async function devServer(cwd, env = {}) {
  const port = await new Promise((resolve) => {
    const probe = createServer().listen(0, '127.0.0.1', () => {
      const { port: free } = probe.address();
      probe.close(() => resolve(free));
    });
  });
  const child = spawn('npm', ['start', '--', '--port', String(port)], {
    cwd,
    env: { ...process.env, ...env },
    detached: true,
    stdio: 'ignore',
  });
  const server = { url: `http://127.0.0.1:${port}/`, stop: () => process.kill(-child.pid) };
  for (let tries = 0; tries < 300; tries++) {
    if (
      await fetch(server.url).then(
        ({ ok }) => ok,
        () => false,
      )
    )
      return server;
    await new Promise((resolve) => setTimeout(resolve, 200));
  }
  server.stop();
  throw new Error('The development server did not start.');
}

import { readdirSync, readFileSync } from 'node:fs';
import { extname, join } from 'node:path';
import { ROUTES } from '../../backend/backend';
import { DATA_ROUTE, type DataFile } from '../../backend/data-file';

export interface Resource {
  type: string;
  body: string | Uint8Array;
}

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.map': 'application/json; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.txt': 'text/plain; charset=utf-8',
};

/** A string is taken to be JSON already. */
export function jsonResource(value: unknown): Resource {
  return {
    type: 'application/json; charset=utf-8',
    body: typeof value === 'string' ? value : JSON.stringify(value),
  };
}

/** Everything that can be fetched, by path. No request's path ever reaches the file system. */
export function siteResources(metadata: object, files: DataFile[]): Map<string, Resource> {
  const site = join(__dirname, 'site');
  const resources = new Map<string, Resource>();
  for (const name of readdirSync(site)) {
    const type = TYPES[extname(name)];
    if (type)
      resources.set(name === 'index.html' ? '/' : `/${name}`, { type, body: readFileSync(join(site, name)) });
  }
  resources.set('/index.html', resources.get('/')!);
  resources.set(ROUTES.metadata, jsonResource(metadata));
  resources.set(DATA_ROUTE, jsonResource(files.map(({ kind, name, options }) => ({ kind, name, options }))));
  files.forEach(({ content }, index) =>
    resources.set(`${DATA_ROUTE}/${index}`, { type: 'application/octet-stream', body: content }),
  );
  return resources;
}

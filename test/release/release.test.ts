import { readFileSync } from 'node:fs';
import { join, win32 } from 'node:path';
import { apiReport, isInside } from '../../scripts/api-report';
import { operatorReference } from '../../scripts/operator-reference';
import { builtInMetadata } from '../../src/engine';
import { sizes } from '../bench/sizes';

// After a change that only adds, run `npm run generate`. A line that changes or goes breaks released programs.
test('the public API is as reported', () => {
  expect(apiReport()).toBe(readFileSync('test/release/api-report.txt', 'utf8'));
});

test("the report finds our declarations among Windows's paths", () => {
  const files = ['c:/repo/dist/types/a.d.ts', 'C:/repo/distant/a.d.ts', 'D:/repo/dist/a.d.ts'];
  expect(files.map((file) => isInside('C:\\repo\\dist', file, win32))).toEqual([true, false, false]);
});

test.each([
  'index.cjs',
  'editor.mjs',
  'cli.cjs',
  'worker.js',
  'site/app.js',
  'site/editor.js',
  'site/worker.js',
])('%s has a source map that leads to our TypeScript', (file) => {
  const [, name] = /sourceMappingURL=(\S+)\s*$/.exec(readFileSync(`dist/${file}`, 'utf8'));
  const { sources, sourcesContent } = JSON.parse(readFileSync(join('dist', file, '..', name), 'utf8'));
  const index = sources.findIndex((source) => /\/src\/(pack|editor|cli|backend)\/.*\.ts$/.test(source));
  expect(sourcesContent[index]).toBe(readFileSync(/src\/.*/.exec(sources[index])[0], 'utf8'));
});

test('the operator reference is up to date', () => {
  expect(operatorReference(builtInMetadata())).toBe(readFileSync('docs/operators.md', 'utf8'));
});

test('the downloads keep within their budgets', () => {
  const { blockly, packRuntime, firstLoad } = sizes();
  expect(firstLoad).toBeLessThan(2 * Math.min(blockly, 173));
  expect(packRuntime).toBeLessThan(45);
});

test('the lock file names no registry', () => {
  expect(readFileSync('package-lock.json', 'utf8')).not.toMatch(/"resolved"/);
});

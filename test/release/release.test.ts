import { readFileSync } from 'node:fs';
import { apiReport } from '../../scripts/api-report';
import { operatorReference } from '../../scripts/operator-reference';
import { builtInMetadata } from '../../src/engine';
import { sizes } from '../bench/sizes';

// After a change that only adds, run `npm run generate`. A line that changes or goes breaks released programs.
test('the public API is as reported', () => {
  expect(apiReport()).toBe(readFileSync('test/release/api-report.txt', 'utf8'));
});

test('the operator reference is up to date', () => {
  expect(operatorReference(builtInMetadata())).toBe(readFileSync('docs/operators.md', 'utf8'));
});

test('the downloads keep within their budgets', () => {
  const { blockly, packRuntime, firstLoad } = sizes();
  expect(firstLoad).toBeLessThan(2 * Math.min(blockly, 173));
  // The aim is 25; docs/performance.md says what stands in the way. This keeps it from growing meanwhile.
  expect(packRuntime).toBeLessThan(37);
});

test('the lock file names no registry', () => {
  expect(readFileSync('package-lock.json', 'utf8')).not.toMatch(/"resolved"/);
});

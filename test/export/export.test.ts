import { readFileSync } from 'node:fs';
import { lintMetadata, parseCode, readMetadata, toCode } from '../../language';
import { exportStrategy } from '../../src/targets';
import { coverageTable } from '../../src/targets/export/coverage';

const errorOf = (...args) => {
  try {
    return exportStrategy(...args);
  } catch ({ code, path, message }) {
    return { code, path, message };
  }
};

test('a shared branch is named once, and numbers are inputs', () => {
  const { program } = exportStrategy({ buy: 'close > sma(50)', sell: 'close < sma(50)' }, 'pine');
  expect(program.match(/ta\.sma\(/g)).toHaveLength(1);
  expect(program).toMatch(/= input\.int\(50, /);
});

test('what a target cannot say is refused, by block', () => {
  expect(errorOf({ buy: 'close > 1 and hurst(close, 100, 20) > 0' }, 'pine')).toMatchObject({
    code: 'cannot-export',
    path: 'buy.B.A',
  });
  expect(errorOf({ buy: 'true', trailing_stop: 5 }, 'signal-dsl')).toMatchObject({
    code: 'cannot-export',
    path: 'trailing_stop',
  });
  expect(errorOf({ buy: 'true' }, 'cobol').code).toBe('unknown-target');
});

test('each warning is in the header too', () => {
  const { program, warnings } = exportStrategy({ buy: 'rsi(2) < 10', stop_percent: 3 }, 'pine');
  expect(warnings.length).toBeGreaterThan(1);
  for (const warning of warnings) expect(program).toContain(`// Note: ${warning}`);
});

test('a target of your own needs only data', () => {
  const target = {
    name: 'sheet',
    title: 'Sheet',
    extension: 'txt',
    advice: '',
    comment: ';',
    spelling: {},
    hasMissingConditions: true,
    assignment: 'let {{name}} be {{code}}',
    operators: {
      close: 'C',
      '-': '{{A}} - {{B}}',
      '>': '{{A}} > {{B}}',
      bars_ago: 'LAG({{Value}}, {{Bars}})',
    },
  };
  const { program } = exportStrategy({ buy: 'change(close, 3) > 0' }, target);
  expect(program).toMatch(/C - LAG\(C, change_bars\)/);
});

test('the table of coverage is current', () => {
  expect(readFileSync('docs/coverage.md', 'utf8')).toBe(coverageTable());
});

test("the Signal DSL's example platform is sound, and reads its own code back", () => {
  const metadata = readFileSync('examples/signal-dsl/operators.json5', 'utf8');
  const { language } = readMetadata(metadata);
  const code = '(rsi(close, 14) < 30) & (crossover(close, sma(close, 20)) | (atr(high, low, close, 14) > 2))';
  expect(lintMetadata(metadata)).toEqual([]);
  expect(toCode(parseCode(code, language), language)).toBe(code);
});

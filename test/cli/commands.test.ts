import { Workspace } from 'blockly';
import { gzipSync } from 'node:zlib';
import { strToU8, zipSync } from 'fflate';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { JSDOM } from 'jsdom';
import { caseExpressions, caseMetadata, casePath, node, readCase, value } from '../support/cases';
import { CLI, cli, scratchFolder } from '../support/cli';
import { SAMPLE_PATH } from '../support/markets';

const CASES = ['--metadata', casePath('operators.json5')];
const AAPL = ['--data', `AAPL=${SAMPLE_PATH}`];
const folder = scratchFolder();
afterAll(folder.remove);

function expectRefusal(result, status, message) {
  expect(result.stderr).toMatch(message);
  expect(result.stderr).not.toMatch(/^\s+at /m);
  expect([result.status, result.stdout]).toEqual([status, '']);
}

describe('usage', () => {
  test.each(['compile', 'lint', 'convert', 'check', 'eval', 'backtest', 'serve', 'diff'])(
    '%s has help with an example',
    (command) => {
      expect(cli([command, '--help'])).toMatchObject({
        status: 0,
        stdout: expect.stringMatching(/Usage:[^]*Example:/),
      });
    },
  );

  test.each([
    [[], /Usage/],
    [['nosuch'], /unknown command/],
    [['compile'], /--out/],
    [['convert', 'a', '--to', 'pdf'], /Allowed choices/],
    [['lint', '--fix'], /go together/],
    [['eval', '1'], /--data SYMBOL=FILE/],
    [['eval', '1', '--data', 'aapl.csv'], /AAPL=aapl.csv/],
    [['backtest', 'a', '--sample', '--cash', 'lots'], /above 0/],
    [['serve', '--port', '70000'], /0 to 65535/],
  ])('%j is bad usage', (args, message) => expectRefusal(cli(args), 2, message));

  test.each([
    [['lint', 'nosuch.json'], '', /nosuch.json: there is no such file/],
    [['convert', 'test', '--to', 'code'], '', /it is a folder/],
    [['compile', '-', '--out', join(folder.path, 'never')], '{"a": ', /standard input: Line 1, column 7/],
    [
      ['convert', '-', '--to', 'code'],
      '{"token": ">", "args": {"A": {"value": 1}}}',
      /B of "Greater than" is not filled in/,
    ],
    [['eval', '"x" close', ...AAPL], '', /Loaded: AAPL/],
    [['backtest', '-', ...AAPL], '{"buy": "true", "size": "-5"}', /size/],
    [
      ['eval', '1', '--data', `X=${casePath('prices/ambiguous-dates.csv')}`],
      '',
      /ambiguous-dates.csv: Row 2.*--date-order/,
    ],
  ])('%j is bad input', (args, input, message) => expectRefusal(cli(args, input), 1, message));

  test('a name from a file cannot steer the terminal', () => {
    expect(cli(['lint', '-'], JSON.stringify({ a: { syntax: '{{\u001b[2J}} a' } })).stdout).toContain(
      '{{\\x1b[2J}}',
    );
  });
});

describe('compile', () => {
  const filesIn = (name) =>
    Object.fromEntries(
      readdirSync(join(folder.path, name)).map((file) => [
        file,
        readFileSync(join(folder.path, name, file), 'utf8'),
      ]),
    );

  test('the same input gives the same bytes', () => {
    for (const name of ['one', 'two'])
      expect(cli(['compile', CASES[1], '--out', join(folder.path, name)]).status).toBe(0);
    expect(Object.keys(filesIn('one'))).toEqual([
      'pack.d.mts',
      'pack.json',
      'pack.mjs',
      'pack.umd.d.ts',
      'pack.umd.js',
    ]);
    expect(filesIn('two')).toEqual(filesIn('one'));
  });

  test.each([
    ['postfix', '{{A}} {{B}} -', '10 3 2 - -'],
    ['infix', '{{A}} - {{B}}', '10 - (3 - 2)'],
  ])('the pack of a %s platform reads and writes its code', (name, syntax, code) => {
    const number = { input: { type: 'number' } };
    const metadata = { '-': { params: { A: number, B: number }, syntax } };
    cli(['compile', '-', '--out', join(folder.path, name)], JSON.stringify(metadata));
    const module = { exports: {} };
    new Function('module', 'exports', 'require', filesIn(name)['pack.umd.js'])(
      module,
      module.exports,
      require,
    );
    const kit = module.exports.install();
    const workspace = new Workspace();
    kit.load(workspace, { buy: code });
    expect(kit.toCode(workspace).buy).toBe(code);
  });

  test('a broken operator is left out, and text cannot end a script element', () => {
    const metadata = {
      good: { title: '</script><!-- $& \u2028 __RUNTIME__', syntax: 'good' },
      bad: { syntax: '{{X}} bad' },
    };
    expect(
      cli(['compile', '-', '--out', join(folder.path, 'partial')], JSON.stringify(metadata)).status,
    ).toBe(1);
    const files = filesIn('partial');
    expect(JSON.parse(files['pack.json']).operators.map(({ title }) => title)).toEqual([metadata.good.title]);
    expect(files['pack.umd.js']).not.toMatch(/<\/script|\u2028/i);
    const { window } = new JSDOM(`<script>${files['pack.umd.js']}</script>`, { runScripts: 'dangerously' });
    expect(JSON.parse(JSON.stringify(window.StrategyBlocksPack.pack))).toEqual(
      JSON.parse(files['pack.json']),
    );
  });
});

describe('lint', () => {
  test('the built-in library is clean', () => {
    expect(cli(['lint', '--json', '--strict'])).toMatchObject({
      status: 0,
      stdout: '{\n  "diagnostics": []\n}\n',
    });
  });

  test('slips fail only with --strict, and --fix writes metadata without them', () => {
    const fixed = join(folder.path, 'fixed.json');
    const result = cli(['lint', CASES[1], '--json', '--fix', '--out', fixed]);
    expect(result.status).toBe(0);
    expect(Object.keys(result.json().diagnostics[0])).toEqual([
      'severity',
      'code',
      'operator',
      'path',
      'message',
    ]);
    expect(cli(['lint', CASES[1], '--strict']).status).toBe(1);
    expect(cli(['lint', fixed, '--strict', '--json']).json()).toEqual({ diagnostics: [] });
    expect(cli(['diff', CASES[1], fixed]).status).toBe(0);
  });
});

describe('convert and check', () => {
  test.each(['tree', 'json', 'xml', 'saved'])('every case comes back from %s', (format) => {
    const there = cli(
      ['convert', '-', '--to', format, ...CASES],
      JSON.stringify({ expressions: caseExpressions.map(({ tree }) => tree) }),
    );
    expect(cli(['convert', '-', '--to', 'code', ...CASES], there.stdout).json()).toEqual({
      expressions: caseExpressions.map(({ code }) => code),
    });
  });

  test('one expression gives one line, and an unknown operator is kept with a warning', () => {
    expect(cli(['convert', '-', '--to', 'code'], '"aapl"\r\n now price   350 >').stdout).toBe(
      '"aapl" now price 350 >\n',
    );
    const tree = node('gone', { A: value(0) });
    const result = cli(
      ['convert', '-', '--to', 'tree'],
      cli(['convert', '-', '--to', 'xml'], JSON.stringify(tree)).stdout,
    );
    expect([result.status, result.json()]).toEqual([0, tree]);
    expect(result.stderr).toMatch(/warning.*no operator "gone"/);
  });

  test('check refuses a tree whose code would pass the limit', () => {
    const tree = Array.from({ length: 40 }).reduce((X) => node('square', { X }), value(1));
    expectRefusal(cli(['check', '-', ...CASES], JSON.stringify(tree)), 1, /limit of 10 MB/);
  });

  test('check names the file, and goes on after one that cannot be read', () => {
    const files = [
      folder.write('a.txt', '1 nosuch'),
      folder.write('b.json', { buy: '-1 "aapl" av_rsi 3 <' }),
    ];
    const result = cli(['check', ...files, '--json']);
    expect(result.status).toBe(1);
    expect(result.json().diagnostics).toMatchObject([
      { file: files[0], severity: 'error' },
      { file: files[1], severity: 'warning', code: 'constraint', operator: 'av_rsi', path: 'buy.A.Period' },
    ]);
    expect([cli(['check', files[1]]).status, cli(['check', files[1], '--strict']).status]).toEqual([0, 1]);
  });
});

describe('eval and backtest', () => {
  test('eval gives the last value, or every bar', () => {
    const data = ['--data', `a=${casePath('prices/clean.csv')}`, `EUR=X=${casePath('prices/nasdaq.csv')}`];
    expect(cli(['eval', ...data, '-1 "A" close * "eur=x" close +']).stdout).toBe('0\n');
    expect(cli(['eval', '-1 abs', ...data]).stdout).toBe('1\n');
    expect(cli(['eval', 'this_symbol close 1 bars_ago', ...data, '--json']).json()).toEqual({
      value: 1027.5,
      times: [10, 11, 12, 13, 14].map((day) => `2025-03-${day}T00:00:00.000Z`),
      series: [null, 1208.75, 1220, 999.25, 1027.5],
    });
  });

  test('backtest matches a reference run', () => {
    const { strategy, cash, commission, finalEquity, trades } = readCase('backtests.json').cases[0];
    const result = cli(
      ['backtest', '-', ...AAPL, '--json', '--cash', String(cash), '--commission', String(commission)],
      JSON.stringify(strategy),
    ).json();
    expect(result.finalEquity).toBeCloseTo(finalEquity, 5);
    expect(result.trades.map(({ entryBar, exitBar }) => [entryBar, exitBar])).toEqual(
      trades.map((trade) => trade.slice(0, 2)),
    );
  });

  test("a saved file's settings apply, and flags override them", () => {
    const saved = {
      ...cli(['convert', '-', '--to', 'saved'], '{"buy": "false"}').json(),
      settings: { cash: 777, from: '2017-01-03' },
    };
    const run = (...flags) => cli(['backtest', '-', ...AAPL, ...flags], JSON.stringify(saved));
    expect(run().stdout).toMatch(
      /AAPL, 2017-01-03 to[^]*Final equity +777\.00[^]*Win rate +not defined[^]*never true[^]*simulation/,
    );
    expect(run('--cash', '55', '--json').json()).toMatchObject({
      finalEquity: 55,
      from: '2017-01-03T00:00:00.000Z',
    });
  });
});

test('diff says which files a change hits, also through a synthetic operator', () => {
  const next = folder.write('next.json', { ...caseMetadata, less: undefined });
  const between = node(' between', { X: value(1), Low: value(0), High: value(2) });
  const [direct, indirect, safe] = ['1 2 <', between, '1 2 >'].map((source, index) =>
    folder.write(`s${index}`, source),
  );
  const result = cli(['diff', CASES[1], next, direct, indirect, safe, '--json']);
  expect(result.status).toBe(1);
  expect(result.json().changes[0]).toMatchObject({
    effect: 'breaks',
    code: 'operator-removed',
    operator: 'less',
    files: [direct, indirect],
  });
  expect([
    cli(['diff', CASES[1], next, safe]).status,
    cli(['diff', CASES[1], next, safe, '--hits-only']).status,
  ]).toEqual([1, 0]);
});

test('a closed standard error loses no output', async () => {
  const tree = node('unheard_of', { Value: value('x'.repeat(1_000_000)) });
  const child = spawn(process.execPath, [CLI, 'convert', folder.write('large.json', tree), '--to', 'tree']);
  child.stderr.destroy();
  const [chunks, [status]] = await Promise.all([child.stdout.toArray(), once(child, 'exit')]);
  expect([status, JSON.parse(Buffer.concat(chunks).toString())]).toEqual([0, tree]);
});

test('each price file may have its own zone, day start and stamps, and be packed', () => {
  const folder = scratchFolder();
  const hours = 'date,close\n2025-03-10 16:00,1\n2025-03-10 17:00,2\n2025-03-10 18:00,3\n';
  const data = [
    '--data',
    `A=${folder.write('a.csv.gz', gzipSync(hours))}`,
    '--data',
    `B=${folder.write('b.csv', hours)}`,
  ];
  const timing = ['--data-zone', 'Europe/Paris', '--data-zone', 'b=Europe/London', '--day-start', 'A=17:00'];
  expect(cli(['eval', '"B" close', ...data, ...timing, '--json']).json().series).toEqual([null, 1, 2]);
  expect(cli(['eval', '"B" close', ...data, ...timing, '--stamps', 'B=end', '--json']).json().series).toEqual(
    [1, 2, 3],
  );
  expect(cli(['backtest', '-', ...data, ...timing], '{"buy": "true"}').stdout).toMatch(
    /^A, 2025-03-10 16:00 to 2025-03-10 18:00\nBar: hour · times in Europe\/Paris · days from 17:00/,
  );
  expect(cli(['eval', '1', ...data, '--stamps', 'C=end']).status).toBe(2);
  folder.remove();
});

test('a folder, a zip or one wide file gives a universe; a bad file stops the run unless asked', () => {
  const folder = scratchFolder();
  const file = (...closes) =>
    `date,close\n${closes.map((close, day) => `2025-03-1${day},${close}`).join('\n')}\n`;
  const ranked = (...data) =>
    cli(['scan', 'this_symbol close', '--data', ...data, '--json'])
      .json()
      .results.map(({ symbol, value }) => symbol + value);
  const paths = [folder.write('aa.csv', file(10, 11)), folder.write('bb_daily.csv', file(12, 13))];
  expect([ranked(folder.path), ranked(...paths)]).toEqual([
    ['BB13', 'AA11'],
    ['BB13', 'AA11'],
  ]);
  const others = scratchFolder();
  expect(
    ranked(others.write('all.zip', zipSync({ 'x/P.csv': strToU8(file(1)), 'x/Q.csv': strToU8(file(2)) }))),
  ).toEqual(['Q2', 'P1']);
  expect(ranked(others.write('wide.csv', 'Date,C,KO\n2025-03-10,2,1\n'))).toEqual(['C2', 'KO1']);

  folder.write('cc.csv', 'Too many requests');
  const run = (...flags) =>
    cli(['backtest', '-', '--data', folder.path, '--universe', 'all', '--json', ...flags], '{"buy": "true"}');
  expect(run()).toMatchObject({ status: 1, stderr: expect.stringMatching(/cc\.csv: No date[^]*--skip-bad/) });
  const { bySymbol, notes } = run('--skip-bad').json();
  expect([Object.keys(bySymbol), notes.join()]).toEqual([
    ['AA', 'BB'],
    expect.stringMatching(/Left out: .*cc\.csv/),
  ]);
  for (const each of [folder, others]) each.remove();
});

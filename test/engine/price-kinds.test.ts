import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { strToU8, zipSync } from 'fflate';
import { backtest, readAllPrices, readFeed, readPrices, unpack } from '../../src/engine';
import { casePath, errorOf, readCase } from '../support/cases';
import { seriesOf } from '../support/markets';

const isoTimes = ({ time }) => Array.from(time, (moment) => new Date(moment).toISOString());
const closesOf = (source, options?) => [...readPrices(source, options).bars.close];
const lines = (...rows) => rows.join('\n');

test.each(Object.entries(readCase('files.json')))('%s', async (name, wanted) => {
  const [{ content }] = await unpack(readFileSync(casePath(`files/${name}`)));
  if (wanted.kind === 'feed') {
    const { items } = readFeed(content).feed;
    return expect([items.map(({ title }) => title), items.map(({ time }) => time)]).toEqual([
      wanted.titles,
      wanted.times,
    ]);
  }
  const { bars, report } = readPrices(content, { symbol: 'X' });
  if (wanted.warn) expect(report.notes.join(' ')).toMatch(new RegExp(wanted.warn, 'i'));
  if (!wanted.close) return;
  expect([isoTimes(bars), [...bars.open], [...bars.close]]).toEqual([
    wanted.times,
    wanted.open,
    wanted.close,
  ]);
  expect([...bars.volume]).toEqual(wanted.volume ?? wanted.times.map(() => NaN));
});

describe('several instruments', () => {
  const FILES = {
    'tickers that are also column names': lines(
      'Date,LOW,C,AAPL,V,T,OPEN,MSFT,GE,KO',
      '2025-03-10,9,7,1,9,9,9,9,9,9',
      '2025-03-11,9,8,2,9,9,9,9,9,9',
    ),
    'a ticker in each header': lines(
      'Date,C.Open,C.Close,AAPL.Open,AAPL.Close,AAPL.Adjusted',
      '2025-03-10,9,7,9,1,5',
      '2025-03-11,9,8,9,2,5',
    ),
    'the field first': lines(
      'Date,Close_C,Close_AAPL,Volume_C,Volume_AAPL',
      '2025-03-10,7,1,9,9',
      '2025-03-11,8,2,9,9',
    ),
    'tickers above the fields': lines(
      'Ticker,C,C,AAPL,AAPL',
      'Price,Open,Close,Open,Close',
      'Date,,,,',
      '2025-03-10,9,7,9,1',
      '2025-03-11,9,8,9,2',
    ),
    'an unlabelled row of tickers': lines(
      ',Adj Close,Adj Close,Close,Close',
      ',C,AAPL,C,AAPL',
      'Date,,,,',
      '2025-03-10,9,9,7,1',
      '2025-03-11,9,9,8,2',
    ),
    'a column of any name': lines(
      'Date,Close,Wertpapier',
      '2025-03-10,7,C',
      '2025-03-10,1,AAPL',
      '2025-03-11,8,C',
      '2025-03-11,2,AAPL',
    ),
    'no header': lines(
      'C,20250310,7,7,7,7,1',
      'C,20250311,8,8,8,8,1',
      'AAPL,20250310,1,1,1,1,1',
      'AAPL,20250311,2,2,2,2,1',
    ),
    'JSON by symbol': JSON.stringify({
      bars: {
        C: [
          { t: '2025-03-10', c: 7 },
          { t: '2025-03-11', c: 8 },
        ],
        AAPL: [
          { t: '2025-03-10', c: 1 },
          { t: '2025-03-11', c: 2 },
        ],
      },
    }),
  };

  test.each(Object.entries(FILES))('%s', (_, file) => {
    expect([closesOf(file, { symbol: 'aapl' }), closesOf(file, { symbol: 'C' })]).toEqual([
      [1, 2],
      [7, 8],
    ]);
    const { prices, errors } = readAllPrices(file);
    expect([[...prices.AAPL.bars.close], [...prices.C.bars.close], errors]).toEqual([[1, 2], [7, 8], {}]);
    expect(errorOf(() => readPrices(file, { symbol: 'ZZ', duplicates: 'first' })).code).toBe(
      'several-symbols',
    );
  });

  test('two that nothing tells apart are not to be merged', () => {
    const file = lines('Date,Close', '2025-03-10,7', '2025-03-11,8', '2025-03-10,100', '2025-03-11,101');
    expect(errorOf(() => readPrices(file)).message).toMatch(
      /^Row 2 and row 4.*several instruments(?!.*--duplicates)/,
    );
  });

  test('one bad instrument is named, and the others are read', () => {
    const { prices, errors } = readAllPrices(
      lines('Date,Symbol,Close', '2025-03-10,A,1', '2025-03-10,A,2', '2025-03-10,B,3'),
    );
    expect([Object.keys(prices), errors.A.message]).toEqual([
      ['B'],
      expect.stringMatching(/Row 2 and row 3/),
    ]);
  });
});

test.each([
  ['GBK', 'c8d5c6da2ccad5c5cc2cbfaac5cc'],
  ['Big5', 'a4e9b4c12ca6acbd4c2cb67dbd4c'],
  ['Shift JIS', '93fa95742c8f49926c2c8e6e926c'],
  ['EUC-KR', 'b3afc2a52cc1beb0a12cbdc3b0a1'],
  ['Windows-1251', 'c4e0f2e02cd6e5ede02ccef2eaf0'],
  ['Indonesian', Buffer.from('Tanggal,Terakhir,Pembukaan').toString('hex')],
])('a date, a close and an open are found in %s', (_, header) => {
  const { bars } = readPrices(Buffer.concat([Buffer.from(header, 'hex'), Buffer.from('\n2025-03-10,2,1\n')]));
  expect([bars.open[0], bars.close[0]]).toEqual([1, 2]);
});

test.each([
  '2024-08',
  '08/2024',
  '2024M08',
  'Aug 2024',
  'Aug-24',
  '2024年8月',
  '2024년 08월 01일',
  '1 августа 2024',
  '01 Agu 2024',
])('the date %s', (date) =>
  expect(isoTimes(readPrices(`Date,Close\n${date},1`).bars)).toEqual(['2024-08-01T00:00:00.000Z']),
);

test('days without a year are refused', () =>
  expect(() => readPrices('Date,Close\nMar 10,1\nMar 11,2')).toThrow(/Row 3.*no year/));

test.each([
  [lines('Date,Close', '2025-07-01 09:30 America/New_York,1'), 'America/New_York'],
  [lines('Time (ET),Close', '2025-07-01 09:30,1'), 'America/New_York'],
  [lines('Date,Close', '2025-07-01 22:30 JST,1'), 'UTC+09:00'],
  [lines('Date,Close', '2025-07-01 09:30-04:00,1', '2025-12-01 09:30-05:00,1'), 'America/New_York'],
  [
    JSON.stringify({ meta: { '6. Time Zone': 'US/Eastern' }, rows: { '2025-07-01 09:30': { close: 1 } } }),
    'US/Eastern',
  ],
])('the zone that file %# names is the market’s', (file, zone) => {
  const { bars, report } = readPrices(file);
  expect([isoTimes(bars)[0], report.timing.zone]).toEqual(['2025-07-01T13:30:00.000Z', zone]);
});

test('the repeated hour keeps its order in a file that is newest first, and asks for a zone without one', () => {
  const file = lines(
    'Date,Close',
    ...['02:00,6', '01:30,5', '01:00,4', '01:30,3', '01:00,2', '00:30,1'].map((row) => `2024-11-03 ${row}`),
  );
  expect(closesOf(file, { zone: 'America/New_York' })).toEqual([1, 2, 3, 4, 5, 6]);
  expect(errorOf(() => readPrices(file)).option).toBe('zone');
});

test.each([
  {
    chart: {
      result: [
        { timestamp: [1741564800, 1741651200], indicators: { quote: [{ close: [1, 2], open: [9, 9] }] } },
      ],
    },
  },
  { s: 'ok', t: [1741564800, 1741651200], c: [1, 2], v: [9, 9] },
  {
    columns: ['open', 'close'],
    index: ['2025-03-10', '2025-03-11'],
    data: [
      [9, 1],
      [9, 2],
    ],
  },
  {
    candles: [
      { time: '2025-03-10', mid: { o: '9', c: '1' } },
      { time: '2025-03-11', mid: { o: '9', c: '2' } },
    ],
  },
  {
    error: [],
    result: {
      XBT: [
        [1741564800, 1, 1, 1, 1, 1, 5, 2],
        [1741651200, 2, 2, 2, 2, 2, 5, 2],
      ],
      last: 1,
    },
  },
  {
    prices: [
      [1741564800000, 1],
      [1741651200000, 2],
    ],
    total_volumes: [
      [1741564800000, 9],
      [1741651200000, 9],
    ],
  },
  '{"date": "2025-03-10", "close": 1, "id": 18446744073709551615}\n{"date": "2025-03-11", "close": 2}\n',
])('JSON %# gives its closes', (data) =>
  expect(closesOf(typeof data === 'string' ? data : JSON.stringify(data))).toEqual([1, 2]),
);

test('other numeric columns follow their rows', () => {
  const file = lines(
    'Date,Close,Open Interest,Funding,Note',
    '2025-03-11,2,20,-0.5%,b',
    '2025-03-10,1,10,,a',
  );
  const { bars, report } = readPrices(file);
  const market = { prices: { X: bars } };
  expect(report.otherColumns).toEqual(['Open Interest', 'Funding']);
  expect([seriesOf('"X" "open_interest" column', market), seriesOf('"X" "Funding" column', market)]).toEqual([
    [10, 20],
    [null, -0.5],
  ]);
  expect(() => seriesOf('"X" "Note" column', market)).toThrow('it has: Open Interest, Funding');
});

test.each([
  ['Date,Close\n2025-03-10,1', /no volume/],
  ['2025-03-10,1,1,1,1,5', /column 6 was taken to be the volume/],
  ['Date,Close,Volume BTC,Volume USD\n2025-03-10,1,2,3', /"Volume BTC" was taken/],
])('a volume that is absent or guessed is said so: %j', (file, note) =>
  expect(readPrices(file).report.notes.join()).toMatch(note),
);

test('a split column adjusts prices once, and only where they still jump', () => {
  const file = (first) =>
    lines('Date,Close,Stock Splits', `2025-03-10,${first},0`, '2025-03-11,100,4', '2025-03-12,101,0');
  expect([400, 100].map((first) => closesOf(file(first), { adjust: true }))).toEqual([
    [100, 100, 101],
    [100, 100, 101],
  ]);
  expect([400, 100].map((first) => readPrices(file(first)).report.needsAdjusting)).toEqual([true, false]);
  const notesFrom = (from) =>
    backtest({ buy: 'true' }, { prices: { X: readPrices(file(400)).bars } }, { from }).notes.join();
  expect([/split of 4 for 1/.test(notesFrom('2025-03-10')), /split/.test(notesFrom('2025-03-11'))]).toEqual([
    true,
    false,
  ]);
});

test('a low of 0 fills no stop', () => {
  const X = readPrices(readFileSync(casePath('files/zero-low.csv'))).bars;
  const { trades, notes } = backtest({ buy: 'true', stop_loss: '50' }, { prices: { X } });
  expect([trades, notes.join()]).toEqual([[], expect.stringMatching(/Row 3.*bad tick/)]);
});

describe('packed files', () => {
  const csv = 'Date,Close\n2025-03-10,1\n';

  test('an archive gives its data files, also packed ones', async () => {
    const archive = zipSync({
      'a/A.csv': strToU8(csv),
      'B.csv.gz': gzipSync(csv),
      '__MACOSX/._A.csv': strToU8('x'),
      'README.txt': strToU8('x'),
    });
    const files = await unpack(archive);
    expect(files.map(({ name, content }) => [name, closesOf(content)])).toEqual([
      ['A.csv', [1]],
      ['B.csv.gz', [1]],
    ]);
  });

  test('one that declares over 1 GB, or is cut short, is refused', async () => {
    const archive = Buffer.from(zipSync({ 'A.csv': strToU8(csv) }, { level: 0 }));
    archive.writeUInt32LE(2 ** 31, archive.indexOf('PK\x01\x02') + 24);
    await expect(unpack(archive)).rejects.toThrow('past the limit of 1 GB');
    await expect(unpack(gzipSync(csv).subarray(0, 25))).rejects.toThrow('cut short');
    expect(() => readPrices(gzipSync(csv))).toThrow('unpack');
  });
});

describe('feeds', () => {
  const rss = (inside, date = 'Mon, 10 Mar 2025 09:30:00 GMT') =>
    `<rss><channel><item>${inside}<pubDate>${date}</pubDate></item></channel></rss>`;
  const atom = (inside) => `<feed><entry>${inside}<updated>2025-03-10T09:30:00Z</updated></entry></feed>`;

  test.each([
    [rss('<title><![CDATA[S&amp;P&nbsp;500]]></title>'), { title: 'S&P 500' }],
    [
      rss('<description>&lt;a href="x"&gt;Caf&amp;eacute;&lt;/a&gt; up &lt; 2 or &gt; 1</description>'),
      { summary: 'Café up < 2 or > 1' },
    ],
    [atom('<summary>CPI &lt;b 2% and jobs &gt; 200k</summary>'), { summary: 'CPI <b 2% and jobs > 200k' }],
    [atom('<title type="html">&lt;b&gt;A&lt;/b&gt; &amp;amp; B</title>'), { title: 'A & B' }],
    [atom('<link rel="replies" href="r"/><link rel="alternate" href="a"/>'), { link: 'a' }],
    [rss('', 'Mon, 10 Mar 2025 09:30:00 UT'), { time: '2025-03-10T09:30:00.000Z' }],
    [rss('', 'Mon, 10 Mar 2025 09:30:00 -0500 (EST)'), { time: '2025-03-10T14:30:00.000Z' }],
    ['[{"id": 1234567890123456789, "title": "a", "time": "2025-03-10T09:30Z"}]', { title: 'a' }],
  ])('item %#', (text, item) => expect(readFeed(text).feed.items).toMatchObject([item]));

  test.each(['March 2025', '2025-03'])('an item dated only %s cannot be placed', (date) =>
    expect(() => readFeed(rss('', date))).toThrow('no item has a time'),
  );
});

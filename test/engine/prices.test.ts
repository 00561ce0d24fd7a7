import { readdirSync, readFileSync } from 'node:fs';
import { readFeed, readPrices } from '../../src/engine';
import { casePath } from '../support/cases';

const BARS = [
  [10, 1201.5, 1210.25, 1195, 1208.75, 1250000],
  [11, 1209, 1222.5, 1204.25, 1220, 980000],
  [12, 1219.5, 1221, 998.75, 999.25, 2400000],
  [13, 1001, 1030.5, 1000.25, 1027.5, 1730000],
  [14, 1028, 1044.75, 1020, 1041.25, 1100000],
];
const unix = (day) => Date.UTC(2025, 2, day) / 1000;
const EXPECTED = BARS.map(([day, ...values]) => [unix(day) * 1000, ...values]);

function rowsOf(source, options?) {
  const { time, open, high, low, close, volume } = readPrices(source, options).bars;
  return Array.from(time, (_, bar) => [time, open, high, low, close, volume].map((column) => column[bar]));
}
const file = (header, row) => [header, ...BARS.map((bar) => row(...bar))].filter(Boolean).join('\n');
const dated = (date) =>
  file('Date,Open,High,Low,Close,Volume', (day, ...rest) => [date(day), ...rest].join(','));
const inLocale = (locale, separator, wrap = (text) => text) =>
  file(['Date', 'Open', 'High', 'Low', 'Close', 'Volume'].join(separator), (day, ...rest) =>
    [`2025-03-${day}`, ...rest.map((value) => wrap(value.toLocaleString(locale)))].join(separator),
  );
const indian = (value) => `"${value.toLocaleString('en-IN')}"`;

test.each(readdirSync(casePath('prices')).filter((name) => !name.startsWith('ambiguous')))(
  '%s gives the clean bars',
  (name) => {
    expect(rowsOf(readFileSync(casePath(`prices/${name}`)))).toEqual(EXPECTED);
  },
);

test.each(
  Object.entries({
    Stooq: file(
      '<TICKER>,<PER>,<DATE>,<TIME>,<OPEN>,<HIGH>,<LOW>,<CLOSE>,<VOL>,<OPENINT>',
      (d, ...r) => `ACME.US,D,202503${d},000000,${r},0`,
    ),
    'Stooq in Polish': file(
      'Data,Otwarcie,Najwyzszy,Najnizszy,Zamkniecie,Wolumen',
      (d, ...r) => `2025-03-${d},${r}`,
    ),
    TradingView: file(
      'time,open,high,low,close,Volume MA,Volume',
      (d, o, h, l, c, v) => `${unix(d)},${o},${h},${l},${c},NaN,${v}`,
    ),
    'Binance in microseconds': file('', (d, ...r) => `${unix(d)}000000,${r},${unix(d + 1)}000000,1,2,3,4,0`),
    'Binance with a header': file(
      'open_time,open,high,low,close,volume,close_time,quote_volume',
      (d, ...r) => `${unix(d)}000,${r},${unix(d + 1)}000,9`,
    ),
    'MetaTrader 5': Buffer.from(
      `\ufeff${file('<DATE>\t<TIME>\t<OPEN>\t<HIGH>\t<LOW>\t<CLOSE>\t<TICKVOL>\t<VOL>\t<SPREAD>', (d, ...r) => [`2025.03.${d}`, '00:00:00', ...r, 0, 2].join('\t'))}`,
      'utf16le',
    ),
    'MetaTrader 5 with real volume': file(
      '<DATE>\t<OPEN>\t<HIGH>\t<LOW>\t<CLOSE>\t<TICKVOL>\t<VOL>',
      (d, o, h, l, c, v) => [`2025.03.${d}`, o, h, l, c, 7, v].join('\t'),
    ),
    'Alpha Vantage': file(
      'timestamp,open,high,low,close,adjusted_close,volume',
      (d, o, h, l, c, v) => `2025-03-${d},${o},${h},${l},${c},1,${v}`,
    ),
    'Alpha Vantage as JSON': JSON.stringify({
      'Meta Data': { '1. Information': 'Daily' },
      'Time Series (Daily)': Object.fromEntries(
        BARS.map(([d, o, h, l, c, v]) => [
          `2025-03-${d}`,
          { '1. open': `${o}`, '2. high': h, '3. low': l, '4. close': c, '5. volume': v },
        ]),
      ),
    }),
    NSE: file(
      '"Date ","series ","OPEN ","HIGH ","LOW ","PREV. CLOSE ","ltp ","close ","vwap ","52W H ","VOLUME "',
      (d, o, h, l, c, v) =>
        [
          `"${d}-Mar-2025","EQ",${[o, h, l, 1, 2, c, 3, 4, v].map(indian)}`,
          `"${d}-Mar-2025","BL",9,9,9,9,9,9,9,9,9`,
        ].join('\n'),
    ),
    CryptoDataDownload: file(
      'https://www.CryptoDataDownload.com\nunix,date,symbol,open,high,low,close,Volume BTC,Volume USDT',
      (d, ...r) => `${unix(d)}000,2025-03-${d} 00:00:00,BTC/USDT,${r},5`,
    ),
    'Investing.com in German': file(
      '"Datum","Zuletzt","Eröffn.","Hoch","Tief","Vol.","+/- %"',
      (d, o, h, l, c, v) =>
        [
          `${d}.03.2025`,
          ...[c, o, h, l].map((n) => n.toLocaleString('de')),
          `${(v / 1e6).toLocaleString('de')}M`,
          '0,5%',
        ]
          .map((cell) => `"${cell}"`)
          .join(),
    ),
    'yfinance with two tickers': file(
      'Price,Close,Close,High,High,Low,Low,Open,Open,Volume,Volume\nTicker,B,ACME,B,ACME,B,ACME,B,ACME,B,ACME\nDate,,,,,,,,,,',
      (d, o, h, l, c, v) => `2025-03-${d},1,${c},1,${h},1,${l},1,${o},1,${v}`,
    ),
    'an index column': file(',Date,Open,High,Low,Close,Volume', (d, ...r) => `${d - 10},2025-03-${d},${r}`),
    'a separator line, and old Mac line ends': `sep=;\n${inLocale('de', ';')}`.replaceAll('\n', '\r'),
    'each line as one cell': dated((d) => `2025-03-${d}`).replace(/^.*$/gm, '"$&"'),
    'spaces between columns': dated((d) => `2025-03-${d}`).replaceAll(',', '   '),
    'French grouping': inLocale('fr', ';', (text) => `${text} €`),
    'Swiss grouping': inLocale('de-CH', '|', (text) => `CHF ${text}`),
    'midnight in India': dated((d) => `2025-03-${d} 00:00:00+05:30`),
    'two-digit years': dated((d) => `3/${d}/25 0:00`),
    'a short month name': dated((d) => `${d}-Mar-25`),
    'a weekday and a long month name': dated((d) => `"Monday, March ${d}th, 2025"`),
    'twelve-hour time': dated((d) => `3/${d}/2025 12:00:00 AM`),
    "a spreadsheet's day numbers": dated((d) => 45716 + d),
  }),
)('%s gives the clean bars', (_, source) => expect(rowsOf(source, { symbol: 'acme' })).toEqual(EXPECTED));

test('times of day are moved to UTC', () => {
  const timesOf = (text, options?) => rowsOf(text, options).map(([time]) => new Date(time).toISOString());
  expect(timesOf('Datetime,Close\n2025-03-10 09:30:00-04:00,1')).toEqual(['2025-03-10T13:30:00.000Z']);
  expect(timesOf('Date,Time,Close\n20250310,93000,1', { zone: 'America/New_York' })).toEqual([
    '2025-03-10T13:30:00.000Z',
  ]);
  expect(timesOf('Date,Close\n2020-03-13 08-PM,1')).toEqual(['2020-03-13T20:00:00.000Z']);
});

test('a close-only file has no volume', () => {
  expect(rowsOf('observation_date,SP500\n2025-03-10,5614.56\n2025-03-11,.')).toEqual([
    [unix(10) * 1000, 5614.56, 5614.56, 5614.56, 5614.56, NaN],
  ]);
});

test('skipped rows are counted and named; empty ones are not', () => {
  const { report } = readPrices(
    'Date,Close\n2025-03-10,1\n\n,\n2025-03-11,null\n2025-03-10,1\nTotal,2\n2025-03-12,1O',
  );
  expect(report.skipped).toBe(4);
  expect(report.notes.slice(0, 4)).toEqual([
    'Row 5 was skipped: a price is missing.',
    'Row 7 was skipped: "Total" is no date.',
    'Row 8 was skipped: "1O" is no number.',
    'Row 6 was skipped: another row has the same time.',
  ]);
});

test.each([
  [
    readFileSync(casePath('prices/ambiguous-dates.csv')),
    /Row 2: "03\/02\/2025".*--date-order/,
    { dateOrder: 'dmy' },
    [Date.UTC(2025, 1, 3), 1208.75],
  ],
  ['Date,Close\n25/03/10,1\n25/03/11,2', /--date-order/, { dateOrder: 'ymd' }, [unix(10) * 1000, 1]],
  ['Date;Close\n2025-03-10;1.234', /Row 2: "1.234".*--decimal/, { decimal: ',' }, [unix(10) * 1000, 1234]],
  ['Date,Close\n2025-03-10,"1,234"', /--decimal/, { decimal: '.' }, [unix(10) * 1000, 1234]],
  [
    'Date,Close\n2025-03-10,1\n2025-03-10,2',
    /Row 2 and row 3.*--duplicates/,
    { duplicates: 'last' },
    [unix(10) * 1000, 2],
  ],
  [
    'Date,Adj Close\n2025-03-10,3',
    /not the close.*--columns/,
    { columns: 'date,close' },
    [unix(10) * 1000, 3],
  ],
  [
    'Date,Ticker,Close\n2025-03-10,A,1\n2025-03-11,B,2',
    /several symbols.*A, B/,
    { symbol: 'b' },
    [unix(11) * 1000, 2],
  ],
])('doubt %# is refused, and its option settles it', (source, message, options, first) => {
  expect(() => readPrices(source)).toThrow(message);
  const [[time, , , , close]] = rowsOf(source, options);
  expect([time, close]).toEqual(first);
});

test.each([
  ['Date,Close\n13/03/2025,1\n03/14/2025,2', /Row 3.*does not fit/],
  ['Date;Close\n2025-03-10;1,5\n2025-03-11;1.5', /Row 3.*decimal mark/],
  ['Date,Close\n2025-03-10,1,208.75', /Row 2 has 3 cells/],
  ['time,close\n1.74156E+12,1', /digits are lost/],
  ['', /empty/],
  ['<html>Too many requests</html>', /No date and close/],
  ['Date,Close\n', /no rows/],
  [`Date,Close\n${'20250310,1\n'.repeat(5_000_300)}`, /5,000,000 rows/],
])('bad file %# is refused', (source, message) => expect(() => readPrices(source)).toThrow(message));

test.each([
  '<?xml version="1.0"?><rss><channel><title>T</title><item><title><![CDATA[A <b> & B]]></title><pubDate>Mon, 10 Mar 2025 09:30:00 -0400</pubDate></item><item><title>undated</title></item></channel></rss>',
  '<feed xmlns="http://www.w3.org/2005/Atom"><entry><title>A &lt;b&gt; &amp; B</title><updated>2025-04-01T00:00:00Z</updated><published>2025-03-10T13:30:00Z</published></entry><entry/></feed>',
  '{"items": [{"title": "A <b> & B", "date_published": "2025-03-10T14:30:00+01:00"}, {"title": "x", "date": "03/02/25"},]}',
])('feed %# is read', (text) => {
  expect(readFeed(text)).toMatchObject({
    skipped: 1,
    feed: { items: [{ title: 'A <b> & B', time: '2025-03-10T13:30:00.000Z' }] },
  });
});

test('what is no feed is refused', () => {
  expect(() => readFeed('<html></html>')).toThrow('starts with <html>');
  expect(() => readFeed('<rss><channel>')).toThrow('line 1');
});

import { gzipSync } from 'node:zlib';
import { strToU8, zipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { expectRefusal, lines, near, read, returnsOf, workbook } from './fixtures.js';

const DATES = ['2021-03-11', '2021-03-12', '2021-03-15', '2021-03-16'];
const PRICES = { ACME: [800, 1000, 1250.5, 1000.4], ZED: [2.5, 2, 2.2, 2.75] };
const RETURNS = { ACME: [0.25, 0.2505, -0.2], ZED: [-0.2, 0.1, 0.25] };

const rows = (write) => DATES.map((date, t) => write(date, PRICES.ACME[t], PRICES.ZED[t], t));
const PLAIN = rows((date, a, z) => `${date},${a},${z}`);
const CLEAN = lines('Date,ACME,ZED', PLAIN);
const withDates = (spell) =>
  lines(
    'Date\tACME\tZED',
    rows((date, a, z) => `${spell(...date.split('-'))}\t${a}\t${z}`),
  );
const perTicker = (nameOf, header, write, order = (all) => all) =>
  Object.fromEntries(
    Object.entries(PRICES).map(([asset, prices]) => [
      nameOf(asset),
      lines(header, order(DATES.map((date, t) => write(date, prices[t], asset)))),
    ]),
  );
const longRows = (write) =>
  Object.entries(PRICES).flatMap(([asset, prices]) => DATES.map((date, t) => write(date, asset, prices[t])));
const csv = (asset) => `${asset}.csv`;
const reversed = (all) => all.toReversed();
const packed = (date) => date.replaceAll('-', '');
const inLocale = (locale) => (price) => price.toLocaleString(locale, { minimumFractionDigits: 2 });
const [american, german, french, swiss] = ['en-US', 'de-DE', 'fr-FR', 'de-CH'].map(inLocale);

const FILES = {
  'a clean file': CLEAN,
  Yahoo: perTicker(
    csv,
    ['Date,Open,High,Low,Close,Adj Close,Volume', '2021-03-10,null,null,null,null,null,null'],
    (date, price) => `${date},1,2,1,7,${price},100`,
  ),
  'Yahoo, copied from the page': perTicker(
    csv,
    'Date\tOpen\tHigh\tLow\tClose*\tAdj Close**\tVolume',
    (date, price) => `${date}\t1\t2\t1\t7\t${american(price)}\t1,000,000`,
  ),
  'yfinance by field': lines(
    'Price,Close,Close,Volume,Volume',
    'Ticker,ACME,ZED,ACME,ZED',
    'Date,,,,',
    rows((date, a, z) => `${date},${a},${z},5,6`),
  ),
  'yfinance by ticker, with offsets': lines(
    'Ticker,ACME,ACME,ZED,ZED',
    'Price,Close,Adj Close,Close,Adj Close',
    rows((date, a, z) => `${date} 00:00:00+09:00,1,${a},1,${z}`),
  ),
  'yfinance with the dates in the middle': lines(
    'Close,Price,Close',
    'ACME,Ticker,ZED',
    rows((date, a, z) => `${a},${date},${z}`),
  ),
  'older yfinance': lines(
    ',Adj Close,Adj Close,Close,Close',
    ',ACME,ZED,ACME,ZED',
    'Date,,,,',
    rows((date, a, z) => `${date},${a},${z},5,6`),
  ),
  'yfinance with a reset index': lines(
    'Date,Close,Close,Open,Open',
    ',ACME,ZED,ACME,ZED',
    rows((date, a, z) => `${date},${a},${z},5,6`),
  ),
  'yfinance, one file a ticker': Object.fromEntries(
    Object.entries(PRICES).map(([asset, prices], j) => [
      `${j}.csv`,
      lines(
        'Price,Close,Volume',
        `Ticker,${asset},${asset}`,
        'Date,,',
        DATES.map((date, t) => `${date},${prices[t]},9`),
      ),
    ]),
  ),
  'flattened pandas columns': lines(
    'Date,Close_ACME,Close_ZED,Volume_ACME,Volume_ZED',
    rows((date, a, z) => `${date},${a},${z},5,6`),
  ),
  Stooq: perTicker(
    (asset) => `${asset.toLowerCase()}.txt`,
    '<TICKER>,<PER>,<DATE>,<TIME>,<OPEN>,<CLOSE>,<VOL>',
    (date, price, asset) => `${asset},D,${packed(date)},000000,1,${price},20210311`,
  ),
  'Stooq in Polish': perTicker(
    csv,
    'Data,Otwarcie,Najwyzszy,Najnizszy,Zamknięcie,Wolumen',
    (date, price) => `${date},1,2,1,${price},5`,
  ),
  'Nasdaq.com': perTicker(
    csv,
    'Date, Close/Last, Volume, Open',
    (date, price) => `03/${date.slice(8)}/2021, $${price}, 5, $1`,
    reversed,
  ),
  'Investing.com': perTicker(
    (asset) => `${asset} Historical Data (1).csv`,
    '\ufeff"Date","Price","Open","Vol.","Change %"',
    (date, price) => `"Mar ${date.slice(8)}, 2021","${american(price)}","1.00","1.2M","0.1%"`,
    reversed,
  ),
  Bloomberg: lines('Start Date,3/11/2021', 'End Date,3/16/2021', '', ',ACME,ZED', 'Dates,PX_LAST,PX_LAST', PLAIN),
  'a long table': lines(
    'close,volume,Symbol,date',
    longRows((date, asset, price) => `${price},5,${asset},${date}`),
  ),
  'a long table with headers of its own': lines(
    'when,what,level',
    longRows((date, asset, price) => `${date},${asset},${price}`).sort(),
  ),
  'a long table with a second date': lines(
    'listed,ticker,date,adj_close',
    longRows((date, asset, price) => `1999-01-04,${asset},${date},${price}`),
  ),
  'a long table in mixed case': lines(
    'DATE,TICKER,PRICE',
    longRows((date, asset, price) => `${date}, ${date > DATES[1] ? asset.toLowerCase() : asset} ,${price}`),
  ),
  quantmod: lines(
    '"","ACME.Close","ACME.Adjusted","ZED.Close","ZED.Adjusted"',
    rows((date, a, z) => `"${date}",1,${a},NA,${z}`),
  ),
  "R's write.csv": lines(
    '"","Date","ACME","ZED"',
    rows((date, a, z, t) => `"${1998 + t}",${date},${a},${z}`),
  ),
  "R's write.table": lines(
    '"ACME" "ZED"',
    rows((date, a, z) => `"${date}" ${a} ${z}`),
  ),
  "R's write.table with row numbers": lines(
    'Date\tACME\tZED',
    rows((date, a, z, t) => `${t + 1}\t${date}\t${a}\t${z}`),
  ),
  'aligned columns': lines(
    'Prices of two stocks',
    '',
    '            ACME     ZED',
    rows((date, a, z) => `${packed(date)}   ${a}   ${z}  `),
  ),
  'German Excel': Buffer.from(
    lines(
      'sep=;',
      'Kurse für März;;',
      ';;',
      'Datum;ACME;ZED',
      rows((date, a, z) => `${date.slice(8)}.03.21;${german(a)} \x80;${german(z)} \x80`),
      ';;',
    ),
    'latin1',
  ),
  'French numbers': lines(
    'Date;ACME;ZED',
    rows((date, a, z) => `${date};${french(a)};${french(z)}`),
  ),
  'Swiss numbers': lines(
    'Date;ACME;ZED',
    rows((date, a, z) => `${date};CHF ${swiss(a)};${swiss(z)}`),
  ),
  'quoted decimal commas': lines(
    'Date,ACME,ZED',
    rows((date, a, z) => `${date},"${german(a)}","${german(z)}"`),
  ),
  exponents: lines(
    'Date,ACME,ZED',
    rows((date, a, z) => `${date},${a.toExponential(18)},+${z.toExponential().toUpperCase()}`),
  ),
  'UTF-16': Buffer.from(`\ufeff${CLEAN}`, 'utf16le'),
  'big-endian UTF-16 without a mark': Buffer.from(CLEAN, 'utf16le').swap16(),
  'old Mac line ends': CLEAN.replaceAll('\n', '\r'),
  'separators at the end of each row': lines(
    'Date,ACME,ZED',
    PLAIN.map((row) => `${row},`),
  ),
  'a margin, a title and a footer': lines(
    ',"Closes, ""adjusted""",,',
    ',2021-03-17,,',
    ',Date,ACME,ZED',
    PLAIN.map((row) => `,${row}\n`),
    ',Source: a broker (2021),,',
  ),
  Datastream: lines('Start,11/03/2021', 'Name,ACME,ZED', 'CURRENCY,U$,U$', PLAIN),
  'currencies beneath an unlabelled header': lines(',ACME,ZED', ',USD,EUR', PLAIN),
  'Alpha Vantage': perTicker(csv, 'date,1. open,4. close,5. adjusted close', (date, price) => `${date},1,2,${price}`),
  'a row counter': lines(
    'id,Date,ACME,ZED',
    PLAIN.map((row, t) => `${t + 1},${row}`),
  ),
  'year, month and day columns': lines(
    'Year,Month,Day,ACME,ZED',
    PLAIN.map((row) => row.replaceAll('-', ',')),
  ),
  'lines saved as single cells': CLEAN.replace(/.+/g, '"$&"'),
  'dates as 03.11.2021': withDates((y, m, d) => `${m}.${d}.${y}`),
  'a row of units': lines('Date,ACME,ZED', ',USD,USD', PLAIN),
  'remarks and helper columns': lines(
    'Date,Weekday,Year,ACME,ZED,Remarks',
    rows((date, a, z, t) => `${date},Thu,2021,${a},${z},${t ? '' : '"bought,\nlate"'}`),
  ),
  'a note among the rows': lines('Date,ACME,ZED', PLAIN.slice(0, 2), '# clocks changed', 'NA,NA,NA', PLAIN.slice(2)),
  'two files pasted together': lines('Date,ACME,ZED', PLAIN.slice(0, 3), 'Date,ACME,ZED', PLAIN.slice(2)),
  'a file for each period': {
    'a.csv': lines('Date,ACME,ZED', PLAIN.slice(0, 2)),
    'b.csv': lines('Date,ACME,ZED', PLAIN.slice(2)),
    'README.txt': 'Notes',
    '~$a.xlsx': '',
  },
  'row numbers after the dates': lines(
    'Date,No.,ACME,ZED',
    rows((date, a, z, t) => `${date},${t + 1},${a},${z}`),
  ),
  "Bloomberg's three header rows": lines(',ACME,ZED', ',Last Price,Last Price', 'Dates,PX_LAST,PX_LAST', PLAIN),
  'Portuguese months': withDates((y, m, d) => `${d} de mar. de ${y}`),
  "a copy of Yahoo's page": perTicker(
    csv,
    'Date,Open,Close Close price adjusted for splits.,Adj Close Adjusted close price adjusted for splits and dividend and/or capital gain distributions.,Volume',
    (date, price) => `${date},1,2,${price},100`,
  ),
  "a fund's history": perTicker(
    csv,
    'Date,NAV,Shares Outstanding,Total Net Assets',
    (date, price) => `${date},${price},5,9`,
  ),
  'shuffled rows': lines(
    'Date,ACME,ZED',
    [2, 0, 3, 1].map((t) => PLAIN[t]),
  ),
  'dates along the top': lines(`Ticker,${DATES}`, `ACME,${PRICES.ACME}`, `ZED,${PRICES.ZED}`),
  gzip: gzipSync(CLEAN),
  zip: zipSync({ 'prices.csv': strToU8(CLEAN) }),
  'a workbook': workbook({
    Notes: [['About']],
    Prices: [['Closes'], [], ['Date', 'ACME', 'ZED'], ...rows((date, a, z) => [new Date(date), a, z])],
  }),
  'a workbook with merged headers': workbook({
    Sheet1: [
      ['Price', 'Close', null, 'Volume', null],
      ['Ticker', 'ACME', 'ZED', 'ACME', 'ZED'],
      ['Date'],
      ...rows((date, a, z) => [new Date(date), a, z, 1, 2]),
    ],
  }),
  'dates as 11/03/2021': withDates((y, m, d) => `${d}/${m}/${y}`),
  'dates as 3/11/21 4:00 PM': withDates((y, m, d) => `3/${d}/21 4:00 PM`),
  'dates as 11-Mar-21': withDates((y, m, d) => `${d}-Mar-21`),
  'dates as 11MAR2021': withDates((y, m, d) => `${d}MAR${y}`),
  'dates as 11. März 2021': withDates((y, m, d) => `${d}. März ${y}`),
  'dates as 11 de marzo de 2021': withDates((y, m, d) => `${d} de marzo de ${y}`),
  'dates as Thursday, March 11th, 2021': withDates((y, m, d) => `Thursday, March ${d}th, ${y}`),
  'dates as 2021/3/11': withDates((y, m, d) => `${y}/3/${d}`),
  'dates as 2021年3月11日': withDates((y, m, d) => `${y}年3月${d}日`),
  'late timestamps': withDates((y, m, d) => `${y}-${m}-${d}T23:30:00-08:00`),
  "Excel's day numbers": withDates((y, m, d) => 44255 + Number(d)),
  'Unix seconds': withDates((y, m, d) => Date.UTC(y, m - 1, d, 14) / 1000),
};

/** The closes of the files that have adjusted ones beside them. */
const TRADED = {
  Yahoo: [7, 7],
  'Yahoo, copied from the page': [7, 7],
  'yfinance by ticker, with offsets': [1, 1],
  'older yfinance': [5, 6],
  quantmod: [1, 2.75],
  'Alpha Vantage': [2, 2],
  "a copy of Yahoo's page": [2, 2],
};

test.each(Object.entries(FILES))('reads %s', async (name, contents) => {
  const { market, lastPrices } = await read(contents);
  expect(market).toMatchObject({
    assets: ['ACME', 'ZED'],
    origin: DATES[0],
    dates: DATES.slice(1),
    frequency: 'daily',
  });
  for (const asset of market.assets) expect(returnsOf(market, asset)).toEqual(near(RETURNS[asset]));
  expect([...lastPrices]).toEqual(TRADED[name] ?? [1000.4, 2.75]);
});

test('says what it detected', async () => {
  const { detected } = await read(FILES['German Excel']);
  expect(detected.join(' ')).toMatch(/windows-1252.*semicolons.*wide.*dd\.MM\.yyyy.*decimal commas.*2 assets, daily/);
});

test.each([
  ['LOW', 'OPEN'],
  ['Value', 'Growth'],
  ['Small Value', 'Big Value'],
  ['NAV', 'KO'],
  ['7203', '6758'],
  ['__proto__', 'NA'],
  ['DAY', 'ID'],
  ['Price (KO)', 'Price (IBM)'],
])('takes %s and %s for assets', async (...assets) => {
  expect((await read(lines(`Date,${assets}`, PLAIN))).market.assets).toEqual(assets);
});

test('reads the field, the sheet and the code page that are asked for', async () => {
  expect([...(await read(FILES.Yahoo, { column: 'close' })).lastPrices]).toEqual([7, 7]);
  await expectRefusal(read(FILES.Yahoo, { column: 'Clse' }), 'UNKNOWN_COLUMN', '"Close"');
  const sheet = (name) => [['Date', name], ...rows((date, a) => [date, a])];
  const book = workbook({ First: sheet('A'), Second: sheet('B') });
  for (const choice of ['second', 2]) expect((await read(book, { sheet: choice })).market.assets).toEqual(['B']);
  await expectRefusal(read(book, { sheet: 'Secnd' }), 'UNKNOWN_SHEET', '"Second"');
  const cyrillic = Buffer.from(lines('Date,\xc3\xc0\xc7,ZED', PLAIN), 'latin1');
  expect((await read(cyrillic, { encoding: 'windows-1251' })).market.assets).toEqual(['ГАЗ', 'ZED']);
});

test("moves monthly bars from the 1st to the month's end, and keeps the live bar's own date", async () => {
  const bars = ['2020-12-01,1,10', '2021-01-01,1,11', '2021-02-01,1,22', '2021-03-01,1,30', '2021-03-12,1,33'];
  const { market } = await read(lines('Date,Open,Adj Close', bars));
  expect(market).toMatchObject({ dates: ['2021-01-31', '2021-02-28', '2021-03-12'], frequency: 'monthly' });
  expect([...market.returns]).toEqual(near([0.1, 1, 0.5]));
});

describe('returns', () => {
  const FRENCH = lines(
    'Made from the 202103 database.',
    'Missing data are marked -99.99 or -999, as usual.',
    '',
    '  Value Weighted -- Monthly',
    ',Food ,Index',
    '202011,  1.50,-99.99',
    '202012, -2.00,  -999',
    '202101,  0.25,  3.00',
    '',
    '  Annual',
    ',Food ,Index',
    '2018, 10.00, -5.00',
    '2019, 20.00,  5.00',
    '2020, -1.00,  2.00',
    '',
    'Copyright 2021',
  );
  const inPercent = { kind: 'returns', unit: 'percent' };

  test("reads the first of Kenneth French's tables, and says so", async () => {
    const { market, warnings } = await read(FRENCH, inPercent);
    expect(market).toMatchObject({ dates: ['2020-11-30', '2020-12-31', '2021-01-31'], periodsPerYear: 12 });
    expect([...market.returns]).toEqual(near([0.015, NaN, -0.02, NaN, 0.0025, 0.03]));
    expect(warnings).toEqual([{ code: 'SEVERAL_TABLES', message: expect.stringContaining('2 "Annual"') }]);
  });

  test.each([2, 'annual'])('picks the table %s', async (table) => {
    const { market } = await read(FRENCH, { ...inPercent, table });
    expect(market).toMatchObject({ dates: ['2018-12-31', '2019-12-31', '2020-12-31'], periodsPerYear: 1 });
    await expectRefusal(read(FRENCH, { ...inPercent, table: 3 }), 'UNKNOWN_TABLE', 'Annual');
  });

  test.each(['fraction', 'percent'])('divides a percentage once with unit: %s', async (unit) => {
    const text = lines('Date,A', '2021-03-11,1.5%', '2021-03-12,(2.0%)', '2021-03-15,−0.5 %');
    const book = workbook({
      Sheet1: [['Date', 'A'], ...[0.015, -0.02, -0.005].map((percent, t) => [DATES[t], { percent }])],
    });
    for (const contents of [text, book]) {
      expect([...(await read(contents, { kind: 'returns', unit })).market.returns]).toEqual(
        near([0.015, -0.02, -0.005]),
      );
    }
  });

  test('reads returns beside prices in a long table with numbered assets', async () => {
    const table = DATES.flatMap((date) => [`10001,${packed(date)},-5.5,0.01`, `10002,${packed(date)},7,-0.02`]);
    const { market } = await read(lines('PERMNO,date,PRC,RET', table), { kind: 'returns' });
    expect(returnsOf(market, '10002')).toEqual([-0.02, -0.02, -0.02, -0.02]);
  });
});

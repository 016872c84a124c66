import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { dataSchema, LIMITS, readText } from '../../src/data/index.js';
import { diskFiles } from '../../src/node/index.js';
import { days, expectRefusal, folderWith, lines, load, read, workbook } from './fixtures.js';

const [HEADER, ...ROWS] = ['Date,A,B', '2021-03-11,10.5,20.5', '2021-03-12,11.5,21.5', '2021-03-15,12.5,22.5'];
const withRow = (row) => lines(HEADER, ROWS[0], row, ROWS[2]);
const CLEAN = lines(HEADER, ROWS);
const RETURNS = { kind: 'returns' };

test.each([
  [
    'text in a price',
    withRow('2021-03-12,11.5,21x'),
    {},
    'NOT_A_NUMBER',
    ['data.csv, row 3, column 3', 'B on 2021-03-12', '21x'],
  ],
  ['hexadecimal', withRow('2021-03-12,0x1F,21'), {}, 'NOT_A_NUMBER', ['0x1F']],
  ['an overflow', withRow('2021-03-12,-1e999,21'), {}, 'NOT_A_NUMBER', ['1e999']],
  ["a spreadsheet's error", withRow('2021-03-12,#DIV/0!,21'), {}, 'NOT_A_NUMBER', ['#DIV/0!']],
  ['a stray decimal comma', withRow('2021-03-12,"11,5",21'), {}, 'NOT_A_NUMBER', ['11,5']],
  ['a price of zero', withRow('2021-03-12,0,21'), {}, 'IMPOSSIBLE_PRICE', ['A on 2021-03-12', '"0"']],
  [
    'returns as prices',
    lines('Date,A', '2021-03-11,0.01', '2021-03-12,-0.02'),
    {},
    'IMPOSSIBLE_PRICE',
    ['kind: returns'],
  ],
  [
    'percentages as prices',
    lines('Date,A', '2021-03-11,1%', '2021-03-12,2%'),
    {},
    'IMPOSSIBLE_PRICE',
    ['kind: returns'],
  ],
  [
    'prices as returns',
    lines(
      'Date,A',
      days('2021-03-11', 12).map((date) => `${date},50`),
    ),
    RETURNS,
    'NOT_RETURNS',
    ['kind: prices'],
  ],
  ['a return below -100%', withRow('2021-03-12,-1.5,0'), RETURNS, 'IMPOSSIBLE_RETURN', ['-1.5', 'unit: percent']],
  [
    'conflicting rows',
    withRow('2021-03-11,10.5,21'),
    {},
    'CONFLICTING_ROWS',
    ['row 3', 'row 2', 'B on 2021-03-11', '20.5'],
  ],
  ['a repeated name', lines('Date,KO,ko', ROWS), {}, 'REPEATED_ASSET', ['column 2', 'column 3']],
  ['an asset in two files', { 'a.csv': CLEAN, 'b.csv': CLEAN }, {}, 'REPEATED_ASSET', ['a.csv', 'b.csv']],
  ['an unquoted thousand', withRow('2021-03-12,1,011.5,21'), {}, 'RAGGED_ROW', ['row 3', 'quotes']],
  ['a lost cell', withRow('2021-03-12,21'), {}, 'RAGGED_ROW', ['row 3', '2 cells']],
  ['a day that does not exist', withRow('2021-02-30,11,21'), {}, 'BAD_DATE', ['row 3', '2021-02-30']],
  ['a date in another format', withRow('12/03/2021,11,21'), {}, 'BAD_DATE', ['row 3', 'yyyy-MM-dd']],
  ['a lost date', withRow(',11,21'), {}, 'BAD_DATE', ['row 3']],
  ['a row with other separators', withRow('2021-03-12;11;21'), {}, 'BAD_DATE', ['row 3']],
  ['a damaged first date', lines(HEADER, '2021-03-1O,1.5,2.5', ROWS), {}, 'BAD_DATE', ['row 2']],
  ['a damaged last date', lines(HEADER, ROWS, '2021-03-1x,1.5,2.5'), {}, 'BAD_DATE', ['row 5']],
  [
    'day or month first',
    lines('Date,A', '01/02/2021,1', '01/03/2021,2'),
    {},
    'AMBIGUOUS_DATES',
    ['dateFormat', 'MM/dd/yyyy'],
  ],
  ['day or year first', lines('Date,A', '21/03/11,1', '21/03/12,2', '21/03/15,2'), {}, 'AMBIGUOUS_DATES', ['yy/MM/dd']],
  ['the wrong dateFormat', CLEAN, { dateFormat: 'dd/MM/yyyy' }, 'BAD_DATE', ['dd/MM/yyyy']],
  ['a dateFormat that is none', CLEAN, { dateFormat: 'european' }, 'BAD_DATE_FORMAT', ['european']],
  [
    'decimals or thousands',
    lines('Date;A', '2021-03-11;998', '2021-03-12;1.002'),
    {},
    'AMBIGUOUS_NUMBERS',
    ['1.002', 'decimal'],
  ],
  [
    'a lost date in a long table',
    lines('date,symbol,close', '2021-03-11,A,1', ',A,2', '2021-03-15,A,3'),
    {},
    'BAD_DATE',
    ['row 3'],
  ],
  [
    'a lost first date',
    lines('date,symbol,close', ',A,1', '2021-03-12,A,2', '2021-03-15,A,3'),
    {},
    'BAD_DATE',
    ['row 2'],
  ],
  [
    'two closes for one asset',
    lines('Date,Close (A),Close (B),Volume', '2021-03-11,1,2,3', '2021-03-12,1,2,3'),
    {},
    'REPEATED_ASSET',
    ['Close (B)'],
  ],
  ['no header', lines(ROWS), {}, 'NO_HEADER', ['row 1']],
  ['a column with no name', lines('Date,A,', ROWS), {}, 'NO_HEADER', ['column 3']],
  ['no dates', lines('A,B', '1.5,2.5', '1.6,2.6'), {}, 'NO_DATES', ['A   | B']],
  ['an empty file', '\n', {}, 'EMPTY_FILE', ['data.csv']],
  ['a web page', '<!DOCTYPE html><html>', {}, 'CANNOT_READ', ['web page']],
  ['an old workbook', Buffer.from('d0cf11e0a1b11ae1', 'hex'), {}, 'CANNOT_READ', ['.xlsx']],
  ['half a gzip file', gzipSync(CLEAN).subarray(0, 30), {}, 'CANNOT_READ', ['gzip']],
  ['half a workbook', workbook({ Sheet1: [['Date']] }).subarray(0, 300), {}, 'CANNOT_READ', ['damaged']],
  ['a folder without data', { 'notes.md': '' }, {}, 'NO_FILES', ['.csv']],
  ['a misspelt file', CLEAN, { file: 'date.csv' }, 'FILE_NOT_FOUND', ['"data.csv"']],
  ['an unknown asset', lines('Date,AAPL,KO', ROWS), { assets: ['APPL'] }, 'UNKNOWN_NAME', ['"AAPL"']],
  ['an asset chosen twice', CLEAN, { assets: ['A', 'a'] }, 'REPEATED_ASSET', ['data.assets']],
  ['dates outside the data', CLEAN, { from: '2022-01-01' }, 'NO_VALUES', ['2021-03-15']],
  ['a single price', CLEAN, { frequency: 'monthly' }, 'TOO_FEW_ROWS', ['monthly']],
  [
    'a frequency finer than the data',
    lines('Date,A', '2021-01,1', '2021-02,2'),
    { frequency: 'weekly' },
    'FREQUENCY_TOO_FINE',
    ['monthly'],
  ],
])('refuses %s', (_, contents, options, code, words) => expectRefusal(read(contents, options), code, ...words));

test.each(['dd/MM/yyyy', 'DD/MM/YYYY', '%d/%m/%Y', 'd/M/yyyy HH:mm'])(
  'dateFormat %s settles the order',
  async (dateFormat) => {
    const { market } = await read(lines('Date,A', '01/02/2021,1', '01/03/2021,2'), { dateFormat });
    expect(market.dates).toEqual(['2021-03-01']);
  },
);

describe('day and month swapped by a spreadsheet wherever they can be', () => {
  const dates = days('2021-03-01', 60);
  const fileOf = (spell, order = dates) =>
    lines(
      'Date,A',
      order.map((date) => `${spell(...date.split('-'))},${10 + dates.indexOf(date) / 8}`),
    );

  test.each([
    ['with slashes', (y, m, d) => (d > 12 ? `${m}/${d}/${y}` : `${d}/${m}/${y}`)],
    ['saved again as ISO', (y, m, d) => (d > 12 ? `${y}-${m}-${d}` : `${y}-${d}-${m}`)],
  ])('are refused, %s', async (_, spell) => {
    await expectRefusal(read(fileOf(spell)), 'SWAPPED_DATES', 'row 2', '2021-01-03', '2021-03-01');
    await expectRefusal(read(fileOf(spell, dates.toReversed())), 'SWAPPED_DATES');
  });

  test('are not confused with rows that are merely out of order', async () => {
    const { market } = await read(fileOf((y, m, d) => `${m}/${d}/${y}`, [...dates.slice(30), ...dates.slice(0, 30)]));
    expect(market.dates).toEqual(dates.slice(1));
  });
});

test('two-digit years that cross from 1949 to 1950 are refused', () =>
  expectRefusal(
    read(lines('Date,A', 'Nov-49,1.5', 'Dec-49,1.6', 'Jan-50,1.7')),
    'AMBIGUOUS_DATES',
    'row 3',
    'four-digit',
  ));

test.each(['2020', '2202'])('one row with the year mistyped as %s is named', async (year) => {
  const rows = days('2021-03-01', 20).map((date, t) => `${t === 9 ? year + date.slice(4) : date},${10 + t / 8}`);
  const { warnings } = await read(lines('Date,A', rows));
  expect(warnings[0]).toMatchObject({
    code: 'STRAY_DATE',
    message: expect.stringContaining(`row 11 is dated ${year}`),
  });
});

test('a high, a low and a close under unknown headers get a warning, and assets that cross get none', async () => {
  const codes = async (third) => {
    const rows = days('2021-03-01', 20).map((date, t) => `${date},${52.5 + t},${50.5 + t},${third(t)}`);
    return (await read(lines('Datum,Högsta,Lägsta,Stängning', rows))).warnings.map(({ code }) => code);
  };
  expect(await codes((t) => 51 + t)).toEqual(['NOT_AN_ASSET']);
  expect(await codes((t) => 51 + 1.2 * t)).toEqual([]);
});

test('the whole column, a neighbour or `decimal` settles what 1.002 means', async () => {
  const last = async (rows, options) => (await read(lines('Date;A;B', rows), options)).lastPrices[0];
  expect(await last(['2021-03-11;998,5;1', '2021-03-12;1.002;1'])).toBe(1002);
  expect(await last(['2021-03-11;998;1,5', '2021-03-12;1.002;1'])).toBe(1002);
  expect(await last(['2021-03-11;998;1', '2021-03-12;1.002;1'], { decimal: 'comma' })).toBe(1002);
  expect(await last(['2021-03-11;0.998;1', '2021-03-12;1.002;1'])).toBe(1.002);
});

test('a bad cell outside the chosen assets or dates does no harm', async () => {
  const file = lines(HEADER, '2021-03-10,-1,oops', ROWS);
  expect((await read(file, { from: '2021-03-11' })).market.dates).toHaveLength(2);
  expect((await read(withRow('2021-03-12,11.5,oops'), { assets: ['a'] })).market.assets).toEqual(['A']);
});

test.each([
  [{}, 'one of file'],
  [{ file: 'a.csv', symbols: ['KO'] }, 'only one'],
  [{ file: 'a.csv', unit: 'percent' }, 'kind: returns'],
  [{ symbols: ['KO'], kind: 'returns' }, 'prices'],
  [{ file: 'a.csv', from: '2021-01-01', to: '2020-01-01' }, 'after'],
  [{ file: 'a.csv', from: '2021-02-30' }, 'yyyy-MM-dd'],
])('the schema refuses %j', (data, words) => {
  expect(dataSchema.safeParse(data).error.issues[0].message).toContain(words);
});

describe('arrays', () => {
  const dates = ['2021-03-11', '2021-03-12'];

  test('may be rows, or lists by name', async () => {
    const byRow = await load({
      dates,
      assets: ['A', 'B'],
      prices: [
        [1, null],
        [2, 5],
      ],
    });
    const byName = await load({ dates, prices: { A: Float64Array.of(1, 2), B: [NaN, 5] } });
    for (const { market } of [byRow, byName]) expect([...market.returns]).toEqual([1, NaN]);
  });

  test.each([
    [{ prices: { A: [1, 2] } }, 'BAD_ARRAYS', 'data.dates'],
    [{ dates, prices: [[1], [2]] }, 'BAD_ARRAYS', 'data.assets'],
    [{ dates, prices: 'prices.csv' }, 'BAD_ARRAYS', 'data.file'],
    [{ dates, assets: ['A'], prices: [[1], [2, 3]] }, 'BAD_ARRAYS', 'data.prices[1]'],
    [{ dates, returns: { A: [0.1] } }, 'BAD_ARRAYS', 'data.returns.A'],
    [{ dates, prices: { A: [1, '2'] } }, 'NOT_A_NUMBER', 'A on 2021-03-12'],
    [{ dates, prices: {} }, 'NO_VALUES', 'no assets'],
  ])('are refused as %j', (data, code, words) => expectRefusal(load(data), code, words));
});

describe('limits', () => {
  test('a file that is too large is refused by its size alone', async () => {
    const folder = folderWith({ 'huge.csv': '' });
    truncateSync(join(folder, 'huge.csv'), 20 * LIMITS.bytes);
    await expectRefusal(load({ file: 'huge.csv' }, folder), 'TOO_LARGE', '256 MB');
  });

  test('decompression stops at the limit', async () => {
    const megabyte = gzipSync(Buffer.alloc(2 ** 20, 'a'));
    const members = Array(LIMITS.bytes / 2 ** 20 + 1).fill(megabyte);
    await expectRefusal(read(Buffer.concat(members)), 'TOO_LARGE', 'once decompressed', '256 MB');
  });

  test('too many assets, and a sheet with a far-off cell, are refused', async () => {
    const names = Array.from({ length: LIMITS.assets + 1 }, (_, j) => `S${j}`);
    const row = (date) => `${date},${names.map(() => 1)}`;
    await expectRefusal(read(lines(`Date,${names}`, row('2021-03-11'), row('2021-03-12'))), 'TOO_LARGE', '10,000');
    await expectRefusal(read(workbook({ Sheet1: [[{ at: 'XFD1048576' }]] })), 'TOO_LARGE', 'cells');
  });
});

test('a path may have Windows separators', () => {
  const folder = folderWith({ 'sub/a.csv': 'text' });
  const files = diskFiles(folder);
  expect(readText(files, files.locate('.\\sub\\a.csv'), 100)).toBe('text');
});

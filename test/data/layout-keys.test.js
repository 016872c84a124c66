// The keys that say where things are, and the refusals that name them.
import { describe, expect, test } from 'vitest';
import { memoryFiles } from '../../src/data/index.js';
import { planStudy, usualStudy } from '../../src/study/index.js';
import { days, expectRefusal, lines, near, read } from './fixtures.js';

const DATES = ['2021-03-11', '2021-03-12', '2021-03-15'];
const PRICES = { 1.5: [10, 11, 22], 2.5: [5, 4, 5] };
const wide = (write) => DATES.map((date, t) => write(date, PRICES[1.5][t], PRICES[2.5][t], t));
const long = (write) =>
  Object.entries(PRICES).flatMap(([asset, prices]) => DATES.map((date, t) => write(date, asset, prices[t])));

test.each([
  [
    'a header of numbers',
    lines(
      '2020-01-01,7,7',
      ',1.5,2.5',
      'unit,USD,USD',
      wide((...row) => row.slice(0, 3).join()),
    ),
    { header: 2 },
  ],
  ['no header', lines(wide((...row) => row.slice(0, 3).join())), { header: 'none' }],
  [
    'dates by name',
    lines(
      'Date,A,B,Valuta',
      wide((date, a, b, t) => `2020-0${t + 1}-01,${a},${b},${date}`),
    ),
    { dateColumn: 'valuta' },
  ],
  [
    'dates by number',
    lines(
      'A,B,when',
      wide((date, a, b) => `${a},${b},${Date.parse(date) / 864e5 + 25_569}`),
    ),
    { dateColumn: 3 },
  ],
  [
    'assets and values by name',
    lines(
      'd,term,x,y',
      long((date, asset, price) => `${date},${asset},1,${price}`),
    ),
    { assetColumn: 'term', column: 'y' },
  ],
  [
    'assets and values by number',
    lines(long((date, asset, price) => `${asset},1,${date},${price}`)),
    { assetColumn: 1, column: 4 },
  ],
  [
    'a field in two header rows',
    lines(
      ',A,A,B,B',
      'Date,x,y,x,y',
      wide((date, a, b) => `${date},1,${a},1,${b}`),
    ),
    { column: 'y' },
  ],
  [
    'a field in joined headers',
    lines(
      'Date,A_x,A_y,B_x,B_y',
      wide((date, a, b) => `${date},1,${a},1,${b}`),
    ),
    { column: 'y' },
  ],
  ['dates along the top with no labels', lines(DATES.join(), Object.values(PRICES).map(String)), { transposed: true }],
  [
    'one of several labels',
    lines(`Code,Name,${DATES}`, `x,A,${PRICES[1.5]}`, `x,B,${PRICES[2.5]}`),
    { assetColumn: 'Name', header: 1 },
  ],
  [
    'a row for each field',
    lines(
      `Ticker,Field,${DATES}`,
      `A,Close,${PRICES[1.5]}`,
      'A,Volume,1,2,3',
      `B,Close,${PRICES[2.5]}`,
      'B,Volume,1,2,3',
    ),
    {},
  ],
  [
    'contracts named by their dates',
    lines(
      'Date,2021-06,2021-09,2021-12',
      wide((date, a, b) => `${date},${a},${b},`),
    ),
    { assets: ['2021-06', '2021-09'] },
  ],
])('reads %s', async (_, text, options) => {
  const { market } = await read(text, options);
  expect(market).toMatchObject({ origin: DATES[0], dates: DATES.slice(1) });
  expect([...market.returns]).toEqual(near([0.1, -0.2, 1, 0.25]));
});

describe('a refusal shows the first rows and names the keys', () => {
  const PLAIN = lines(
    'Date,A,B',
    wide((...row) => row.slice(0, 3).join()),
  );
  test.each([
    [lines(wide((...row) => row.slice(0, 3).join())), {}, 'NO_HEADER', '1 (dates)'],
    [
      lines(
        'd,term,x',
        long((...row) => row.join()),
      ),
      {},
      'CONFLICTING_ROWS',
      'row 1 (header) | d',
    ],
    [PLAIN, { dateColumn: 'Dat' }, 'UNKNOWN_COLUMN', 'Did you mean'],
    [PLAIN, { assetColumn: 9 }, 'UNKNOWN_COLUMN', 'for assetColumn'],
    [PLAIN, { dateColumn: 'A' }, 'NO_DATES', '2 (dates)'],
    [PLAIN, { header: 50 }, 'NO_HEADER', 'no row 50'],
    [PLAIN, { transposed: true }, 'NO_DATES', 'along the top'],
    [lines(`Name,${DATES}`, 'A,1,2,3', 'B,1,2'), {}, 'RAGGED_ROW', 'row 3'],
    [lines('2021-13-10,9', '2021-03-11,10', '2021-03-12,11'), {}, 'BAD_DATE', 'row 1'],
  ])('%#', (text, options, code, words) =>
    expectRefusal(
      read(text, options),
      code,
      words,
      'as they were understood',
      'header, dateColumn, assetColumn, column and transposed',
    ),
  );
});

test('a bad cell of a turned table is placed in the file', () =>
  expectRefusal(
    read(lines('Title', `Sector,Ticker,${DATES}`, 'x,A,1,2,3', 'x,B,1,-2,3')),
    'IMPOSSIBLE_PRICE',
    'row 4, column 4',
  ));

test('too much text above the data names the limit, and header gets past it', async () => {
  const text = lines(
    Array(10_001).fill('a note'),
    'Date,A,B',
    wide((...row) => row.slice(0, 3).join()),
  );
  await expectRefusal(read(text), 'TOO_LARGE', '10,000', 'header');
  expect((await read(text, { header: 10_002 })).market.assets).toEqual(['A', 'B']);
});

test('first days of the month over some years are read in the one way that is regular', async () => {
  const rows = Array.from({ length: 40 }, (_, t) => `${1 + (t % 12)}/1/${85 + Math.floor(t / 12)},${10.5 + t}`);
  expect((await read(lines('Date,A', rows))).market).toMatchObject({ frequency: 'monthly', origin: '1985-01-01' });
});

test('the columns that are not read vote on the decimal mark', async () => {
  const text = lines('Data,Último,Vol.', '11.03.2021,"119.380","8,73M"', '12.03.2021,"120.100","9,1M"');
  expect([...(await read(text)).lastPrices]).toEqual([120_100]);
});

test('a bare data file is read once', async () => {
  const rows = days('2015-01-05', 1100).map(
    (date, t) => `${date},${t + 1},${10 + Math.sin(t)},${10 + Math.cos(t / 3)}`,
  );
  const files = memoryFiles({ 'a.csv': lines('Date,rivi,A,B', rows) });
  let reads = 0;
  const counting = { ...files, read: (...args) => (reads++, files.read(...args)) };
  const plan = await planStudy((await usualStudy(counting, 'a.csv', [])).document, 'test');
  expect(reads).toBe(1);
  expect(plan.notices.filter((notice) => /rivi|weekly return/.test(notice))).toHaveLength(2);
});

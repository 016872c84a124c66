import { expect, test } from 'vitest';
import { memoryFiles, readHoldings } from '../../src/data/index.js';
import { expectRefusal, lines, near, workbook } from './fixtures.js';

const read = (contents) =>
  readHoldings(memoryFiles({ 'held.csv': Buffer.from(contents) }), 'held.csv', ['AAPL', 'KO', 'XOM']);

const BROKER = lines(
  '"Positions for account 1234 as of 03/12/2021"',
  '',
  'Description,Symbol,Qty (Quantity),Price,Market Value',
  'Apple,AAPL,"1,000",$120.00,"$120,000.00"',
  'Coca-Cola,KO,-20,$50.00,"($1,000.00)"',
  ',Cash & Cash Investments,--,--,$500.25',
  ',Account Total,--,--,"$119,500.25"',
  'Prices are delayed.',
);

test.each([
  ['shares, in lots', lines('asset,shares', 'ko,10', 'AAPL,5', 'KO,2.5', 'cash,100'), 'shares', [5, 12.5, 0], 100],
  [
    'values in UTF-16',
    Buffer.from(lines('\ufeffTicker;Wert', 'XOM;1.250,50 €', 'KO;10'), 'utf16le'),
    'value',
    [0, 10, 1250.5],
    0,
  ],
  ['weights', lines('asset,weight', 'KO,0.25', 'XOM,0.5'), 'weight', [0, 0.25, 0.5], 0.25],
  ['weights in percent', lines('asset,weight', 'KO,40', 'XOM,50', 'Cash,10'), 'weight', [0, 0.4, 0.5], 0.1],
  [
    'a workbook',
    workbook({
      Sheet1: [
        ['Symbol', 'Weight'],
        ['KO', { percent: 1 }],
      ],
    }),
    'weight',
    [0, 1, 0],
    0,
  ],
  ["a broker's export", BROKER, 'shares', [1000, -20, 0], 500.25],
])('reads %s', async (_, contents, unit, amounts, cash) => {
  const holdings = await read(contents);
  expect(holdings.unit).toBe(unit);
  expect([...holdings.amounts, holdings.cash]).toEqual(near([...amounts, cash]));
});

test('keeps the values that come with shares', async () => {
  expect([...(await read(BROKER)).values]).toEqual([120_000, -1000, 0]);
});

test('sets apart what is none of the assets, which has no say in the unit', async () => {
  const holdings = await read(lines('asset,shares,value', 'TOTAL SE,5,300', 'KO,1,50', 'A bond,--,1000'));
  expect(holdings).toMatchObject({ unit: 'shares', cash: 0 });
  expect(holdings.outside).toEqual([
    { asset: 'TOTAL SE', shares: 5, value: 300 },
    { asset: 'A bond', value: 1000 },
  ]);
});

test('does not take the weight of such a holding for cash', async () => {
  expect((await read(lines('asset,weight', 'KO,0.5', 'Gold,0.375'))).cash).toBe(0.125);
});

test.each([
  [lines('asset,shares', 'KO,ten'), 'NOT_A_NUMBER', 'row 2 (KO)'],
  [lines('asset,shares', 'KO,1,000'), 'RAGGED_ROW', 'row 2'],
  [lines('asset,weight', 'KO,40'), 'BAD_HOLDINGS', 'add up to 40'],
  [lines('asset,shares'), 'BAD_HOLDINGS', 'no holdings'],
  [lines('KO,10'), 'BAD_HOLDINGS', 'asset,shares'],
])('refuses %j', (contents, code, words) => expectRefusal(read(contents), code, words));

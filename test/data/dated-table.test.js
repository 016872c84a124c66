import { expect, test } from 'vitest';
import { memoryFiles, readDatedTable } from '../../src/data/index.js';
import { expectRefusal, lines, read, workbook } from './fixtures.js';

const dates = ['2021-01-29', '2021-02-26'];
const files = memoryFiles({
  'wide.csv': lines('Date,A,B', '2021-01-29,0,3', '2021-02-26,-2,4'),
  'each/A.csv': lines('Date,Value', '2021-01-29,0', '2021-02-26,-2'),
  'each/B.csv': lines('Datum;Value', '29.01.2021;3,0', '26.02.2021;4,0'),
});

test.each([
  ['a file', { file: 'wide.csv' }],
  ['a folder', { file: 'each' }],
  ['lists', { dates, values: { A: [0, -2], B: [3, 4] } }],
  [
    'rows',
    {
      dates,
      assets: ['A', 'B'],
      values: [
        [0, 3],
        [-2, 4],
      ],
    },
  ],
])('values that are no prices come as they are from %s', async (_, options) => {
  const { columns } = await readDatedTable(options, files);
  expect(columns).toMatchObject([
    { name: 'A', dates, values: Float64Array.of(0, -2) },
    { name: 'B', dates, values: Float64Array.of(3, 4) },
  ]);
});

test('a refusal of arrays names their key', () =>
  expectRefusal(
    readDatedTable({ dates, values: { A: [1] } }, files, 'series.caps'),
    'BAD_ARRAYS',
    'series.caps.values.A',
  ));

test('a membership whose last day is an uncalculated formula gets a warning', async () => {
  const spells = [
    ['asset', 'from', 'to'],
    ['A', dates[0], { xml: '><f>TODAY()</f>' }],
  ];
  const { warnings } = await read(
    { 'prices.csv': lines('Date,A', '2021-01-29,1', '2021-02-26,1.1'), 'members.xlsx': workbook({ Sheet1: spells }) },
    { file: 'prices.csv', membership: 'members.xlsx' },
  );
  expect(warnings).toMatchObject([{ code: 'UNCALCULATED_FORMULAS' }]);
});

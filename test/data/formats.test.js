// Parquet, East Asian code pages, and workbooks with far-off cells.
import { parquetWriteBuffer } from 'hyparquet-writer';
import { describe, expect, test } from 'vitest';
import { expectRefusal, near, read, workbook } from './fixtures.js';

const DATES = ['2021-03-11', '2021-03-12', '2021-03-15'];

/** Node decodes these code pages and does not encode them, so each character's two bytes are searched for. */
function encode(text, label) {
  const pairs = Array.from({ length: 126 * 191 }, (_, i) => [0x81 + Math.floor(i / 191), 0x40 + (i % 191)]);
  const decoder = new TextDecoder(label);
  const bytesOf = new Map(pairs.map((pair) => [decoder.decode(Uint8Array.from(pair)), pair]).reverse());
  return Uint8Array.from(
    [...text].flatMap((character) => (character < '\x80' ? character.charCodeAt(0) : bytesOf.get(character))),
  );
}

describe.each([
  ['shift_jis', '日付,始値,高値,安値,終値', ['トヨタ自動車', '任天堂']],
  ['gbk', '日期,开盘,最高,最低,收盘', ['贵州茅台', '中国平安']],
  ['euc-kr', '날짜,시가,고가,저가,종가', ['삼성전자', '현대차']],
])('%s', (label, header, names) => {
  test('is known by the header', async () => {
    const { market, detected } = await read(encode(`${header}\n${DATES[0]},9,12,8,10\n${DATES[1]},9,12,8,11\n`, label));
    expect([...market.returns]).toEqual(near([0.1]));
    expect(detected[0]).toContain(label);
  });

  test('is known by names below the header', async () => {
    const rows = names.flatMap((name) => DATES.map((date, t) => `${date},${name},${10 + t}`));
    expect((await read(encode(`date,name,close\n${rows.join('\n')}`, label))).market.assets).toEqual(names);
  });
});

describe('Parquet', () => {
  const parquet = (columnData, options) => new Uint8Array(parquetWriteBuffer({ columnData, ...options }));

  test("has pandas's index first, its dates in their own zone, and nulls as holes", async () => {
    const pandas = { index_columns: ['__index_level_0__'], columns: [{ metadata: { timezone: 'Asia/Tokyo' } }] };
    const columns = [
      { name: 'A\t"x"', data: [null, 10, 11], type: 'DOUBLE' },
      { name: 'B', data: [5n, 4n, 5n], type: 'INT64' },
      { name: '__index_level_0__', data: DATES.map((date) => new Date(`${date}T00:00+09:00`)), type: 'TIMESTAMP' },
    ];
    const schema = [
      { name: 'root', num_children: 3 },
      { name: columns[0].name, type: 'DOUBLE', repetition_type: 'OPTIONAL' },
      { name: 'B', type: 'INT64', repetition_type: 'REQUIRED' },
      {
        name: columns[2].name,
        type: 'INT64',
        converted_type: 'TIMESTAMP_MILLIS',
        logical_type: { type: 'TIMESTAMP', isAdjustedToUTC: true, unit: 'MILLIS' },
        repetition_type: 'REQUIRED',
      },
    ];
    const file = parquet(
      columns.map(({ name, data }) => ({ name, data })),
      { schema, kvMetadata: [{ key: 'pandas', value: JSON.stringify(pandas) }] },
    );
    const { market } = await read({ 'a.parquet': file });
    expect(market).toMatchObject({ assets: ['A\t"x"', 'B'], dates: DATES.slice(1) });
    expect([...market.returns]).toEqual(near([NaN, -0.2, 0.1, 0.25]));
  });

  test('is refused from its footer if it has too many rows', async () => {
    const file = parquet([{ name: 'A', data: Array(10_000_001).fill(true), type: 'BOOLEAN', nullable: false }], {
      rowGroupSize: 5e6,
      statistics: false,
    });
    await expectRefusal(read(file), 'TOO_LARGE', 'rows', '10,000,000');
  });

  test('is refused if it is cut short', () =>
    expectRefusal(read(parquet([{ name: 'A', data: [1, 2], type: 'DOUBLE' }]).slice(0, 40)), 'CANNOT_READ', 'Parquet'));
});

test.each([
  ['a formatted cell with no value', '<c r="XFD1048576" s="1"/>'],
  ['a word', '<c r="A1048576" t="inlineStr"><is><t>end</t></is></c>'],
])('a workbook may have %s in its last row', async (_, cell) => {
  const rows = [['Date', 'A'], ...DATES.map((date, t) => [new Date(date), 10 + t])];
  const { market } = await read(workbook({ Sheet1: rows }, '', `<row r="1048576">${cell}</row>`));
  expect(market.dates).toEqual(DATES.slice(1));
});

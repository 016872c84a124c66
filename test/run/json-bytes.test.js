import { expect, test } from 'vitest';
import { Random } from '../../src/math/index.js';
import { JsonBytes } from '../../src/run/index.js';
import { join } from 'node:path';
import { folderWith, query } from '../helpers.js';

function listOf(method, numbers) {
  const json = new JsonBytes();
  const values = Float64Array.from(numbers);
  for (const place of values.keys()) {
    json.byte((place === 0 ? '[' : ',').charCodeAt(0));
    json[method](values, place);
  }
  return `${Buffer.from(json.take())}]`;
}

/** A number, and the three doubles on either side of it. */
function around(value) {
  const [bits] = new BigInt64Array(Float64Array.of(value).buffer);
  return [...new Float64Array(BigInt64Array.from({ length: 7 }, (_, k) => bits + BigInt(k - 3)).buffer)];
}

const random = new Random('numbers');
const drawn = (count, least, most) =>
  Array.from({ length: count }, () => random.normal() * 10 ** (least + (most - least) * random.uniform()));
const NUMBERS = [
  ...[0, Number.MIN_VALUE, Number.MAX_VALUE, Infinity, -Infinity],
  ...Array.from({ length: 60 }, (_, k) => [1, -2, 5].map((digit) => around(Number(`${digit}e${k - 35}`)))).flat(2),
  ...drawn(50_000, -28, 16),
  ...drawn(5000, -310, 300),
  ...drawn(5000, -3, 3).map((value, k) => Number(value.toFixed(k % 10)) + 0),
];
const misread = (read) => NUMBERS.filter((value, k) => read[k] !== value);

test.each(['number', 'shortNumber'])('JSON.parse reads every %s back bit for bit', (method) => {
  expect(misread(JSON.parse(listOf(method, NUMBERS)))).toEqual([]);
});

test('SQLite reads every number back bit for bit', async () => {
  const rows = await query(
    join(folderWith(), 'empty.db'),
    'SELECT value FROM jsonb_each(?)',
    listOf('number', NUMBERS),
  );
  expect(misread(rows.map(({ value }) => value))).toEqual([]);
});

test('whole numbers and short fractions are written short, and NaN as null', () => {
  expect(listOf('shortNumber', [0, -0, 1, -100, 0.2, -0.00125, NaN])).toBe('[0,0,1,-100,0.2,-0.00125,null]');
});

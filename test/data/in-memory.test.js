import { gzipSync } from 'node:zlib';
import { strToU8, zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { dataSchema, LIMITS, loadMarket, memoryFiles } from '../../src/data/index.js';
import { expectRefusal, lines, near, returnsOf, workbook } from './fixtures.js';

const ROWS = [
  ['Date', 'Nestlé €'],
  ['2021-03-10', 100],
  ['2021-03-11', 110],
  ['2021-03-12', 99],
];
const TEXT = lines(ROWS.map(String));

const read = (contents, options) =>
  loadMarket(dataSchema.parse({ file: 'prices', ...options }), memoryFiles({ prices: contents }));

test.each([
  ['bytes', strToU8(TEXT)],
  ['part of a buffer', strToU8(`junk${TEXT}`).subarray(4)],
  ['gzip', gzipSync(TEXT)],
  ['a zip archive', zipSync({ 'a.csv': strToU8(TEXT) })],
  ['a workbook', workbook({ Sheet1: ROWS })],
  ['a string with a byte-order mark', `\ufeff${TEXT}`],
  ['a string, though the study names a code page', TEXT, { encoding: 'windows-1252' }],
  ['a string, though the study names UTF-16', TEXT, { encoding: 'utf-16le' }],
])('a file in memory is read from %s', async (_, contents, options) => {
  const { market } = await read(contents, options);
  expect(returnsOf(market, 'Nestlé €')).toEqual(near([0.1, -0.1]));
});

test('gzip with a changed digit is refused by its checksum', async () => {
  const stored = gzipSync(TEXT, { level: 0 });
  stored[stored.indexOf(',110') + 1]++;
  await expectRefusal(read(stored), 'CANNOT_READ', 'damaged gzip');
});

test('decompression in memory stops at the limit', async () => {
  const members = Array(LIMITS.bytes / 2 ** 20 + 1).fill(gzipSync(Buffer.alloc(2 ** 20, 'a')));
  await expectRefusal(read(Buffer.concat(members)), 'TOO_LARGE', 'once decompressed', '256 MB');
});

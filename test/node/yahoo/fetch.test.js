import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, expect, test, vi } from 'vitest';
import { lines } from '../../data/fixtures.js';
import { cli, folderWith } from '../../helpers.js';
import { BARS, chart, symbolIn, unknownSymbol } from './yahoo-reply.js';

const PRICES = lines('Date,A', '2021-03-01,10', '2021-03-02,11');

const STUB = { '2021-03-12T14:30Z': 12.1 };

beforeEach(() => {
  vi.stubGlobal('fetch', async (url) =>
    symbolIn(url) === 'NOPE' ? unknownSymbol() : Response.json(chart(symbolIn(url) === 'STUB' ? STUB : BARS)),
  );
});

const tailwalk = (folder, args) => cli(folder, ...args.split(' '));

test('fetch keeps what came, names what failed, and fills the cache of a study', async () => {
  const folder = folderWith({ 'study.yaml': 'data: { symbols: [KO], from: 2021-03-11 }' });
  const { status, stderr } = await tailwalk(folder, 'fetch ko NOPE --from 2021-03-11 --out prices.csv');
  expect(status).toBe(2);
  expect(stderr).toContain('NOPE');
  expect(readFileSync(join(folder, 'prices.csv'), 'utf8')).toBe(lines('Date,KO', '2021-03-11,11', '2021-03-12,12.1'));
  expect(JSON.parse((await tailwalk(folder, 'fetch study.yaml --json')).stdout)).toMatchObject({
    symbols: [{ symbol: 'KO', cached: true }],
    failures: [],
  });
});

test.each([
  ['NOPE', 2],
  ['STUB', 1],
])('fetch leaves an existing file alone when the history of %s does not come', async (symbol, code) => {
  const folder = folderWith({ 'prices.csv': PRICES });
  const { status, stderr } = await tailwalk(folder, `fetch KO ${symbol} --out prices.csv`);
  expect(status).toBe(code);
  expect(stderr).toContain('prices.csv is left as it was');
  expect(readFileSync(join(folder, 'prices.csv'), 'utf8')).toBe(PRICES);
});

import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { folderWith, lines, workbook } from './fixtures.js';

const CLI = fileURLToPath(new URL('../../dist/src/cli/main.js', import.meta.url));
const FAKE_YAHOO = new URL('../node/yahoo/fake-yahoo.js', import.meta.url).href;

const tailwalk = (cwd, args, env = {}) =>
  spawnSync(process.execPath, ['--import', FAKE_YAHOO, CLI, ...args.split(' ')], {
    cwd,
    encoding: 'utf8',
    env: { ...process.env, ...env },
  });

const PRICES = lines('Date,A,B,Rate', '01/03/2021,10,200,0', '02/03/2021,,202,0', '03/03/2021,11,2.03,0');

test('inspect shows the layout, the coverage and the warnings of a study', () => {
  const study = lines('data: { file: prices.csv, dateFormat: dd/MM/yyyy }', 'riskFree: { column: Rate, kind: rate }');
  const { status, stdout } = tailwalk(
    folderWith({ 'in/prices.csv': PRICES, 'in/study.yaml': study }),
    'inspect in/study.yaml',
  );
  expect(status).toBe(0);
  expect(stdout).toMatch(/wide.*2 assets, daily.*A +2021-03-01 +2021-03-03 +2 +1 +1.*Warning: B .*2021-03-03.*unit/s);
});

test('inspect refuses an ambiguous file with status 2', () => {
  const { status, stdout, stderr } = tailwalk(folderWith({ 'prices.csv': PRICES }), 'inspect prices.csv --json');
  expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
  expect(stderr).toContain('dateFormat');
});

test('inspect --json is the same in any time zone and locale', () => {
  const rows = ['2021-03-12', '2021-03-15', '2021-03-16'].map((date, t) => [new Date(date), 1000.5 + t]);
  const folder = folderWith({ 'prices.xlsx': workbook({ Sheet1: [['Date', 'A'], ...rows] }) });
  const [east, west] = [
    { TZ: 'Pacific/Kiritimati', LC_ALL: 'tr_TR.UTF-8' },
    { TZ: 'America/Los_Angeles', LC_ALL: 'C' },
  ].map((env) => tailwalk(folder, 'inspect prices.xlsx --json', env).stdout);
  expect(east).toBe(west);
  expect(JSON.parse(east)).toMatchObject({
    assets: ['A'],
    from: '2021-03-12',
    to: '2021-03-16',
    periods: 2,
    periodsPerYear: 252,
  });
});

test('fetch keeps what came, names what failed, and fills the cache of a study', () => {
  const folder = folderWith({ 'study.yaml': 'data: { symbols: [KO], from: 2021-03-11 }' });
  const { status, stderr } = tailwalk(folder, 'fetch ko NOPE --from 2021-03-11 --out prices.csv');
  expect(status).toBe(2);
  expect(stderr).toContain('NOPE');
  expect(readFileSync(join(folder, 'prices.csv'), 'utf8')).toBe(lines('Date,KO', '2021-03-11,11', '2021-03-12,12.1'));
  expect(JSON.parse(tailwalk(folder, 'fetch study.yaml --json').stdout)).toMatchObject({
    symbols: [{ symbol: 'KO', cached: true }],
    failures: [],
  });
});

test.each([
  ['NOPE', 2],
  ['STUB', 1],
])('fetch leaves an existing file alone when the history of %s does not come', (symbol, code) => {
  const folder = folderWith({ 'prices.csv': PRICES });
  const { status, stderr } = tailwalk(folder, `fetch KO ${symbol} --out prices.csv`);
  expect(status).toBe(code);
  expect(stderr).toContain('prices.csv is left as it was');
  expect(readFileSync(join(folder, 'prices.csv'), 'utf8')).toBe(PRICES);
});

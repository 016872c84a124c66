import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import { cli } from '../helpers.js';
import { days, folderWith, lines, workbook } from './fixtures.js';

const CLI = fileURLToPath(new URL('../../dist/src/cli/main.js', import.meta.url));

const PRICES = lines('Date,A,B,Rate', '01/03/2021,10,200,0', '02/03/2021,,202,0', '03/03/2021,11,2.03,0');

test('inspect shows the layout, the coverage and the warnings of a study', async () => {
  const study = lines('data: { file: prices.csv, dateFormat: dd/MM/yyyy }', 'riskFree: { column: Rate, kind: rate }');
  const { status, stdout } = await cli(
    folderWith({ 'in/prices.csv': PRICES, 'in/study.yaml': study }),
    'inspect',
    'in/study.yaml',
  );
  expect(status).toBe(0);
  expect(stdout).toMatch(/wide.*2 assets, daily.*A +2021-03-01 +2021-03-03 +2 +1 +1.*Warning: B .*2021-03-03.*unit/s);
});

test('run, allocate and init take the flags that say how to read the data', async () => {
  const rows = ['007', '008'].flatMap((code, j) =>
    days('2021-03-01', 12).map((date, t) => `${Math.sin(t + j)};x;${code};${date}`),
  );
  const folder = folderWith({ 'odd.csv': lines('1;2;3;4', '1.5;b;c;d', rows) });
  const flags =
    '--header 2 --date-column d --asset-column 3 --column 1 --kind returns --unit percent --assets 008,007'.split(' ');
  for (const command of ['inspect', 'run', 'allocate']) {
    const { stdout } = await cli(folder, command, 'odd.csv', ...flags, '--json');
    expect(JSON.parse(stdout).assets).toEqual(['008', '007']);
  }
  await cli(folder, 'init', '--data', 'odd.csv', ...flags);
  expect(JSON.parse((await cli(folder, 'inspect', 'study.yaml', '--json')).stdout).assets).toEqual(['008', '007']);
});

test('inspect refuses an ambiguous file with status 2', async () => {
  const { status, stdout, stderr } = await cli(folderWith({ 'prices.csv': PRICES }), 'inspect', 'prices.csv', '--json');
  expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
  expect(stderr).toContain('dateFormat');
});

test('inspect --json is the same in any time zone and locale', () => {
  const rows = ['2021-03-12', '2021-03-15', '2021-03-16'].map((date, t) => [new Date(date), 1000.5 + t]);
  const folder = folderWith({ 'prices.xlsx': workbook({ Sheet1: [['Date', 'A'], ...rows] }) });
  const [east, west] = [
    { TZ: 'Pacific/Kiritimati', LC_ALL: 'tr_TR.UTF-8' },
    { TZ: 'America/Los_Angeles', LC_ALL: 'C' },
  ].map(
    (env) =>
      spawnSync(process.execPath, [CLI, 'inspect', 'prices.xlsx', '--json'], {
        cwd: folder,
        encoding: 'utf8',
        env: { ...process.env, ...env },
      }).stdout,
  );
  expect(east).toBe(west);
  expect(JSON.parse(east)).toMatchObject({
    assets: ['A'],
    from: '2021-03-12',
    to: '2021-03-16',
    periods: 2,
    periodsPerYear: 252,
  });
});

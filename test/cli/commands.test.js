import { readdirSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { compareRuns, runStudy } from '../../src/index.js';
import {
  byName,
  CLI,
  cli,
  cliJson,
  DOW30,
  folderWith,
  launch,
  numbersOf,
  randomData,
  startCli,
  writeFiles,
} from '../helpers.js';

const data = randomData(1, 60, 3);
const study = { data, window: 10, costs: { bps: 10 }, strategies: ['equal-weight', { use: 'cvar', name: '=1+1' }] };
const csvOf = ({ dates, assets, returns }) =>
  [['date', ...assets], ...returns.map((row, t) => [dates[t], ...row])].join('\n');

describe('run', () => {
  test('with nothing runs the bundled study: a ranking, a verdict, a database and a report', async () => {
    const folder = folderWith();
    const { status, stdout, stderr } = await startCli(folder, 'run').done;
    expect(status).toBe(0);
    expect(stdout).toMatch(/^1 +equal-weight .* Benchmark$[^]*^8 [^]*No strategy/m);
    expect(stderr).not.toContain('Warning');
    expect(readdirSync(folder, { recursive: true }).sort()).toEqual([
      'reports',
      'reports/dow-30-1991-to-2000-1.html',
      'tailwalk.db',
    ]);
  });

  test('with a data file chooses a window that fits, and takes keys from --set', async () => {
    const folder = folderWith({ 'returns.csv': csvOf(data) });
    expect(await cli(folder, 'run', 'returns.csv')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('--set data.kind=returns'),
    });
    const result = await cliJson(
      folder,
      'run',
      'returns.csv',
      '--set',
      'data.kind=returns',
      '--set',
      'initialWealth=7',
    );
    expect(result.dates).toEqual(data.dates.slice(29));
    expect(result.strategies.map(({ wealth }) => wealth[0])).toEqual(Array(6).fill(7));
  });

  test('gives the same numbers on any number of workers, in any time zone and locale', async () => {
    const real = {
      data: { file: DOW30, frequency: 'weekly', to: '1996-12-31' },
      window: 52,
      rebalance: { every: 'month' },
    };
    const folder = folderWith({
      'study.json': { ...real, strategies: ['wang', 'min-variance', 'mean-variance-cvar'] },
    });
    const env = { ...process.env, TZ: 'Pacific/Kiritimati', LC_ALL: 'de_DE.UTF-8' };
    const far = await launch(
      process.execPath,
      [CLI, 'run', 'study.json', '--json', '--workers', '3', '--db', 'far.db'],
      { cwd: folder, env },
    ).done;
    expect(numbersOf(JSON.parse(far.stdout))).toBe(
      numbersOf(await cliJson(folder, 'run', 'study.json', '--workers', '1')),
    );
  });
});

test('init writes a study and a plugin that run, and overwrites nothing', async () => {
  const folder = folderWith();
  await cli(folder, 'init', 'first');
  const { strategies, warnings } = await cliJson(folder, 'run', 'first/study.yaml', '--workers', '1');
  expect(strategies.at(-1)).toMatchObject({ name: 'momentum', status: 'ok' });
  expect(warnings).toEqual([]);
  expect(await cli(folder, 'init', 'first')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('exists already'),
  });

  writeFiles(folder, { 'my returns.csv': csvOf(data) });
  await cli(folder, 'init', 'second', '--data', 'my returns.csv', '--set', 'data.kind=returns');
  expect((await cliJson(folder, 'run', 'second/study.yaml', '--workers', '1')).assets).toEqual(data.assets);
});

test('init gives the sample plugin a lookback that suits a short window', async () => {
  const folder = folderWith();
  await cli(folder, 'init', '--set', 'window=12');
  expect(readFileSync(join(folder, 'study.yaml'), 'utf8')).toContain('params: { lookback: 12 }');
});

test('strategies lists each with its parameters', async () => {
  const folder = folderWith();
  expect((await cli(folder, 'strategies')).stdout).toMatch(/^cvar: .*\n {2}confidence = 0\.95: [^]*^tuned: /m);
  expect((await cliJson(folder, 'strategies', 'wang')).strategies).toMatchObject([
    { params: { properties: { beta: { default: 0.85 } } } },
  ]);
});

test('report and export need the database alone', async () => {
  const folder = folderWith({ 'study.json': study });
  const result = await cliJson(folder, 'run', 'study.json', '--out', 'first.html');
  rmSync(join(folder, 'study.json'));
  await cli(folder, 'report', '--out', 'second.html');
  expect(readFileSync(join(folder, 'second.html')).equals(readFileSync(join(folder, 'first.html')))).toBe(true);

  const exported = async (...args) => (await cli(folder, 'export', ...args)).stdout;
  expect(numbersOf(JSON.parse(await exported('--format', 'json')))).toBe(numbersOf(result));
  const [header, ...rows] = (await exported('1', '--table', 'wealth')).trim().split(/\r?\n/);
  expect(header).toBe("date,equal-weight,'=1+1");
  expect(rows.map((row) => Number(row.split(',')[2]))).toEqual(result.strategies[1].wealth);
  for (const table of ['metrics', 'comparisons', 'returns', 'weights', 'trades', 'rebalances']) {
    const { columns, rows: cells } = JSON.parse(await exported('--table', table, '--format', 'json'));
    expect(new Set(cells.map((row) => row.length)), table).toEqual(new Set([columns.length]));
  }
});

test('allocate prints weights, and orders for a file of holdings', async () => {
  const bought = {
    data: { file: DOW30, assets: ['KO', 'IBM'], from: '2000-11-01' },
    window: 20,
    strategies: ['equal-weight'],
  };
  const folder = folderWith({ 'study.json': bought, 'holdings.csv': 'Symbol;Shares\nko;100\nCash;0\n' });
  const today = await cliJson(folder, 'allocate', 'study.json');
  expect(today).toMatchObject({
    date: '2000-12-29',
    assets: ['KO', 'IBM'],
    strategies: [{ name: 'equal-weight', weights: [0.5, 0.5] }],
  });
  expect((await cli(folder, 'allocate', 'study.json', '--holdings', 'holdings.csv')).stdout).toMatch(
    /sell +KO +50 [^]*buy +IBM [^]*cash left/,
  );
});

describe('evaluate', () => {
  test("on a run's exported returns gives that run's figures", async () => {
    const folder = folderWith({ 'study.json': { ...study, strategies: ['cvar'] } });
    const run = await cliJson(folder, 'run', 'study.json');
    await cli(folder, 'export', '--table', 'returns', '--out', 'returns.csv');
    const series = await cliJson(folder, 'evaluate', 'returns.csv');
    expect(series).toMatchObject({ run: 2, dates: run.dates, comparisons: run.comparisons });
    expect(numbersOf(await cliJson(folder, 'report', '2'))).toBe(numbersOf(series));
  });
});

test('compare tests the strategies of several runs on the dates that they share', async () => {
  const folder = folderWith();
  const db = join(folder, 'tailwalk.db');
  await runStudy({ data, window: 10, strategies: ['equal-weight'] }, { db });
  const late = await runStudy({ data, window: 20, strategies: ['mad'] }, { db });
  const both = await cliJson(folder, 'compare', '1', '2');
  expect(both.dates).toEqual(late.dates);
  expect(byName(both, 'mad (run 2)').wealth).toEqual(late.strategies[0].wealth);
  expect(both.comparisons).toMatchObject([
    { benchmark: 'equal-weight (run 1)', sharpeDifference: expect.closeTo(late.comparisons[0].sharpeDifference, 10) },
  ]);

  await runStudy({ data: { ...data, frequency: 'monthly' }, window: 4, strategies: ['mad'] }, { db });
  await expect(compareRuns(db, [1, 3])).rejects.toThrow('it is monthly, not weekly');
});

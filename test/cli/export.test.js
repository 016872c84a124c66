import { writeFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { metricCatalogue, runStudy } from '../../src/index.js';
import { byName, cli, folderWith, jsonOf, randomData, ROOT } from '../helpers.js';

const STUDY = {
  data: randomData(1, 120, 3),
  window: 20,
  costs: { bps: 20 },
  strategies: [
    { use: 'cvar', grid: { confidence: [0.8, 0.9] } },
    { use: 'mad', name: 'slow, late', rebalance: { every: 4, lag: 2 } },
    { use: 'cvar', name: 'greedy', constraints: { minReturn: 0.5 } },
  ],
};

async function stored(study = STUDY) {
  const folder = folderWith();
  const result = await runStudy(study, { db: join(folder, 'tailwalk.db'), workers: 1 });
  const exported = (...args) => cli(folder, 'export', ...args);
  const table = async (name, ...args) => jsonOf(await exported('--table', name, '--format', 'json', ...args));
  return { result, exported, table };
}

describe('columns', () => {
  test('by default, programs get those that they always got', async () => {
    const { table } = await stored();
    const headerOf = async (name) => (await table(name)).columns.join();
    expect(await headerOf('metrics')).toBe(['strategy', ...metricCatalogue.map(({ key }) => key)].join());
    expect(await headerOf('comparisons')).toBe(
      'strategy,benchmark,sharpeDifference,lower,upper,pValue,adjustedPValue,outcome',
    );
    expect(await headerOf('rebalances')).toBe(
      'strategy,date,tradedOn,status,reason,solver,objective,gap,turnover,' +
        'expectedMean,expectedStdev,expectedVar95,expectedCvar95,selected',
    );
    expect(await headerOf('weights')).toBe('strategy,date,A0,A1,A2');
    expect(await headerOf('trades')).toBe('strategy,date,asset,amount');
  });

  test('come in the order asked for, after those that name the row', async () => {
    const { result, exported, table } = await stored();
    const { columns, rows } = jsonOf(
      await exported('--format', 'json', '--columns', 'finalValue, cagr', '--columns', 'status'),
    );
    const [{ name, wealth, metrics }] = result.strategies;
    expect(columns).toEqual(['strategy', 'finalValue', 'cagr', 'status']);
    expect([rows[0], rows[3][3]]).toEqual([[name, wealth.at(-1), metrics.cagr, 'ok'], 'never decided']);
    expect((await table('weights', '--columns', 'A2,date')).columns).toEqual(['strategy', 'A2', 'date']);
    expect((await table('wealth', '--columns', 'slow, late,cvar')).columns).toEqual([
      'date',
      'slow, late',
      'cvar confidence=0.8',
      'cvar confidence=0.9',
    ]);
  });

  test('can be listed, and a typo gets a suggestion', async () => {
    const { exported } = await stored();
    expect((await exported('--list-columns')).stdout).toMatch(
      /cagr +CAGR +by default[^]*finalValue +Final value +if named/,
    );
    const stderr = expect.stringContaining('Did you mean "sharpe"?');
    expect(await exported('--columns', 'sharp')).toMatchObject({ status: 2, stderr });
  });

  test("in LaTeX are the ranking's, with headings for people", async () => {
    const { stdout } = await (await stored()).exported('--format', 'latex');
    const plain = stdout.replace(/\\begin\{tabular\}\[.\]\{@\{\}.@\{\}\}(.*?)\\end\{tabular\}/g, (_, lines) =>
      lines.replaceAll('\\\\', ' '),
    );
    expect(plain).toContain(
      'Strategy & CAGR & Volatility & Max drawdown & Turnover a year & Sharpe & Sharpe difference & Adjusted p-value \\\\',
    );
    expect(plain).toMatch(/greedy \(never decided\) &[^]*equal-weight \(benchmark\) &/);
  });
});

test('the years compound to the total return, and partial ones are marked', async () => {
  const { result, table, exported } = await stored();
  const { rows } = await table('years');
  expect(rows.map((row) => [row[0], row.at(-1)]).join(' ')).toBe('2001,no 2002,yes 2003,no');
  expect(rows.reduce((growth, row) => growth * (1 + row[1]), 1) - 1).toBeCloseTo(
    result.strategies[0].metrics.totalReturn,
    12,
  );
  expect((await exported('--table', 'years', '--format', 'markdown')).stdout).toMatch(/2001 \(part\) \|[^]*\| 2002 \|/);
});

test("the assets' figures are those of their returns, and an old run says that it has none", async () => {
  const { table } = await stored();
  const growth = STUDY.data.returns.slice(20).reduce((total, row) => total * (1 + row[1]), 1);
  const { rows } = await table('assets', '--columns', 'observations,totalReturn');
  expect(rows[1]).toEqual(['A1', 100, expect.closeTo(growth - 1, 12)]);
  expect((await table('correlations')).rows[1][2]).toBeCloseTo(1, 12);

  const folder = folderWith();
  writeFileSync(join(folder, 'tailwalk.db'), gunzipSync(readFileSync(join(ROOT, 'test/compatibility/format-1.db.gz'))));
  const stderr = expect.stringContaining('earlier release');
  expect(await cli(folder, 'export', '--table', 'assets')).toMatchObject({ status: 2, stderr });
});

describe('expected against realised', () => {
  test('for 1/n is the moments of its window means, and of its returns before costs', async () => {
    const { table } = await stored({ ...STUDY, riskFree: 0.05 });
    const mean = (values) => values.reduce((a, b) => a + b) / values.length;
    const returns = STUDY.data.returns.map(mean);
    const figuresOf = (values) => {
      const moment = (power) => mean(values.map((value) => (value - mean(values)) ** power));
      const stdev = Math.sqrt((moment(2) * 100) / 99);
      const sharpe = (mean(values) - (1.05 ** (1 / 52) - 1)) / stdev;
      const figures = [mean(values), stdev, moment(3) / moment(2) ** 1.5, moment(4) / moment(2) ** 2 - 3, sharpe];
      return figures.map((figure) => expect.closeTo(figure, 9));
    };
    const { rows } = await table('expected-realised', '--columns', 'equal-weight');
    expect(rows.map((row) => row[1])).toEqual(
      figuresOf(returns.slice(20).map((_, t) => mean(returns.slice(t, t + 20)))),
    );
    expect(rows.map((row) => row[2])).toEqual(figuresOf(returns.slice(20)));
  });

  test("agrees with the run's forecasts where trades are rare and late", async () => {
    const { result, table } = await stored();
    const { promised, delivered } = byName(result, 'slow, late').forecasts;
    const { rows } = await table('expected-realised', '--columns', 'slow, late');
    expect(rows[0]).toEqual(['mean', expect.closeTo(promised.mean, 14), expect.closeTo(delivered.mean, 14)]);
  });

  test('in LaTeX has a panel for each grid, and a pair of columns for each value', async () => {
    const { stdout } = await (await stored()).exported('--table', 'expected-realised', '--format', 'latex');
    expect(stdout).toMatch(
      /\ncvar & \\multicolumn\{2\}\{c\}\{confidence=0.8\} & .*confidence=0.9.*\n.*\nStatistic( & Expected & Realised){2} \\\\/,
    );
  });
});

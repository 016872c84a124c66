import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { runOfReturns } from '../../bench/simulated-returns.js';
import { syntheticRun } from '../../bench/synthetic-run.js';
import { evaluate } from '../../src/evaluate/index.js';
import { simulated } from '../evaluate/fixtures.js';
import { cli, DOW30, folderWith, ROOT } from '../helpers.js';
import { assumptionsOf, chartOf, dataOf, sectionsOf, summaryOf, tableOf, textOf, valuesOf } from './read.js';
import { eventfulRun, reportOf } from './runs.js';

const DATA = { file: DOW30, frequency: 'monthly', assets: ['KO', 'XOM', 'GE'] };
const MIX = { use: 'fixed-weights', name: '60/40', params: { weights: { KO: 0.6, GE: 0.4 } } };

async function reportOn(study) {
  const cwd = folderWith({ 'study.json': { data: DATA, window: 12, strategies: [MIX], ...study } });
  const command = async (...args) => {
    const { status, stdout, stderr } = await cli(cwd, ...args, '--out', 'report.html', '--json');
    expect(status, stderr).toBe(0);
    return { result: JSON.parse(stdout), page: readFileSync(join(cwd, 'report.html'), 'utf8') };
  };
  return { cwd, command, ...(await command('run', 'study.json', '--workers', '1')) };
}

describe('the assumptions', () => {
  test('of a bare study are its defaults', async () => {
    expect(assumptionsOf((await reportOn({})).page)).toEqual({
      Benchmark: 'equal-weight (the same share in each asset)',
      Assets: 'KO, XOM, GE',
      'Starting value': '100',
      Costs: 'None',
      Rebalancing: 'Every month',
      'Risk-free rate': 'Zero',
      Drawdowns: 'On month-end values',
    });
  });

  test('give costs, dates and flows in words, with the exceptions', async () => {
    const { page } = await reportOn({
      costs: { bps: 25, managementFee: 0.005 },
      rebalance: { every: 'quarter' },
      flows: [
        { every: 'month', amount: 5 },
        { every: 'year', share: -0.04 },
      ],
      strategies: [MIX, { use: 'min-variance', rebalance: { every: 2, band: 0.05, lag: 1 } }],
    });
    expect(assumptionsOf(page)).toMatchObject({
      Costs: '0.25% of each trade, a management fee of 0.5% a year',
      Rebalancing:
        'At the end of each quarter; for min-variance, every 2 months, if a weight has drifted by over 5 points, trading 1 month later',
      'Deposits and withdrawals': '5 paid in each month; 4% of the value taken out each year',
    });
  });

  test('allow for strategies that keep their own dates, and for a benchmark that is not even', async () => {
    const { page } = await reportOn({
      strategies: ['buy-and-hold'],
      cash: { reserve: 0.5 },
      rebalance: { band: 0.01 },
    });
    expect(assumptionsOf(page)).toMatchObject({
      Benchmark: 'equal-weight',
      Cash: 'A reserve of 50%',
      Rebalancing: 'Every month, if a weight has drifted by over 1 point; for buy-and-hold, never',
    });
  });

  test.each([
    [{ ...MIX, costs: { bps: 10 } }, 'None; for 60/40, 0.1% of each trade'],
    [{ ...MIX, grid: { 'costs.bps': [0, 10] } }, 'None; for 60/40, varied by a grid'],
  ])('do not hide that a strategy has costs of its own', async (strategy, words) => {
    expect(assumptionsOf((await reportOn({ strategies: [strategy] })).page).Costs).toBe(words);
  });
});

describe('a study against an index', () => {
  const made = () =>
    reportOn({
      benchmark: { file: DOW30, column: 'IBM' },
      constraints: { maxWeight: 0.5 },
      flows: [{ every: 'year', amount: 10 }],
    });

  test('has the final values, the warning, and no row that was not asked for', async () => {
    const { page, result } = await made();
    const table = tableOf(page, 'Results');
    expect(Object.keys(table).toSorted()).toEqual(['60/40', 'IBM']);
    expect(table['60/40']['Final value']).toBe(result.strategies[0].wealth.at(-1));
    expect(table.IBM).toMatchObject({ 'Final value': result.benchmark.wealth.at(-1), Finding: 'Benchmark' });
    expect(textOf(summaryOf(page))).toContain('The stated weights were changed');
    expect(tableOf(page, 'Strategies ranked by Sharpe ratio')['equal-weight'].Finding).toBe('Not tested');
    expect(textOf(page)).toContain('which is shown here for reference');
    expect(textOf(page)).toContain('KO 60%, GE 40%');
    expect(result.trials).toBe(1);
  });

  test('has the same report from the database, with the assets', async () => {
    const { page, result, command } = await made();
    expect(tableOf(page, 'Return and risk of each asset').XOM.CAGR).toBe(result.assetStatistics.metrics[1].cagr);
    expect((await command('report')).page === page).toBe(true);
  });
});

test('the study and the command choose the sections', async () => {
  const { page, command, cwd } = await reportOn({
    report: { sections: ['study', 'wealth', 'study'] },
    constraints: { maxWeight: 0.5 },
  });
  expect(sectionsOf(page)).toEqual(['summary', 'study', 'wealth']);
  expect(textOf(page)).toContain('which this report leaves out');
  expect(sectionsOf((await command('report', '--sections', 'summary')).page)).toEqual(['summary']);
  expect(await cli(cwd, 'report', '--sections', 'welth')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('wealth'),
  });
});

test('a withdrawal plan has its odds in the summary, and a fan', async () => {
  const { page, result } = await reportOn({
    window: 0,
    series: { cpi: { file: join(ROOT, 'data/us-macro.csv'), assets: ['CPI'] } },
    inflation: { series: 'cpi' },
    flows: [{ every: 'month', amount: -2, indexed: true }],
    universes: { count: 20, blockLength: 6 },
  });
  const { odds, realWealth } = result.universes.lasting.strategies[0];
  expect(odds).toBeGreaterThan(0);
  expect(odds).toBeLessThan(1);
  expect(tableOf(page, 'Results')['60/40']['Odds of lasting']).toBe(odds);
  expect(textOf(summaryOf(page))).toContain('The plan was tried on 20 reshuffled histories');
  expect(
    chartOf(page, 'Real value of 60/40 across the histories').percentiles[4].values.at(-1) / realWealth.p95.at(-1),
  ).toBeCloseTo(1, 4);
});

describe('the findings', () => {
  const run = runOfReturns(simulated(300, [0.1, 0.4, -0.2]).toSpliced(2, 0, simulated(300, [0.1, 0.1])[1]));

  test('are the same in every table', () => {
    const page = reportOf(run);
    for (const title of ['Results', 'Strategies ranked by Sharpe ratio', 'Tests against the benchmark']) {
      const findings = Object.values(tableOf(page, title)).map((row) => [row.Strategy, row.Finding]);
      expect(Object.fromEntries(findings)).toEqual({
        s0: 'Benchmark',
        s1: 'Better',
        s2: 'No clear difference',
        s3: 'Worse',
      });
    }
  });

  test('leave no beaten strategy as perhaps the best', () => {
    const evaluation = { ...evaluate(run), confidenceSet: { included: ['s0', 's1', 's3'], excluded: ['s2'] } };
    const standings = Object.values(tableOf(reportOf(run, evaluation), 'Other questions')).map((row) => [
      row.Strategy,
      row['As the best of all'],
    ]);
    expect(Object.fromEntries(standings)).toEqual({
      s0: 'Ruled out by a finding',
      s1: 'Not ruled out',
      s2: 'Ruled out',
      s3: 'Ruled out by a finding',
    });
  });
});

test('two portfolios get no section that needs more', () => {
  const sections = sectionsOf(reportOf(syntheticRun({ strategies: 2, assets: 2, periods: 40 })));
  expect(sections).toEqual([
    'summary',
    'results',
    'wealth',
    'calendar',
    'significance',
    'attribution',
    'forecasts',
    'costs',
    'strategies',
    'checks',
    'study',
  ]);
  expect(sectionsOf(reportOf(syntheticRun({ strategies: 3, assets: 2 })))).not.toContain('overfitting');
  expect(sectionsOf(reportOf(syntheticRun({ strategies: 1, assets: 2 })))).not.toContain('significance');
});

describe('charts', () => {
  const steady = (rate) => Array.from({ length: 104 }, (_, k) => rate + (k % 2 ? 1e-9 : -1e-9));
  const page = reportOf(runOfReturns([steady(0.001), steady(0.003)]));

  test('give wealth relative to the benchmark', () => {
    expect(valuesOf(chartOf(page, 'Wealth relative to s0'), 's1').at(-1)).toBeCloseTo((1.003 / 1.001) ** 104, 3);
  });

  test('give rolling returns', () => {
    expect(valuesOf(chartOf(page, 'Rolling 1-year return'), 's1')).toEqual(
      Array(53).fill(expect.closeTo(1.003 ** 52 - 1, 4)),
    );
    expect(tableOf(page, 'Every 1-year window').s1).toMatchObject({ 'With a gain': 1, 'Ahead of the benchmark': 1 });
  });

  test('start on a logarithmic scale only where growth is large', () => {
    expect(chartOf(page, 'Wealth').scale).toBe('linear');
    expect(chartOf(reportOf(runOfReturns([steady(0.001), steady(0.02)])), 'Wealth').scale).toBe('logarithmic');
  });

  test('keep blue for better, and one hue for a grid', () => {
    const eventful = reportOf(eventfulRun());
    const turned = ['Sharpe', 'Max drawdown'].map(
      (metric) => chartOf(eventful, `${metric} by equal and reckless`).lowerIsBetter,
    );
    expect(turned).toEqual([false, true]);
    const { strategies, families } = dataOf(eventful);
    expect(new Set(families.filter((_, k) => strategies[k].startsWith('sweep'))).size).toBe(1);
    expect(new Set(families).size).toBe(3);
  });
});

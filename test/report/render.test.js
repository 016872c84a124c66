import { createHash } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { runOfReturns } from '../../bench/simulated-returns.js';
import { syntheticRun } from '../../bench/synthetic-run.js';
import { rebalancesOf } from '../../src/backtest/index.js';
import { evaluate, metricCatalogue } from '../../src/evaluate/index.js';
import { chartOf, dataOf, sectionsOf, textOf, unescaped, valuesOf } from './read.js';
import { chartPageHtml, eventfulRun, HOSTILE_NAMES, reportOf } from './runs.js';

const range = (length) => Array.from({ length }, (_, k) => k + 1);
const total = (values) => values.reduce((a, b) => a + b, 0);

describe('a run in which everything happens', () => {
  const eventful = eventfulRun();
  const run = { ...eventful, priceIndex: eventful.dates.map((_, k) => 1.001 ** k) };
  const evaluation = evaluate(run, {
    resamples: 499,
    periods: [{ name: 'Crisis', from: '2002-01-01', to: '2002-12-31' }],
  });
  const page = reportOf(run, evaluation);
  const text = textOf(page);

  it('has every section, in order', () => {
    expect(sectionsOf(page).join(' ')).toBe(
      'summary results wealth calendar rolling significance attribution sweeps overfitting tuning universes risk forecasts correlation costs strategies frontiers checks study',
    );
  });

  it('has the verdict and the ranked table in the HTML itself', () => {
    expect(text).toContain(evaluation.verdict.headline);
    const results = page.slice(page.indexOf('<section id="results"'));
    const table = results.slice(results.indexOf('<tbody>'), results.indexOf('</tbody>'));
    const names = [...table.matchAll(/data-strategy="(.*?)"/g)].map(([, name]) => name);
    const sharpes = names.map((name) => evaluation.strategies.find((each) => each.name === name).metrics.sharpe);
    expect(sharpes).toEqual([...sharpes.slice(0, -2).sort((a, b) => b - a), null, null]);
    expect(names).toHaveLength(run.strategies.length);
    expect(table).toContain(`data-value="${sharpes[0]}">${sharpes[0].toFixed(2)}<`);
  });

  it('explains every metric', () => {
    const both = text + textOf(reportOf(syntheticRun({ strategies: 2, assets: 2, periods: 530 })));
    expect(metricCatalogue.filter(({ explanation }) => !both.includes(explanation))).toEqual([]);
  });

  it.each([
    'reckless was ruined on 2003-04-25. The end of reckless.',
    'broken failed on 2002-09-27. The end of broken.',
    'equal halved on 2001-01-26.',
    'No room for equal.',
    'It left the limit on steady unmet.',
    'Delistings',
    '52 weekly returns, from 2002-01-04 to 2002-12-27.',
    '0123456789abcdef',
  ])('says %j', (words) => expect(text).toContain(words));

  it('joins consecutive fallbacks, and only those', () => {
    expect(text).toMatch(/2001-02-23\s+2001-03-02\s+2\s+No room for equal\.\s+steady\s+2001-05-25\s+2001-05-25\s+1\s/);
  });

  it('gives the worst optimality gap', () => expect(text).toMatch(/Worst optimality gap\s+3\.2e-9/));

  it('draws ruin as zero, and stops the line of a failure', () => {
    const chart = chartOf(page, 'Value of the account');
    expect(valuesOf(chart, 'reckless').slice(120)).toEqual(Array(89).fill(0));
    expect(valuesOf(chart, 'broken').slice(90, 92)).toEqual([expect.any(Number), null]);
    expect(chart.ends.map(({ label }) => label)).toEqual(['ruined', 'failed']);
  });

  it('keeps a deposit out of the growth, and costs out of the growth before costs', () => {
    const { periods } = run.strategies[1];
    const grown = (key) => periods[key].reduce((wealth, earned) => wealth * (1 + earned), 100);
    const last = (title) => valuesOf(chartOf(page, title), 'steady').at(-1);
    expect(last('Value of the account')).toBeCloseTo(periods.wealth.at(-1), 1);
    expect(last('Wealth after costs')).toBeCloseTo(grown('netReturn'), 1);
    expect(last('Wealth before costs')).toBeCloseTo(grown('grossReturn'), 1);
  });

  it('puts each cell of a grid in its own square', () => {
    const { rows, columns, cells } = chartOf(page, 'Sharpe by equal and reckless');
    const { metrics } = evaluation.strategies.find(({ name }) => name === 'sweep equal=3 reckless=steady');
    expect(cells[rows.names.indexOf('steady')][columns.names.indexOf('3')]).toBe(metrics.sharpe);
  });

  it('puts each month in its own square, and none after ruin', () => {
    const march = [...run.strategies[0].periods].filter((_, k) => run.dates[k + 1].startsWith('2002-03'));
    const compounded = march.reduce((growth, { netReturn }) => growth * (1 + netReturn), 1) - 1;
    expect(chartOf(page, 'Monthly returns of equal').cells[1][2]).toBeCloseTo(compounded, 5);
    expect(chartOf(page, 'Monthly returns of reckless').cells[2].slice(3, 5)).toEqual([-1, null]);
  });

  it('counts every return in the distribution', () => {
    expect(total(chartOf(page, 'Distribution of returns').counts)).toBe(208);
  });

  it('admits only its own script and styles, and carries the licence of the chart library', () => {
    const policy = unescaped(page.match(/Content-Security-Policy" content="(.*?)"/)[1]);
    const hashOf = (tag) =>
      createHash('sha256')
        .update(page.match(new RegExp(`<${tag}>(.*?)</${tag}>`, 's'))[1])
        .digest('base64');
    expect(policy).toContain(
      `default-src 'none'; script-src 'sha256-${hashOf('script')}'; style-src 'sha256-${hashOf('style')}';`,
    );
    expect(page).toContain('Apache ECharts');
  });

  it('is the same page each time', () => expect(reportOf(run, evaluation) === page).toBe(true));
});

describe('names', () => {
  const tagsOf = (page) => new Set(page.slice(0, page.lastIndexOf('<script>')).match(/<[!/]?[\w-]*/g));

  it('add no element to a report, and reach the charts unchanged', () => {
    const page = reportOf(eventfulRun(HOSTILE_NAMES));
    expect(tagsOf(page)).toEqual(tagsOf(reportOf(eventfulRun())));
    expect(dataOf(page).strategies).toEqual(expect.arrayContaining(HOSTILE_NAMES));
  });

  it('add no element to a page of charts', () => {
    expect(tagsOf(chartPageHtml(HOSTILE_NAMES))).toEqual(tagsOf(chartPageHtml()));
  });
});

describe('return series from elsewhere', () => {
  it('have no sections on weights, forecasts or trading', () => {
    const page = reportOf(runOfReturns([1, 2].map((speed) => range(120).map((k) => 0.02 * Math.sin(speed * k)))));
    expect(sectionsOf(page)).not.toContain('forecasts');
    expect(sectionsOf(page)).not.toContain('costs');
    expect(textOf(page)).not.toMatch(/Weights of|Turnover/);
    expect(textOf(page)).toContain('Distribution of returns');
  });

  it.each([
    ['one return', [[0.01], [0.02]]],
    ['constant returns', [Array(80).fill(0.001), Array(80).fill(0)]],
    [
      'ruin at once',
      [
        [0.01, 0.02, 0.01],
        [-1, 0, 0],
      ],
    ],
  ])('with %s say "not enough data", never NaN', (_, series) => {
    const text = textOf(reportOf(runOfReturns(series)));
    expect(text).toContain('There is not enough data to test any difference');
    expect(text).not.toMatch(/NaN|undefined|Infinity|null/);
  });
});

describe('large runs', () => {
  const MEGABYTE = 1e6;

  it('of fifteen strategies stay under 3 MB with nothing left out', () => {
    const page = reportOf(syntheticRun({ strategies: 15, assets: 20, periods: 442 }));
    expect(Buffer.byteLength(page)).toBeLessThan(3 * MEGABYTE);
    expect(textOf(page)).not.toMatch(/Drawn from|are shown/);
    expect(dataOf(page).hidden).toEqual([]);
  });

  it('of 1,000 cells list them all, chart the leaders, and say so', () => {
    const grid = { a: range(10), b: range(10), c: range(10) };
    const page = reportOf(syntheticRun({ strategies: 2, assets: 3, periods: 60, grid }));
    expect(Buffer.byteLength(page)).toBeLessThan(2 * MEGABYTE);
    expect(textOf(page)).toContain('all 1,002 rows');
    expect(textOf(page)).toContain('Of 1,002 strategies, 22 are shown');
    expect(textOf(page)).toContain('The 15 with the highest Sharpe ratios out of 1,001, and the benchmark.');
    expect(dataOf(page).strategies.slice(0, 3)).toEqual(expect.arrayContaining(['Strategy 1', 'Strategy 2']));
    expect(total(chartOf(page, 'Sharpe of 1,000 cells').counts)).toBe(1000);
  });

  it('of 431 assets merge the small ones without losing weight', () => {
    const page = reportOf(syntheticRun({ strategies: 2, assets: 431, periods: 30 }));
    const { series } = chartOf(page, 'Weights of Strategy 2');
    expect(series).toHaveLength(21);
    expect(Math.abs(total(series.map(({ values }) => values[9])) - 10_000)).toBeLessThanOrEqual(21 / 2);
    expect(total(chartOf(page, 'Latest holdings').rows.map(({ value }) => value))).toBeCloseTo(1, 10);
    expect(textOf(page)).toContain('411 others merged');
  });

  it('of 8,000 dates are thinned, say so, and keep the last wealth and the deepest trough', () => {
    const run = syntheticRun({ strategies: 2, assets: 3, periods: 8000, frequency: 'daily' });
    const evaluation = evaluate(run, { resamples: 499 });
    const page = reportOf(run, evaluation);
    const wealth = chartOf(page, 'Wealth after costs');
    expect(wealth.dates.length).toBeLessThan(2000);
    expect(valuesOf(wealth, 'Strategy 2').at(-1) / run.strategies[1].periods.wealth.at(-1)).toBeCloseTo(1, 3);
    expect(Math.min(...valuesOf(chartOf(page, 'Drawdown'), 'Strategy 2'))).toBeCloseTo(
      -evaluation.strategies[1].metrics.maxDrawdown,
      4,
    );
    expect(textOf(page)).toContain('Drawn from one of every 6 days');
  });
});

it('shows cash and short positions for what they are', () => {
  const run = syntheticRun({ strategies: 2, assets: ['long', 'short'], periods: 10 });
  const weights = Float64Array.of(0.9, -0.2);
  const strategy = run.strategies[1];
  const hedged = {
    ...strategy,
    finalWeights: [...weights],
    rebalances: rebalancesOf(
      [...strategy.rebalances].map((each) => ({ ...each, weights })),
      run.dates,
    ),
  };
  const { series } = chartOf(reportOf({ ...run, strategies: [run.strategies[0], hedged] }), 'Weights of Strategy 2');
  expect(series.map(({ name, values }) => [name, values[0]])).toEqual([
    ['long', 9000],
    ['short', -2000],
    ['Cash balance', 3000],
  ]);
});

it('gives no correlation for a strategy that was ruined after a few returns', () => {
  const series = [1, 2].map((speed) => range(40).map((k) => 0.01 * Math.sin(speed * k)));
  const page = reportOf(runOfReturns([...series, range(40).map((k) => (k === 3 ? -1 : 0.01 * k))]));
  expect(chartOf(page, 'Correlation of weekly returns').rows.names.toSorted()).toEqual(['s0', 's1']);
  expect(textOf(page)).toContain('fewer than 24 returns are left out');
  expect(textOf(page)).toContain('Ended early');
});

// A manager's constraints in whole studies, beside lags, costs, cash, flows and late listings.
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { allocate, runStudy } from '../../src/index.js';
import { byName, cliJson, folderWith, numbersOf, randomData } from '../helpers.js';
import { average, farthest, near, sum } from '../strategies/support.js';

const WINDOW = 20;
const data = randomData(5, 100, 6);
/** A5 is listed late. */
const late = { ...data, returns: data.returns.map((row, t) => row.with(5, t < 30 ? null : row[5])) };
/** The same with a column Index, which is mostly three of the assets. */
const withIndex = ({ assets, returns, dates }, change = (value) => value) => ({
  dates,
  assets: [...assets, 'Index'],
  returns: returns.map((row, t) => [
    ...row,
    change(0.5 * row[0] + 0.3 * row[1] + 0.2 * row[2] + 0.002 * Math.sin(t), t),
  ]),
});
const busy = {
  window: WINDOW,
  rebalance: { every: 5, lag: 1 },
  costs: { bps: 10 },
  riskFree: 0.04,
  flows: [{ every: 'quarter', amount: 5 }],
};
const codes = ({ warnings }) => warnings.map(({ code }) => code);
const own = ({ rebalances }) => {
  expect(rebalances.filter(({ status }) => status !== 'ok')).toEqual([]);
  return rebalances;
};

describe('a budget', () => {
  const plain = { data, window: WINDOW, riskFree: 0.04, costs: { bps: 10 } };

  it.each([
    ['equal-weight', {}],
    ['fixed-weights', { weights: { A0: 0.7, A1: 0.3 } }],
    ['risk-parity', { measure: 'gini' }],
    [{ name: 'mine', allocate: () => ({ A2: 1 }) }, {}],
    ['cvar', {}],
  ])('of 0.6 is a reserve of 0.4 for %j', async (use, params) => {
    const result = await runStudy({
      ...busy,
      data: late,
      strategies: [
        { use, params, name: 'budget', constraints: { budget: 0.6 } },
        { use, params, name: 'reserve', cash: { reserve: 0.4 } },
      ],
    });
    expect(farthest(...result.strategies.map(({ wealth }) => wealth))).toBeLessThan(1e-6);
    expect(codes(result)).not.toContain('WEIGHTS_CHANGED');
  });

  it('decides whether the caps leave room in a universe of a few assets', async () => {
    const run = (budget) =>
      runStudy({
        ...plain,
        constraints: { budget, maxWeight: 0.2 },
        universes: { count: 1, assets: 3 },
        strategies: ['cvar'],
      });
    expect(codes(await run(0.5))).not.toContain('UNIVERSE_TROUBLE');
    await expect(run(0.8)).rejects.toThrow(/universes.assets: maxWeight 0.2 .* only 0.6 of the wealth, not 0.8/);
  });

  it('of 0 leaves a rule and the least variance in cash, at the risk-free rate, and says so', async () => {
    const constraints = { budget: 0, minWeight: -1 };
    const result = await runStudy({ ...plain, constraints, strategies: ['inverse-volatility', 'min-variance'] });
    for (const { wealth } of result.strategies) expect(wealth.at(-1)).toBeCloseTo(100 * 1.04 ** (80 / 52), 8);
    expect(codes(result).filter((code) => code === 'ALL_CASH')).toHaveLength(2);
  });

  it.each([
    [0, {}],
    [0, { cash: { volatilityTarget: 0.03, maxLeverage: 3 } }],
    [{ min: 0.2, max: 1 }, { cash: { reserve: 0.5 } }],
    [0.8, { cashAsset: 'Cash' }],
  ])('of %j beside %j gives a strategy its own weights back where nothing moves', async (budget, rules) => {
    const flat = { ...data, returns: data.returns.map((row, t) => (t >= WINDOW ? row.map(() => 0) : row)) };
    const target = budget === 0 ? [0.3, -0.3] : [0.5, 0.3];
    const seen = [];
    const use = {
      name: 'mine',
      allocate({ weights }) {
        seen.push([...weights]);
        return { A0: target[0], A1: target[1] };
      },
    };
    const constraints = { budget, minWeight: -1 };
    await runStudy({ data: flat, window: WINDOW, rebalance: { lag: 1 }, ...rules, strategies: [{ use, constraints }] });
    for (const weights of seen.slice(1, 10))
      expect(weights).toEqual(
        near(
          weights.map((_, j) => target[j] ?? 0),
          10,
        ),
      );
  });

  it.each([0, { min: 0.5, max: 1 }])(
    'of %j keeps maxTurnover, without the trade back to the budget',
    async (budget) => {
      const constraints = { budget, minWeight: -0.3, maxWeight: 0.5, maxTurnover: 0.1 };
      const result = await runStudy({ ...plain, strategies: [{ use: 'mean-variance', constraints }] });
      const [strategy] = result.strategies;
      expect(codes(result).includes('CASH_NOT_COUNTED')).toBe(budget !== 0);
      const { min = 0, max = 0 } = budget;
      const chosen = own(strategy)
        .slice(1)
        .map(({ weights }, k) => {
          const before = strategy.rebalances[k].weights;
          const returns = data.returns[WINDOW + k];
          const growth = 1 + sum(before.map((w, j) => w * returns[j])) + (1 - sum(before)) * (1.04 ** (1 / 52) - 1);
          const drifted = before.map((w, j) => (w * (1 + returns[j])) / growth);
          const restoring = Math.max(0, min - sum(drifted), sum(drifted) - max);
          return (sum(weights.map((w, j) => Math.abs(w - drifted[j]))) - restoring) / 2;
        });
      expect(Math.max(...chosen)).toBeCloseTo(0.1, 8);
    },
  );
});

it.each([
  ['stdev', { budget: { max: 1 }, ridgePenalty: 1e-4 }],
  ['cvar', { budget: 0, minWeight: -0.2, ridgePenalty: 1e-3 }],
  ['variance', { budget: 0, minWeight: -0.2 }],
])('has no best ratio to %s under %j, where smaller weights always do better', async (measure, constraints) => {
  const strategies = [{ use: 'mean-risk', params: { measure, objective: 'max-ratio' }, constraints }];
  const { rebalances } = (await runStudy({ data, window: 60, rebalance: 10, strategies })).strategies[0];
  expect(rebalances.map(({ reason }) => reason)).toEqual(Array(4).fill(expect.stringContaining('shrink to nothing')));
});

it('spends all of maxTurnover, and no more, where a volatility target scales a market-neutral book', async () => {
  const constraints = { budget: 0, minWeight: -0.3, maxTurnover: 0.1 };
  const cash = { volatilityTarget: 0.25, maxLeverage: 3 };
  const result = await runStudy({ data, window: WINDOW, cash, strategies: [{ use: 'mean-variance', constraints }] });
  const { rebalances } = result.strategies[0];
  const cut = [...rebalances.entries()].filter(([, { objective }]) => objective === undefined);
  expect(cut.length).toBeGreaterThan(5);
  for (const [k, { turnover }] of cut) {
    // A book that summed to 0 has drifted to its own gain, and the trade back is exempt.
    const gain = sum(rebalances[k - 1].weights.map((weight, j) => weight * data.returns[WINDOW + k - 1][j]));
    expect(turnover - Math.abs(gain / (1 + gain))).toBeCloseTo(0.1, 7);
  }
});

describe('the tracking error', () => {
  const errorOf = ({ dates, returns }, { date, weights }, benchmarkOf) => {
    const last = dates.indexOf(date);
    const active = returns
      .slice(last + 1 - WINDOW, last + 1)
      .map((row) => sum(weights.map((w, j) => w * row[j])) - benchmarkOf(row, last));
    return Math.sqrt((52 * sum(active.map((value) => (value - average(active)) ** 2))) / (WINDOW - 1));
  };
  const strategies = [
    { use: 'track', constraints: { maxAssets: 2 }, estimator: { covariance: 'ledoit-wolf', scenarioHalfLife: 5 } },
    { use: 'max-return', constraints: { maxTrackingError: 0.04 } },
  ];

  it.each([
    ['a series', withIndex(late), { benchmark: { column: 'Index' } }, (row) => row[6]],
    ['1/n of the eligible assets', late, {}, (row, last) => average(row.slice(0, last < 49 ? 5 : 6))],
  ])('is that of the returns as they were against %s, in run and allocate', async (_, data, keys, benchmarkOf) => {
    const study = { ...busy, data, ...keys, strategies };
    const [tracker, limited] = (await runStudy(study)).strategies;
    for (const one of own(tracker)) expect(one.objective).toBeCloseTo(errorOf(data, one, benchmarkOf), 10);
    for (const one of own(limited)) expect(errorOf(data, one, benchmarkOf)).toBeCloseTo(0.04, 8);
    const { date, strategies: today } = await allocate(study);
    expect(errorOf(data, { date, weights: today[1].weights }, benchmarkOf)).toBeCloseTo(0.04, 8);
  });

  it('is 0 at 1/n, even with more assets than rows', async () => {
    const result = await runStudy({ data, window: 4, strategies: ['track'] });
    for (const { weights, objective } of own(result.strategies[0]))
      expect([objective, ...weights]).toEqual(near([0, ...Array(6).fill(1 / 6)], 12));
    expect(codes(result)).not.toContain('NOT_UNIQUE');
  });

  it('compounds the benchmark to the window, moves it with a bootstrap, and draws frontiers under it', async () => {
    const copy = { ...data, assets: [...data.assets, 'Index'], returns: data.returns.map((row) => [...row, row[1]]) };
    const base = { data: copy, benchmark: { column: 'Index' }, window: { length: 10, frequency: 'monthly' } };
    const result = await runStudy({
      ...base,
      constraints: { maxTrackingError: 0.05 },
      frontiers: [{ points: 3 }],
      universes: { count: 2, blockLength: 5 },
      strategies: ['track', { use: 'fixed-weights', params: { weights: { A1: 1 } } }],
    });
    for (const { weights } of own(result.strategies[0])) expect(weights[1]).toBeCloseTo(1, 8);
    expect(codes(result).filter((code) => /UNIVERSE|FRONTIER|RULE/.test(code))).toEqual([]);
  });

  it('never sees a later return of the benchmark', async () => {
    const run = (change) =>
      runStudy({ ...busy, data: withIndex(data, change), benchmark: { column: 'Index' }, strategies: ['track'] });
    const [first, second] = [await run(), await run((value, t) => (t > 59 ? -value : value))];
    const differs = own(first.strategies[0]).map(
      ({ objective }, k) => objective !== second.strategies[0].rebalances[k].objective,
    );
    expect(first.strategies[0].rebalances[differs.indexOf(true)].date).toBe(data.dates[64]);
  });

  it('needs a benchmark that covers the first window, and a plugin that declares it', async () => {
    const short = {
      data: withIndex(data, (value, t) => (t < 5 ? null : value)),
      window: WINDOW,
      benchmark: { column: 'Index' },
    };
    await expect(runStudy({ ...short, strategies: ['track'] })).rejects.toThrow(
      `benchmark has no return for the period to ${data.dates[4]}`,
    );
    const use = { name: 'mine', allocate: ({ optimize, trackingError }) => optimize({ minimize: trackingError() }) };
    expect((await runStudy({ ...short, strategies: [use] })).strategies[0].rebalances[0].reason).toMatch(
      /tracksBenchmark: true/,
    );
  });
});

it('holds rules and optimisers to an exposure as it is known, and names the assets without a value', async () => {
  const values = [
    [2, 2, 2, 0.5, 0.5, null],
    [0.5, 0.5, 2, 2, 2, 3],
  ];
  const series = { beta: { dates: [data.dates[0], data.dates[60]], assets: data.assets, values, delay: 30 } };
  const constraints = { exposures: [{ series: 'beta', min: 0.9, max: 0.9 }] };
  const result = await runStudy({
    ...busy,
    data: late,
    series,
    constraints,
    frontiers: [{ points: 2 }],
    strategies: ['inverse-volatility', 'cvar'],
  });
  for (const { date, weights } of result.strategies.flatMap(own))
    expect(sum(weights.map((w, j) => w * values[Number(date >= data.dates[65])][j]))).toBeCloseTo(0.9, 8);
  expect(result.warnings.filter(({ code }) => /EXPOSURE|FRONTIER/.test(code)).map(({ message }) => message)).toEqual([
    `The exposure "beta" has no value for A5 (first on ${data.dates[49]}). An asset without one counts as 0.`,
  ]);
});

it('keeps maxAssets and minPosition in a trade that maxTurnover cuts after a lag', async () => {
  const constraints = { maxAssets: 3, minPosition: 0.1, maxTurnover: 0.15 };
  const result = await runStudy({ ...busy, data: late, constraints, strategies: ['mean-variance', 'equal-weight'] });
  const rebalances = own(byName(result, 'mean-variance'));
  expect(rebalances.some(({ tradedWeights }) => tradedWeights)).toBe(true);
  for (const { weights, tradedWeights = weights } of rebalances) {
    expect(tradedWeights.filter(Boolean).length).toBeLessThanOrEqual(3);
    expect(Math.min(...tradedWeights.filter(Boolean))).toBeGreaterThanOrEqual(0.1);
  }
  expect(result.warnings.find(({ code }) => code === 'RULE_NOT_APPLIED').message).toMatch(
    /^equal-weight.*breaks maxAssets 3/,
  );
});

it('spends maxTurnover on selling the smallest holdings, where there are too many to sell at once', async () => {
  const study = { data, window: WINDOW, constraints: { maxAssets: 2, maxTurnover: 0.1 }, strategies: ['min-variance'] };
  const holdings = { values: { A0: 40, A1: 30, A2: 12, A3: 10, A4: 8 } };
  const [{ status, reason, weights }] = (await allocate(study, { holdings })).strategies;
  expect([status, reason]).toEqual([
    'fallback',
    expect.stringMatching(/^maxTurnover puts.*maxAssets 2; maxTurnover 0.1.* 0.3 for maxT/),
  ]);
  expect(weights[0] + weights[1]).toBeCloseTo(0.8, 8);
});

it('says how many answers were not proved and how far off they may be, on any number of workers and when reused', async () => {
  const study = {
    data: randomData(6, 170, 14),
    window: WINDOW,
    rebalance: { every: 10 },
    universes: { count: 1, periods: 20 },
    strategies: [{ use: 'track', constraints: { maxAssets: 5, maxNodes: 20 } }],
  };
  const folder = folderWith({ 'study.json': study });
  const result = await cliJson(folder, 'run', 'study.json', '--workers', '2');
  const most = Math.max(...own(result.strategies[0]).map(({ gap }) => gap));
  expect(result.warnings.filter(({ code }) => code === 'NOT_PROVED').map(({ message }) => message)).toEqual([
    expect.stringMatching(`^track was not proved optimal on 15 of 15 dates.* up to ${Math.round(100 * most)}% better`),
    expect.stringMatching(/other universes.* 2 answers/),
  ]);
  expect((await cliJson(folder, 'run', 'study.json')).warnings).toEqual(result.warnings);
  expect(numbersOf(await runStudy(join(folder, 'study.json'), { workers: 1 }))).toBe(numbersOf(result));
  expect(codes(await allocate(study))).toContain('NOT_PROVED');
});

it('gives the date of a conflict and a value that works on it', async () => {
  const run = (minReturn) =>
    runStudy({
      data,
      window: WINDOW,
      rebalance: 'never',
      constraints: { minReturn, maxTrackingError: 0.02 },
      strategies: ['cvar'],
    });
  const { message } = (await run(0.02)).warnings.find(({ code }) => code === 'FALLBACK');
  expect(message).toContain(`first on ${data.dates[WINDOW - 1]}`);
  own((await run(Number(/works is (\S+) for minReturn/.exec(message)?.[1]))).strategies[0]);
});

it.each([
  [{ use: 'risk-parity', params: { measure: 'downside', threshold: 0.01 } }, /threshold is 0.01, but must be 0/],
  [
    { use: 'cvar', constraints: { exposures: [{ series: 'beta', max: 1 }] } },
    /exposures\[0\].series names the series "beta"/,
  ],
  [{ use: 'cvar', constraints: { exposures: [{ max: 1 }] } }, /must have either series or values/],
  [{ use: 'evar' }, /risk measure and no strategy.*use: mean-risk, params: \{ measure: evar/],
  [{ use: 'cvar', constraints: { maxTrackingError: 3 } }, /yearly fraction, such as 0.03/],
  [
    { use: 'minmax-robust', params: { set: 'interval', covarianceQuantile: 0.1 }, constraints: { minWeight: -0.1 } },
    /covarianceQuantile.*minWeight/,
  ],
])('refuses %j', (spec, message) =>
  expect(runStudy({ data, window: WINDOW, strategies: [spec] })).rejects.toThrow(message),
);

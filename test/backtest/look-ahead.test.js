// Everything that is not yet known on a date is changed, and no decision up to that date may move by a bit.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { runStudy } from '../../src/index.js';
import { Random } from '../../src/math/index.js';
import { datesEvery } from '../helpers.js';

const ASSETS = ['A', 'B', 'C', 'D', 'E'];
const WEEKS = datesEvery(7, 34);
const DAYS = datesEvery(1, 7 * 33 + 1);
const later = (date, days) => new Date(Date.parse(date) + days * 864e5).toISOString().slice(0, 10);

const series = 'signal';
const views = [{ weights: { A: 1, B: -1 }, return: 0.05, from: WEEKS[14] }];
const reader = {
  name: 'reader',
  allocate({ window, series: { signal } }) {
    const sizes = window.assets.map((asset) =>
      signal.history(asset).values.reduce((total, value) => total + Math.abs(value), 1),
    );
    return sizes.map((size) => size / sizes.reduce((total, other) => total + other));
  },
};
const tilt = {
  name: 'tilt',
  estimate: ({ window, series: { signal } }) => ({ mean: window.assets.map((asset) => signal.latest(asset) || 0) }),
};

/** By the series that each reads. */
const STRATEGIES = {
  signal: [
    { use: 'equal-weight', select: [{ by: { series }, top: 2 }] },
    { use: 'long-short', params: { by: { series }, count: 1 } },
    { use: 'mean-variance', estimator: { mean: { series } } },
    { use: 'cvar', estimator: { mean: { series }, scenarios: 'recentred' } },
    { use: 'mean-variance', estimator: { use: tilt } },
    { use: reader },
  ],
  caps: [
    { use: 'proportional', params: { series: 'caps' }, window: 0 },
    { use: 'weights', params: { series: 'caps' } },
    { use: 'mean-variance', estimator: { mean: { equilibrium: 'caps' }, views, covariance: 'denoised' } },
  ],
  factors: [{ use: 'min-variance', estimator: { covariance: { factors: 'factors' } } }],
  fx: [
    {
      use: 'inverse-volatility',
      select: [{ by: 'return', periods: 4, above: 'risk-free' }],
      unselected: 'safe',
      safeAsset: 'B',
    },
    {
      use: 'min-variance',
      select: [
        { by: 'trend', top: 4 },
        { by: 'volatility', bottom: 3 },
      ],
      estimator: { covariance: 'constant-correlation' },
    },
    {
      use: 'mean-risk',
      params: { measure: 'cvar', objective: 'max-utility' },
      estimator: { mean: 'bayes-stein', views, scenarios: 'pooled' },
    },
    { use: 'wang', estimator: { scenarios: 'filtered' }, window: { length: 3, frequency: 'monthly' } },
    { use: 'tuned', params: { warmup: 2 } },
  ],
};
const NAMED = Object.entries(STRATEGIES).flatMap(([reads, list]) =>
  list.map((strategy, i) => ({ ...strategy, name: `${reads} ${i}` })),
);

/** Rows that are known on `today` come from the seed alone, and the others from the `world` too. `leaks` is read too early. */
function studyOf({ seed, today, delay, lag }, world, leaks) {
  const table = (name, dates, columns, wait, draw) => ({
    dates,
    assets: columns,
    values: dates.map((date) => {
      const random = new Random(seed, name, date, later(date, wait) > today ? world : 0);
      return columns.map((column) => draw(random, column, date));
    }),
  });
  const named = (name, dates, columns, draw, keys) => ({
    ...table(name, dates, columns, delay, draw),
    delay: name === leaks ? 0 : delay,
    ...keys,
  });
  const { values: prices, ...data } = table('prices', WEEKS, ASSETS, 0, (random, asset, date) =>
    asset === 'E' && date < WEEKS[5] ? null : 100 + 3 * random.normal(),
  );
  const early = [...Array(20).keys()].map((k) => later(DAYS[0], k - 20)).concat(DAYS);
  return {
    data: { ...data, prices },
    series: {
      signal: named('signal', early, ASSETS, (random) => (random.uniform() < 0.2 ? null : 0.002 * random.normal()), {
        maxAge: 30,
      }),
      caps: named('caps', early, ASSETS, (random) => 0.2 * random.uniform()),
      factors: named('factors', WEEKS, ['Market', 'Size'], (random) => 0.02 * random.normal(), { kind: 'returns' }),
      fx: named('fx', early, ['EUR'], (random) => 1 + 0.02 * random.uniform()),
    },
    currency: { series: 'fx', assets: { A: 'EUR', C: '1/EUR' } },
    window: 12,
    riskFree: 0.02,
    rebalance: { lag },
    costs: { bps: 10 },
    flows: [{ every: 'month', amount: 1 }],
    strategies: NAMED,
  };
}

/** The names of the strategies whose decisions up to `today`, and after it, differ between two futures. */
async function moved(setting, leaks) {
  const [first, second] = await Promise.all([1, 2].map((world) => runStudy(studyOf(setting, world, leaks))));
  const decisions = ({ rebalances }, isWanted) =>
    JSON.stringify(
      rebalances
        .filter(isWanted)
        .map(({ weights, status, objective, expected, selected }) => [weights, status, objective, expected, selected]),
    );
  const differing = (isWanted) =>
    first.strategies.flatMap((strategy, i) =>
      decisions(strategy, isWanted) === decisions(second.strategies[i], isWanted) ? [] : strategy.name,
    );
  return {
    before: differing(({ date }) => date <= setting.today),
    after: differing(({ date }) => date > setting.today),
  };
}

test('no stage sees a price or a value before it is known', async () => {
  const setting = fc.record({
    seed: fc.nat(),
    today: fc.constantFrom(...WEEKS.slice(14, 26)),
    delay: fc.integer({ min: 0, max: 15 }),
    lag: fc.integer({ min: 0, max: 1 }),
  });
  const property = fc.asyncProperty(setting, async (drawn) => {
    expect(await moved(drawn)).toEqual({ before: [], after: NAMED.map(({ name }) => name) });
  });
  await fc.assert(property, { seed: 1992, numRuns: 12, endOnFailure: true });
});

test.each(Object.keys(STRATEGIES))(
  'the same comparison catches each reader of %s when that is read too early',
  async (leaks) => {
    const { before } = await moved({ seed: 1, today: WEEKS[24], delay: 20, lag: 0 }, leaks);
    expect(before).toEqual(expect.arrayContaining(STRATEGIES[leaks].map((_, i) => `${leaks} ${i}`)));
  },
);

import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { loadRun, runStudy } from '../../src/index.js';
import { expectClose, walk } from '../backtest/support.js';
import { byName, datesEvery, folderWith, randomData } from '../helpers.js';

const sum = (values) => values.reduce((total, value) => total + value, 0);
const held = ({ weights }) => [...weights.keys()].filter((j) => weights[j] > 0);

/** From prices, where the product goes from returns. */
const SCORES = {
  return: (prices) => prices.at(-1) / prices[0] - 1,
  trend: (prices) => prices.at(-1) / (sum(prices.slice(1)) / (prices.length - 1)) - 1,
  volatility(prices) {
    const returns = prices.slice(1).map((price, t) => price / prices[t] - 1);
    const mean = sum(returns) / returns.length;
    return Math.sqrt(sum(returns.map((value) => (value - mean) ** 2)) / (returns.length - 1));
  },
};

test('each score ranks as it does when computed from prices', async () => {
  const rule = fc.record({
    by: fc.constantFrom(...Object.keys(SCORES)),
    periods: fc.integer({ min: 2, max: 8 }),
    skip: fc.integer({ min: 0, max: 4 }),
  });
  const property = fc.asyncProperty(fc.nat(), rule, fc.boolean(), async (seed, score, isTop) => {
    const data = randomData(seed, 16, 6);
    const prices = data.assets.map((_, j) =>
      data.returns.reduce((all, row) => [...all, all.at(-1) * (1 + row[j])], [1]),
    );
    const { rebalances } = await walk({ data, window: 12, select: [{ ...score, [isTop ? 'top' : 'bottom']: 2 }] });
    rebalances.forEach((rebalance, k) => {
      const end = 13 + k - score.skip;
      const scores = prices.map((own) => SCORES[score.by](own.slice(end - score.periods - 1, end)));
      const order = [...scores.keys()].sort((a, b) => (isTop ? -1 : 1) * (scores[a] - scores[b]));
      expect([held(rebalance), rebalance.selected]).toEqual([order.slice(0, 2).sort(), 2]);
    });
  });
  await fc.assert(property, { seed: 14, numRuns: 30 });
});

/** A study of 25 assets whose scores on the first date are these. */
const scored = (scores) => {
  const data = randomData(1, 4, 25);
  return {
    data,
    series: { s: { dates: [data.dates[0]], assets: data.assets, values: [data.assets.map((_, j) => scores[j])] } },
  };
};
const by = { series: 's' };

test.each([
  [[{ by, top: 2 }], [1, 3, 3, 3], [1, 2]],
  [[{ by, bottom: 2 }], [3, null, 3, 3, 1], [0, 4]],
  [[{ by, top: 9 }], [null, -1, 0], [1, 2]],
  [[{ by, bottom: 0.28 }], [...Array(25).keys()], [0, 1, 2, 3, 4, 5, 6]],
  [[{ by, top: 0.5 }], [1, 2, 3], [1, 2]],
  [
    [
      { by, above: 1 },
      { by, below: 3 },
    ],
    [1, 2, 3],
    [1],
  ],
  [[{ assets: ['A2', 'A0'] }, { by, bottom: 1 }], [2, 1, 3], [0]],
])('%j on %j keeps %j', async (select, scores, expected) => {
  expect(held((await walk({ ...scored(scores), select })).rebalances[0])).toEqual(expected);
});

describe('the rest of the wealth', () => {
  const first = async (rules, scores = [1, 1, -1, -1, -1]) =>
    (
      await walk({
        ...scored(scores),
        select: [
          { by, top: 9 },
          { by, above: 0 },
        ],
        ...rules,
      })
    ).rebalances[0];

  test.each([
    [{}, [0.5, 0.5, 0, 0, 0]],
    [{ unselected: 'safe' }, [0.2, 0.2, 0, 0, 0]],
    [{ unselected: 'safe', safeAsset: 'A4' }, [0.25, 0.25, 0, 0, 0.5]],
    [{ unselected: 'safe', safeAsset: 'A4', cash: { reserve: 0.2 } }, [0.2, 0.2, 0, 0, 0.5]],
    [{ unselected: 'safe', constraints: { bounds: { A0: { max: 0.25 } } } }, [0.1, 0.3, 0, 0, 0]],
  ])('with %j', async (rules, expected) => {
    expectClose((await first(rules)).weights.slice(0, 5), expected, 8);
  });

  test('is all safe when nothing is left, in cash while the safe asset is not listed, and in a cash asset', async () => {
    expect(await first({ safeAsset: 'A1' }, [-1])).toMatchObject({ status: 'ok', selected: 0, weights: { 1: 1 } });
    const late = scored([-1]);
    late.data.returns[0][1] = NaN;
    expect(sum((await first({ ...late, safeAsset: 'A1' })).weights)).toBe(0);
    expect((await first({ unselected: 'safe', cashAsset: 'Cash' })).weights.at(-1)).toBeCloseTo(0.6, 12);
  });

  test.each([0, 1])('does not count against maxTurnover, with a lag of %i', async (lag) => {
    const data = randomData(3, 30, 4);
    const values = {
      A0: data.dates.map(() => 1),
      A1: data.dates.map(() => 1),
      A2: data.dates.map((_, t) => (t % 2 ? null : -1)),
    };
    const series = { s: { dates: data.dates, values, maxAge: 0 } };
    const study = { data, window: 10, series, rebalance: { lag }, constraints: { maxTurnover: 0.01 } };
    // Two or three assets reach the threshold, so the share moves between 1 and 2/3.
    const select = [
      { by, top: 3 },
      { by, above: 0 },
    ];
    const traded = async (rules) => {
      const { rebalances } = await walk({ ...study, select, ...rules }, 'min-variance');
      return rebalances.slice(0, -1).map(({ weights, tradedWeights }) => tradedWeights ?? weights);
    };
    const [whole, parts] = [await traded({}), await traded({ unselected: 'safe', safeAsset: 'A3' })];
    parts.forEach((weights, k) => {
      const share = k % 2 ? 2 / 3 : 1;
      expectClose(weights, [share * whole[k][0], share * whole[k][1], 0, 1 - share], 6);
    });
  });
});

test("compares a return with cash's over the same periods, in a window of its own frequency", async () => {
  const dates = datesEvery(1, 120);
  const data = { dates, returns: { Above: dates.map(() => 0.00101), Below: dates.map(() => 0.00099) } };
  const riskFree = { column: 'RF' };
  data.returns.RF = dates.map(() => 0.001);
  const select = [{ by: 'return', periods: 3, skip: 1, above: 'risk-free' }];
  const { rebalances } = await walk({ data, riskFree, window: { length: 5, frequency: 'weekly' }, select });
  expect(new Set(rebalances.map(({ weights }) => weights.join()))).toEqual(new Set(['1,0']));
});

test.each([
  ['NO_SCORES_YET', { series: { s: { dates: ['2030-01-01'], values: { A0: [1] } } } }],
  ['BAND_HIDES_SIGNALS', { rebalance: { band: 0.05 } }],
  ['SAFE_ASSET_NOT_DRAWN', { safeAsset: 'A1', universes: { count: 2, assets: 3 } }],
  ['IDLE_VIEW', { estimator: { views: [{ weights: { A0: 1 }, return: 0.1, from: '2030-01-01' }] } }],
])('warns with %s', async (code, keys) => {
  const codes = async (more) =>
    (await walk({ ...scored([1]), select: [{ by, top: 1 }], ...more })).result.warnings.map((one) => one.code);
  expect(await codes(keys)).toContain(code);
  expect(await codes({})).toEqual([]);
});

test('an expanding window keeps the rows that it had before the first step', async () => {
  const data = randomData(1, 12, 2);
  data.returns.slice(0, 4).forEach((row) => (row[1] = NaN));
  const lengths = [];
  const spy = { name: 'spy', allocate: ({ window }) => (lengths.push(window.length), [1]) };
  await walk({ data, window: { length: 3, expanding: true }, select: [{ assets: ['A0'] }] }, spy);
  expect(lengths).toEqual([3, 4, 5, 6, 3, 4, 5, 6, 7]);
});

test('a grid sweeps a key of a step, tuned chooses, and the benchmark selects nothing', async () => {
  const study = { data: randomData(2, 60, 5), window: 12, select: [{ by: 'return', top: 1 }] };
  const swept = await runStudy({
    ...study,
    strategies: [{ use: 'equal-weight', grid: { 'select.0.top': [2, 3] } }, 'tuned'],
  });
  const alone = await runStudy({ ...study, select: [{ by: 'return', top: 3 }], strategies: ['equal-weight'] });
  const plain = await runStudy({ ...study, strategies: [{ use: 'equal-weight', select: [] }] });
  expect(byName(swept, 'equal-weight select.0.top=3').wealth).toEqual(alone.strategies[0].wealth);
  expect(byName(swept, 'tuned').followed).not.toEqual([]);
  expect([swept, alone].map(({ benchmark }) => benchmark.wealth)).toEqual(
    [plain, plain].map(({ benchmark }) => benchmark.wealth),
  );
  expect([alone.benchmark.name, plain.benchmark.name]).toEqual(['equal-weight (1/n)', 'equal-weight']);
});

test('the report says what is selected and estimated, from the database alone, and keeps names as text', async () => {
  const { data, series } = scored([1, 2, 3]);
  const [db, out] = ['runs.db', 'report.html'].map((file) => join(folderWith(), file));
  const select = [
    { by: 'return', periods: 1, skip: 1, top: 0.5 },
    { by: { series: '<b>' }, above: 1 },
  ];
  const estimator = { covariance: 'oas', views: [{ weights: { A0: 1, A1: -0.5 }, return: 0.05, from: '2001-01-01' }] };
  await runStudy(
    {
      data,
      series: { '<b>': series.s },
      window: 2,
      select,
      estimator,
      unselected: 'safe',
      strategies: ['mean-variance'],
    },
    { db },
  );
  await loadRun(db, 1, { out });
  const page = readFileSync(out, 'utf8');
  expect(page).toContain(
    'the 50% with the highest return over 1 week up to 1 week ago, and of those the ones whose value of the series &#60;b&#62; is above 1',
  );
  for (const words of ['A0 − 0.5 A1 earns 5% a year', 'oracle approximating', 'Assets selected'])
    expect(page).toContain(words);
});

test("the report counts a step's periods and a half-life in the window's frequency", async () => {
  const [db, out] = ['runs.db', 'report.html'].map((file) => join(folderWith(), file));
  await runStudy(
    {
      data: randomData(1, 60, 3),
      window: { length: 6, frequency: 'monthly' },
      select: [{ by: 'return', periods: 3, top: 2 }],
      estimator: { covariance: 'exponential', halfLife: 4 },
      strategies: ['min-variance'],
    },
    { db },
  );
  await loadRun(db, 1, { out });
  const page = readFileSync(out, 'utf8');
  expect(page.match(/(highest return over|half-life is) \d \w+/g)).toEqual([
    'highest return over 3 months',
    'half-life is 4 months',
  ]);
});

test.each([
  [
    { select: [{ by: 'return', periods: 3, skip: 1, top: 1 }] },
    /select\[0\].*periods 3 and skip 1 takes 4 returns, but the window has 3/,
  ],
  [{ select: [{ by: 'volatility', skip: 2, top: 1 }] }, /periods of 2 or more/],
  [{ select: [{ by: { series: 'z' }, top: 1 }] }, /"z", which the study does not have. Did you mean "s"/],
  [{ select: [{ by, periods: 2, top: 1 }] }, /no effect on a series/],
  [{ select: [{ assets: ['A99'] }] }, /"A99", which is not an asset/],
  [{ select: [{ by, top: 1 }], safeAsset: 'Bonds' }, /safeAsset names "Bonds"/],
  [{ select: [{ by, top: 2.5 }] }, /whole number of assets/],
  [{ select: [{ by, top: 1, above: 0 }] }, /both top and above/],
  [{ select: [{ top: 1 }] }, /by is missing/],
  [{ select: [{ by: 'trend', above: 'risk-free' }] }, /only by: return/],
  [
    { select: [{ by, top: 1 }], strategies: [{ use: 'cvar', grid: { 'select.1.top': [1, 2] } }] },
    /item that the list does not have/,
  ],
  [{ strategies: [{ use: 'cvar', grid: { 'select.0.top': [1, 2] } }] }, /item that the list does not have/],
  [{ strategies: ['cvar', { use: 'tuned', select: [] }] }, /no effect on "tuned"/],
  [{ universes: { count: 2, blockLength: 1 } }, /dated values of the series s/],
])('refuses %j', async (keys, message) => {
  await expect(runStudy({ ...scored([1]), window: 3, strategies: ['equal-weight'], ...keys })).rejects.toThrow(message);
});

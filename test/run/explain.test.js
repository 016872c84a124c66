import { describe, expect, test } from 'vitest';
import * as core from '../../src/core.js';
import {
  atMost,
  cvar,
  defineStrategy,
  distortionRisk,
  explain,
  meanLoss,
  runStudy,
  variance,
} from '../../src/index.js';
import { byName, cli, cliJson, datesEvery, DOW30, folderWith, randomData } from '../helpers.js';

const ASSETS = ['AA', 'KO', 'XOM', 'GE', 'IBM', 'JNJ'];
const DOW = { data: { file: DOW30, frequency: 'weekly', assets: ASSETS, from: '1996-01-01' }, window: 40 };
const total = (values) => values.reduce((a, b) => a + b, 0);
const reasonsOf = ({ assets }) => Object.fromEntries(assets.map(({ asset, reason }) => [asset, reason]));
const only = async (study, options) => (await explain(study, { workers: 1, ...options })).strategies[0];

describe('the decision', () => {
  const study = {
    ...DOW,
    costs: { bps: 20 },
    riskFree: 0.04,
    flows: [{ every: 'month', amount: 1 }],
    constraints: { maxWeight: 0.4 },
    rebalance: { every: 3 },
    strategies: [
      { use: 'cvar', rebalance: { lag: 2 }, constraints: { maxTurnover: 0.1 } },
      { use: 'mean-variance', rebalance: { band: 0.05 }, cash: { volatilityTarget: 0.1 } },
      { use: 'min-variance', select: [{ by: 'return', top: 4 }], rebalance: { every: 'quarter' } },
      'buy-and-hold',
      { use: 'tuned', params: { warmup: 10 } },
      { use: 'blend', params: { shares: { cvar: 0.5, 'min-variance': 0.5 } } },
    ],
  };

  test('is the very one that a run made, on any number of workers', async () => {
    const result = await runStudy(study, { workers: 1 });
    for (const [date, workers] of [
      [result.dates[0], 1],
      ['1999-03-17', 2],
      [result.dates[65], 1],
      ['2030-01-01', 1],
    ]) {
      const explanation = await explain(study, { date, workers });
      expect(explanation.strategies.map(({ name }) => name)).toEqual(result.strategies.map(({ name }) => name));
      for (const { name, assets, ...explained } of explanation.strategies) {
        const {
          date: day,
          tradedOn,
          status,
          objective,
          weights,
        } = byName(result, name).rebalances.findLast((one) => one.date <= date);
        expect({ ...explained, weights: assets.map(({ weight }) => weight) }, `${name} on ${date}`).toMatchObject({
          date: day,
          tradedOn,
          status,
          objective,
          weights,
        });
        expect(total(assets.map(({ riskShare }) => riskShare))).toBeCloseTo(1, 9);
      }
      expect(explanation.date).toBe(
        explanation.strategies
          .map(({ date }) => date)
          .sort()
          .at(-1),
      );
    }
  });

  test('knows nothing of later returns', async () => {
    const data = randomData(3, 60, 4);
    const later = { ...data, returns: data.returns.map((row, t) => (t > 40 ? row.map((value) => -3 * value) : row)) };
    const on = (data) =>
      core.explain(
        { data, window: 20, constraints: { maxWeight: 0.3 }, strategies: ['cvar', 'tuned'] },
        { date: data.dates[40] },
      );
    expect(await on(later)).toEqual(await on(data));
  });

  test('must not be before the first', async () => {
    await expect(explain({ ...DOW, strategies: ['cvar'] }, { date: '1990-01-01' })).rejects.toThrow(
      'Give a date from 1996-10-11 on',
    );
  });
});

describe('shares of the risk', () => {
  test('are the weights at the least variance, and the budgets under risk parity', async () => {
    const budgets = { KO: 0.5 };
    const { strategies } = await explain({
      ...DOW,
      strategies: ['min-variance', { use: 'risk-parity', params: { measure: 'semivariance', budgets } }],
    });
    for (const { weight, riskShare } of strategies[0].assets) expect(riskShare).toBeCloseTo(weight, 8);
    for (const { asset, riskShare } of strategies[1].assets) expect(riskShare).toBeCloseTo(budgets[asset] ?? 0.1, 5);
  });

  test('are the budgets under risk parity at a kink too, unless a bound has moved the weights', async () => {
    const strategy = { use: 'risk-parity', params: { measure: 'cvar', confidence: 0.8 } };
    const sharesUnder = async (constraints) =>
      (await only({ ...DOW, rebalance: 'never', constraints, strategies: [strategy] })).assets.map(
        ({ riskShare }) => riskShare,
      );
    expect(await sharesUnder({})).toEqual(Array(6).fill(expect.closeTo(1 / 6, 6)));
    expect((await sharesUnder({ bounds: { KO: { max: 0.02 } } }))[1]).toBeLessThan(0.1);
  });

  test("of CVaR are each asset's part of the worst losses", async () => {
    const data = randomData(5, 21, 2);
    const strategy = { use: 'cvar', params: { confidence: 0.9 }, constraints: { minWeight: 0.5 } };
    const { assets } = await only({ data, window: 20, strategies: [strategy] });
    const worst = data.returns
      .slice(0, 20)
      .sort((a, b) => total(a) - total(b))
      .slice(0, 2);
    expect(assets[0].riskShare).toBeCloseTo(total(worst.map(([first]) => first)) / total(worst.flat()), 12);
  });

  test('give none to a cash asset, whose bound has a price', async () => {
    const constraints = { bounds: { Cash: { max: 0.3 } } };
    const { assets, binding } = await only({
      ...DOW,
      cashAsset: 'Cash',
      riskFree: 0.04,
      constraints,
      strategies: ['min-variance'],
    });
    expect(assets.at(-1)).toMatchObject({
      asset: 'Cash',
      weight: expect.closeTo(0.3, 9),
      riskShare: 0,
      reason: 'at its upper bound',
    });
    expect(binding[0]).toMatchObject({ constraint: 'bounds', asset: 'Cash' });
  });

  test('are null without a window', async () => {
    const { assets, sentences } = await only({ ...DOW, window: 0, strategies: ['equal-weight'] });
    expect(assets.map(({ riskShare }) => riskShare)).toEqual(Array(6).fill(null));
    expect(sentences.join()).toContain('no window');
  });
});

describe('reasons', () => {
  test('tell a late listing, a dropped asset and the safe one apart', async () => {
    const returns = Array.from({ length: 12 }, (_, t) => [
      0.02 + 0.01 * Math.sin(t),
      -0.02 + 0.01 * Math.cos(t),
      0.001 * (t % 3),
      t < 8 ? null : 0.01,
    ]);
    const explained = await only({
      data: { dates: datesEvery(7, 12), assets: ['up', 'down', 'bonds', 'late'], returns },
      window: 6,
      select: [{ by: 'return', above: 0 }],
      unselected: 'safe',
      safeAsset: 'bonds',
      strategies: ['equal-weight'],
    });
    expect(reasonsOf(explained)).toEqual({
      up: 'set by the strategy',
      down: 'not selected',
      bonds: 'the safe asset, which takes what selection leaves over',
      late: "not eligible: it has 3 of the window's 6 returns",
    });
    expect(explained.assets[2].riskShare).not.toBe(0);
  });

  test('of a rule that was moved to a bound come with no price', async () => {
    const strategy = {
      use: 'fixed-weights',
      params: { weights: { KO: 0.6, GE: 0.4 } },
      constraints: { maxWeight: 0.5 },
    };
    const explained = await only({ ...DOW, strategies: [strategy] });
    expect(explained).toMatchObject({ goal: null, binding: [] });
    expect(reasonsOf(explained)).toMatchObject({
      KO: 'at its upper bound',
      GE: 'set by the strategy, and moved to meet the constraints',
    });
  });

  test.each([
    [
      'hold',
      {
        status: 'fallback',
        binding: [],
        assets: Array(6).fill(expect.objectContaining({ reason: 'left as it had drifted' })),
      },
    ],
    [
      'stop',
      {
        date: null,
        assets: [],
        sentences: ['It has made no decision by then.', expect.stringContaining('failed on 1996-10-11')],
      },
    ],
  ])('under onFailure: %s say what happened', async (onFailure, expected) => {
    expect(await only({ ...DOW, onFailure, constraints: { minReturn: 0.5 }, strategies: ['cvar'] })).toMatchObject(
      expected,
    );
  });
});

test.each([
  [{ use: 'min-variance', cash: { reserve: 0.2 } }, 'multiplied by 0.8. Its constraints'],
  [
    { use: 'min-variance', constraints: { maxTurnover: 0.001 }, cash: { volatilityTarget: 0.05 } },
    'maxTurnover allowed only part',
  ],
  [{ use: 'inverse-volatility', constraints: { maxAssets: 2 } }, 'breaks maxAssets 2'],
  [{ use: 'mean-variance' }, 'minimise a weighted sum of mean loss and variance'],
  [{ use: 'buy-and-hold' }, 'chose not to trade'],
])('of %j it says %j', async (strategy, words) => {
  const { sentences } = await only({ ...DOW, rebalance: { every: 20 }, strategies: [strategy] });
  expect(sentences.join(' ')).toContain(words);
});

describe('limits', () => {
  test('are named by their keys, and priced as a run with an eased limit finds', async () => {
    const constraints = (step) => ({
      bounds: { IBM: { max: 0.1 } },
      groups: { oil: { assets: ['XOM'], min: 0.3 } },
      maxTrackingError: 0.05 + step,
    });
    const study = (step) => ({
      ...DOW,
      rebalance: 'never',
      constraints: constraints(step),
      strategies: ['max-return'],
    });
    const { binding, objective } = await only(study(0));
    expect(binding).toEqual(
      expect.arrayContaining([
        expect.objectContaining({ constraint: 'bounds', asset: 'IBM', side: 'max', limit: 0.1 }),
        expect.objectContaining({ constraint: 'groups', name: 'oil', side: 'min', limit: 0.3 }),
      ]),
    );
    const eased = (await runStudy(study(1e-6))).strategies[0].rebalances[0].objective;
    expect(binding.find(({ name }) => name === 'maxTrackingError').price / ((objective - eased) / 1e-6)).toBeCloseTo(
      1,
      3,
    );
  });

  test("of a user's strategy include its own, and its own risk", async () => {
    const mine = defineStrategy({
      name: 'mine',
      risk: (window) => distortionRisk(window, cvar(0.8)),
      allocate: ({ window, optimize }) =>
        optimize({ minimize: meanLoss(window), subjectTo: [atMost(variance(window), 0.001, 'calm')] }).weights,
    });
    const explained = await only({ ...DOW, rebalance: 'never', window: 100, strategies: [mine] });
    expect(explained.ownLimits).toEqual([{ name: 'calm', side: 'max', limit: 0.001, price: expect.any(Number) }]);
    expect(explained.riskMeasure).toBe('CVaR 0.8');
  });
});

describe('the command', () => {
  const files = {
    'study.json': {
      ...DOW,
      rebalance: { every: 26 },
      constraints: { maxWeight: 0.25 },
      strategies: ['max-return', './mine.js'],
    },
    'mine.js': `import { variance } from 'tailwalk';
      export default { name: 'mine', allocate: ({ window, optimize }) => optimize({ minimize: variance(window) }) };`,
  };

  test('explains a plugin in its own process', async () => {
    const { strategies } = await cliJson(
      folderWith(files),
      'explain',
      'study.json',
      '--date',
      '1998-05-06',
      '--strategy',
      'mine',
    );
    expect(strategies).toMatchObject([{ name: 'mine', goal: 'minimise variance' }]);
    expect(strategies[0].binding).not.toEqual([]);
  });

  test('prints sentences and tables', async () => {
    const { stdout } = await cli(folderWith(files), 'explain', 'study.json', '--strategy', 'max-return');
    expect(stdout).toMatch(/Raising maxWeight for \w+ from 0.25 to 0.26 would improve the objective by about 0.0/);
    expect(stdout).toMatch(/25.00% .* at its upper bound/);
  });

  test.each([
    [['--date', '10/10/1998'], 'yyyy-MM-dd'],
    [['--strategy', 'max-retrun'], 'max-return'],
  ])('refuses %j', async (args, words) => {
    expect(await cli(folderWith(files), 'explain', 'study.json', ...args)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(words),
    });
  });
});

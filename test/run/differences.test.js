import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { compareRuns, runStudy } from '../../src/index.js';
import { settingDifferences } from '../../src/run/index.js';
import { cli, cliJson, folderWith, query, randomData } from '../helpers.js';

const differencesOf = (...studies) =>
  Object.fromEntries(
    settingDifferences(studies.map((study, i) => ({ id: i + 1, study, dataHash: 'same', results: [] }))).map(
      ({ setting, values }) => [setting, Object.values(values)],
    ),
  );

test.each([
  [{}, { costs: { bps: 10 } }, { 'costs.bps': ['default', '10'] }],
  [{ initialWealth: 100 }, { initialWealth: 5 }, { initialWealth: ['default', '5'] }],
  [{ window: 10 }, { window: { length: 10, expanding: true } }, { window: ['10', 'expanding: true, length: 10'] }],
  [{ costs: {} }, { costs: { impact: {} } }, { 'costs.impact': ['default', 'with its defaults'] }],
  [{ flows: [] }, { flows: [{ every: 'month', amount: 5 }] }, { flows: ['default', 'amount: 5, every: month'] }],
  [
    { strategies: ['mad', 'cvar'] },
    { strategies: [{ use: 'cvar', params: { confidence: 0.9 } }] },
    { 'strategies.mad': ['included', 'not included'], 'strategies.cvar.params.confidence': ['default', '0.9'] },
  ],
  [
    { strategies: [{ use: 'fixed-weights', name: 'mix', params: { weights: { A: 1 } } }] },
    { strategies: [{ use: 'fixed-weights', name: 'mix', params: { weights: { B: 1 } } }] },
    { 'strategies.mix.params.weights': ['A: 1', 'B: 1'] },
  ],
  [
    { strategies: [{ use: 'mad', name: 'x' }] },
    { strategies: [{ use: 'cvar', name: 'x' }] },
    { 'strategies.x.use': ['mad', 'cvar'] },
  ],
])('%j against %j', (a, b, expected) => expect(differencesOf(a, b)).toEqual(expected));

test('order, short forms and the defaults of a later release are no differences', () => {
  const early = {
    strategies: ['mad', 'cvar'],
    costs: { bps: 1, minTrade: 2 },
    universes: { count: 2 },
    frontiers: [{}],
  };
  const late = {
    title: 'Later',
    strategies: [{ use: 'cvar' }, 'mad'],
    costs: { minTrade: 2, bps: 1 },
    universes: { count: 2, seed: 1 },
    frontiers: [{ kind: 'mean-risk' }],
    evaluation: { periods: [], seed: 1, resamples: 1999 },
    flows: [],
    timeout: 30,
  };
  expect(differencesOf(early, late)).toEqual({});
});

describe('of stored runs', () => {
  const study = { title: 'Trial', data: randomData(1, 70, 3), window: 10, strategies: ['mad', 'cvar'] };
  async function storing(...changes) {
    const folder = folderWith();
    const db = join(folder, 'tailwalk.db');
    const results = [];
    for (const change of changes) results.push(await runStudy({ ...study, ...change }, { db, workers: 1 }));
    return { folder, db, results };
  }

  test('runs says what sets each apart from the first of its title', async () => {
    const { folder } = await storing(
      {},
      { costs: { bps: 10 } },
      { costs: { bps: 10 } },
      { data: randomData(2, 70, 3) },
      { riskFree: 0.02, strategies: ['mad', 'wang'] },
      { title: 'Another', window: 12 },
    );
    const { stdout } = await cli(folder, 'runs');
    expect(stdout).toMatch(
      /^1 .*\d\n2 .* costs\.bps=10\n3 .* same as run 2\n4 .* data checksum \w{8}\n5 .*\d {2}riskFree=0.02; without cvar; with wang\n\nAnother/m,
    );
    const { runs } = await cliJson(folder, 'runs');
    expect(runs[1].differences).toMatchObject({ 'costs.bps': '10', riskFree: 'default' });
    expect(runs[5].differences).toEqual({});
  });

  test('settings that change the hash of the data are not taken for other data', async () => {
    const data = { dates: study.data.dates, prices: { A: study.data.returns.map(([r]) => 1 + r) } };
    const windowless = { use: 'equal-weight', window: 0 };
    const { folder, results } = await storing({ data }, { data, strategies: ['mad', 'cvar', windowless] });
    expect(results[0].dataHash).not.toBe(results[1].dataHash);
    expect((await cliJson(folder, 'runs')).runs[1].differences).toEqual({ 'strategies.equal-weight': 'included' });
  });

  test("a change in a plugin's code shows in both commands", async () => {
    const mine = (weights) => ({ strategies: [{ name: 'mine', allocate: () => weights }] });
    const { folder, db } = await storing(mine([1, 0, 0]), mine([0, 1, 0]));
    expect((await cli(folder, 'runs')).stdout).toContain('results variant 2');
    expect((await compareRuns(db, [1, 2])).differences).toMatchObject([{ values: { 1: 'variant 1', 2: 'variant 2' } }]);
  });

  test('compare gives them in the terminal and the JSON, without the defaults that an old run lacks', async () => {
    const { folder, db, results } = await storing({}, { costs: { bps: 10 } });
    await query(db, "UPDATE runs SET study = json_remove(study, '$.timeout', '$.evaluation.seed') WHERE id = 1");
    expect((await cliJson(folder, 'compare', '1', '2')).differences).toEqual([
      { setting: 'costs.bps', values: { 1: 'default', 2: '10' } },
    ]);
    expect((await cli(folder, 'compare', '2', '1')).stdout).toMatch(/Run 2 +Run 1\ncosts.bps +10 +default/);
    expect(results[0]).not.toHaveProperty('differences');
  });

  test('a strategy that two runs share is tested once, and keeps its own figures', async () => {
    const costs = { bps: 10 };
    const strategies = ['equal-weight', 'mad', 'max-return'];
    const data = randomData(3, 200, 3);
    data.returns.forEach((row) => (row[2] += 0.02));
    const all = { data, costs, strategies: [...strategies, 'cvar'] };
    const { db, results } = await storing({ data, costs, strategies }, { ...all, initialWealth: 1000 });
    const [, alone] = results;
    const both = await compareRuns(db, [1, 2]);
    expect(
      alone.comparisons.some(({ pValue, adjustedPValue }) => pValue < adjustedPValue && adjustedPValue < 0.5),
    ).toBe(true);
    expect(both.trials).toBe(alone.trials);
    for (const { strategy, adjustedPValue, outcome } of alone.comparisons) {
      const copy = both.comparisons.find((one) => one.strategy === `${strategy} (run 2)`);
      expect(copy).toMatchObject({ adjustedPValue: expect.closeTo(adjustedPValue, 9), outcome });
    }
    expect(both.comparisons).toHaveLength(6);
    expect(both.strategies[4].metrics.costsPaid).toBeCloseTo(10 * both.strategies[1].metrics.costsPaid, 6);
    expect(both.strategies[4].deflatedSharpe).toBeCloseTo(alone.strategies[1].deflatedSharpe, 9);
    expect(both.warnings[0].message).toContain('mad (run 2) = mad (run 1)');
  });
});

import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { atLeast, distanceFrom, linear, loadRun, runStudy } from '../../src/index.js';
import { byName, dataOf, folderWith, numbersOf, randomData } from '../helpers.js';
import { expectClose, walk } from './support.js';

/** Optimises its way to these weights, and so is bound by the study's rules. */
const aimingAt = (target, more = () => ({})) => ({
  name: 'aiming',
  allocate: ({ optimize }) => optimize({ minimize: distanceFrom(target), ...more() }),
});
const flat = (count, assets) => Array.from({ length: count }, () => Array(assets).fill(0));
/** The returns that carry a portfolio from one set of weights to another, and leave its value as it is. */
const move = (from, to) => to.map((weight, j) => weight / from[j] - 1);

describe('where maxTurnover puts the other constraints out of reach', () => {
  const even = [0.25, 0.25, 0.25, 0.25];
  const after = (drifted, constraints, { use = aimingAt(even), ...more } = {}) =>
    walk({ data: dataOf(move(even, drifted), ...flat(6, 4)), constraints, ...more }, use);

  test('each trade cuts the breach by all of it, until the strategy decides again', async () => {
    const { rebalances } = await after([0.37, 0.21, 0.21, 0.21], { maxWeight: 0.3, maxTurnover: 0.02 });
    expectClose(
      rebalances.map(({ weights }) => weights[0]),
      [0.25, 0.35, 0.33, 0.31, 0.29, 0.27, 0.25],
      8,
    );
    expect(rebalances.map(({ status }) => status).join()).toBe('ok,fallback,fallback,fallback,ok,ok,ok');
    expect(rebalances[1].reason).toMatch(/maxTurnover.*out of reach.*breach as small/);
    expectClose(rebalances[1].weights, [0.35, 0.65 / 3, 0.65 / 3, 0.65 / 3], 8);
  });

  test.each([
    [
      'a sale over a cap buys what is under a floor',
      [0.4, 0.1, 0.25, 0.25],
      { minWeight: 0.2 },
      [0.38, 0.12, 0.25, 0.25],
    ],
    ['the larger of two breaches shrinks first', [0.4, 0.33, 0.135, 0.135], {}, [0.38, 0.33, 0.145, 0.145]],
    [
      'a group is brought down, and no cap is broken for it',
      [0.28, 0.28, 0.3, 0.14],
      { groups: { pair: { assets: ['A', 'B'], max: 0.5 } } },
      [0.27, 0.27, 0.3, 0.16],
    ],
  ])('%s', async (_, drifted, constraints, expected) => {
    const { rebalances } = await after(drifted, { maxWeight: 0.3, maxTurnover: 0.02, ...constraints });
    expectClose(rebalances[1].weights, expected, 7);
  });

  test("a strategy's own constraint is worked towards too", async () => {
    const use = aimingAt(even, () => ({ subjectTo: [atLeast(linear([0, 0, 0, 1]), 0.25)] }));
    const { rebalances } = await after([0.3, 0.3, 0.3, 0.1], { maxTurnover: 0.06 }, { use });
    expectClose(rebalances[1].weights, [0.28, 0.28, 0.28, 0.16], 7);
  });

  test('a limit on risk is approached by selling the riskiest asset for the safest', async () => {
    const rows = [...Array(3).keys()].flatMap(() => [0.1, -0.1].map((swing) => [swing, 0]));
    const constraints = { maxTurnover: 0.01, riskLimits: [{ measure: 'stdev', max: 0.01 }] };
    const { rebalances } = await walk({ data: dataOf(...rows), constraints }, aimingAt([0.5, 0.5]));
    expectClose(rebalances[1].weights, [0.55 / 1.05 - 0.01, 0.5 / 1.05 + 0.01], 7);
  });

  test('nothing is traded where the constraints fail whatever the turnover, or the strategy throws', async () => {
    const drifted = [0.37, 0.21, 0.21, 0.21];
    const crashing = { name: 'crashing', allocate: () => JSON.parse('') };
    for (const [more, use] of [[{ minReturn: 1 }], [{}, crashing]]) {
      const { rebalances } = await after(drifted, { maxWeight: 0.3, maxTurnover: 0.02, ...more }, { use });
      expectClose(rebalances.at(-1).weights, drifted);
    }
  });

  test('a fallback to 1/n keeps to the limit, and stop stops', async () => {
    const constraints = { maxWeight: 0.3, maxTurnover: 0.02 };
    const drifted = [0.37, 0.21, 0.21, 0.21];
    const { rebalances } = await after(drifted, constraints, { onFailure: 'equal-weight' });
    expect(rebalances[1]).toMatchObject({ status: 'fallback', turnover: expect.closeTo(0.02, 8) });
    expect((await after(drifted, constraints, { onFailure: 'stop' })).status).toBe('failed');
  });

  test("a new listing's floor is reached in steps, and the proceeds of a delisting are reinvested at once", async () => {
    const data = dataOf([0, 0, 0], [0, NaN, 0], [0, NaN, 0], [0, NaN, 0]);
    data.returns[0] = data.returns[1] = [0, 0, NaN];
    const constraints = { minWeight: 0.4, maxTurnover: 0.02, bounds: { A: { min: 0 } } };
    const bothHalf = { name: 'half', allocate: ({ optimize }) => optimize({ minimize: distanceFrom([0.5, 0.5]) }) };
    expectClose((await walk({ data, constraints }, bothHalf)).rebalances[2].weights, [0.5, 0, 0.5], 8);
    data.returns.forEach((row) => (row[1] = 0));
    const { rebalances } = await walk({ data, constraints: { minWeight: 0.1, maxTurnover: 0.02 } }, 'max-return');
    expectClose(rebalances.slice(2).map(({ weights }) => weights[2]), [0.02, 0.04], 8); // prettier-ignore
  });
});

describe('the limit holds for the trade that is made', () => {
  test('after a lag, the decision stays on record beside the weights that were reached', async () => {
    const data = dataOf([0, 0], [0, 0], move([0.5, 0.5], [0.6, 0.4]), [0.1, 0]);
    const study = { data, rebalance: { every: 2, lag: 1 }, constraints: { maxTurnover: 0.02 } };
    const { rebalances, wealth } = await walk(study, aimingAt([0.5, 0.5]));
    expectClose(rebalances[1].weights, [0.5, 0.5]);
    expectClose(rebalances[1].tradedWeights, [0.58, 0.42], 8);
    expect(rebalances[1]).toMatchObject({ status: 'ok', turnover: expect.closeTo(0.02, 8) });
    expect(wealth.at(-1)).toBeCloseTo(105.8, 6);
  });

  test('a strategy that does not optimise is not cut, and the run says so', async () => {
    const data = dataOf([0, 0], [0, 0], move([0.5, 0.5], [0.6, 0.4]), [0, 0]);
    const { rebalances, result } = await walk({
      data,
      rebalance: { every: 2, lag: 1 },
      constraints: { maxTurnover: 0.02 },
    });
    expect(rebalances[1].turnover).toBeCloseTo(0.1, 10);
    expect(result.warnings).toContainEqual(expect.objectContaining({ code: 'RULE_NOT_APPLIED' }));
  });

  test('by the money traded, under any lag, costs, cash, flows and late listing', async () => {
    const rules = fc.record({
      seed: fc.nat(99),
      use: fc.constantFrom('min-variance', 'mean-variance', 'cvar', 'max-return'),
      rebalance: fc.record({ every: fc.integer({ min: 1, max: 3 }), lag: fc.nat(3) }),
      cash: fc.constantFrom({}, { reserve: 0.2 }, { volatilityTarget: 0.1, maxLeverage: 2 }),
      limits: fc.constantFrom({}, { maxWeight: 0.3 }, { minWeight: 0.1 }, { minWeight: -0.2, maxLeverage: 1.3 }),
      maxTurnover: fc.constantFrom(0, 0.005, 0.03),
      onFailure: fc.constantFrom('hold', 'equal-weight'),
    });
    const property = fc.asyncProperty(rules, async ({ seed, use, limits, maxTurnover, ...more }) => {
      const data = randomData(seed, 40, 5);
      data.returns.slice(0, 12).forEach((row) => (row[4] = NaN));
      const study = { data, window: 10, constraints: { ...limits, maxTurnover }, ...more };
      const { periods, rebalances } = await walk(study, use);
      const later = periods.slice(more.rebalance.lag + 1);
      later.forEach(({ trades = [] }, k) => {
        const side = (sign) => [...trades].reduce((total, amount) => total + Math.max(0, sign * amount), 0);
        expect(Math.max(side(1), side(-1)) / periods[k + more.rebalance.lag].wealth).toBeLessThan(maxTurnover + 1e-7);
      });
      expect(rebalances.map(({ reason }) => reason).join()).not.toMatch(/No trade within|No solver/);
      const flows = [{ every: 'month', amount: 5 }];
      const { rebalances: costly } = await walk({ ...study, costs: { bps: 20 }, flows }, use);
      expect(Math.max(...costly.map(({ turnover }) => turnover))).toBeLessThan(maxTurnover + 1e-7);
    });
    await fc.assert(property, { seed: 1, numRuns: 40 });
  });

  test('cut trades are the same on threads and from the database, and a follower makes them too', async () => {
    const db = join(folderWith(), 'runs.db');
    const strategies = ['min-variance', { use: 'blend', params: { shares: { 'min-variance': 1 } } }];
    const rebalance = { every: 4, lag: 2 };
    const study = {
      data: randomData(3, 160, 4),
      window: 20,
      rebalance,
      constraints: { maxTurnover: 0.01 },
      strategies,
    };
    const result = await runStudy(study, { db, workers: 2 });
    const { rebalances, wealth } = byName(result, 'min-variance');
    expect(rebalances.filter(({ tradedWeights }) => tradedWeights).length).toBeGreaterThan(10);
    expectClose(byName(result, 'blend').wealth, wealth, 8);
    expect(numbersOf(await runStudy(study, { workers: 1 }))).toBe(numbersOf(result));
    expect((await loadRun(db)).strategies[0].rebalances).toEqual(rebalances);
  });
});

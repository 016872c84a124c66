// With two assets and a linear objective, the optimiser switches exactly when the gain in mean beats the cost over H.
import { describe, expect, test } from 'vitest';
import { allocate, linear, ratio, runStudy, stdev } from '../../src/index.js';
import { expectClose, walk } from '../backtest/support.js';
import { dataOf, randomData } from '../helpers.js';

/** Buys the first asset, and from then on expects the last of the window to earn `gain` more. */
const switcher = (gain, problem = {}) => ({
  name: 'switcher',
  allocate({ window: { assets }, state, optimize }) {
    const [best, mean] = state.bought ? [assets.length - 1, gain] : [0, 1];
    state.bought = true;
    return optimize({ minimize: linear(assets.map((_, j) => (j === best ? -mean : 0))), ...problem });
  },
});
const data = dataOf([0, 0], [0, 0], [0, 0]);
/** A switch costs (0.1% + 0.3%) / 4 = 0.001. */
const costs = { bps: 10, bpsByAsset: { B: 30 }, amortize: 4 };

describe.each([
  ['alone', {}, 0.001, 1],
  ['after a lag, from the target that is still to be bought', { rebalance: { lag: 2 } }, 0.001, 1],
  ["beside a reserve, in the strategy's own portfolio", { cash: { reserve: 0.5 } }, 0.001, 0.5],
  ['beside a turnover penalty', { constraints: { turnoverPenalty: 0.002 } }, 0.003, 1],
  ['into cash, which is free to trade', { cashAsset: 'Cash' }, 0.00025, 1],
  ['beside a fixed fee, which it does not weigh', { costs: { ...costs, feePerTrade: 1 } }, 0.001, 1],
])('%s', (_, rules, hurdle, invested) => {
  const decisions = async (gain) => (await walk({ data, costs, ...rules }, switcher(gain))).rebalances;

  test('a gain just below the cost is left, and the first purchase is exempt', async () => {
    const [first, second] = await decisions(0.99 * hurdle);
    expectClose([first.objective, second.objective, second.weights[0]], [-1, 0, invested]);
  });

  test('a gain just above it is taken, and the objective is net of the cost', async () => {
    const [, { objective, weights }] = await decisions(1.01 * hurdle);
    expectClose([objective, weights.at(-1)], [-0.01 * hurdle, invested]);
  });
});

test('each asset keeps its own rate while another is not yet listed', async () => {
  const late = { ...dataOf([0, NaN, 0], [0, 0, 0], [0, 0, 0]), assets: ['A', 'Late', 'B'] };
  for (const t of [0, 1]) late.returns[t] = [0, NaN, 0];
  const { rebalances } = await walk({ data: late, costs }, switcher(0.01));
  expect(rebalances[1].objective).toBeCloseTo(-0.009, 12);
});

test.each(['hard', 'positions'])('rules: %s leaves it out', async (rules) => {
  const { rebalances } = await walk({ data, costs }, switcher(0.0005, { rules }));
  expect(rebalances[1].objective).toBeCloseTo(-0.0005, 12);
});

test('at one rate c it is a turnover penalty of 2c/H, in a sum and in a ratio', async () => {
  const { strategies } = await runStudy({
    data: randomData(3, 50, 5),
    window: 30,
    costs: { bps: 20 },
    strategies: ['mean-variance', 'cvar', 'max-sharpe'].flatMap((use) => [
      { use, name: `${use} amortised`, costs: { amortize: 8 } },
      { use, name: `${use} penalised`, constraints: { turnoverPenalty: 0.0005 } },
    ]),
  });
  const figures = ({ rebalances }) => rebalances.flatMap(({ objective, weights }) => [objective ?? null, ...weights]);
  for (const k of [0, 2, 4]) expectClose(figures(strategies[k]), figures(strategies[k + 1]), 7);
});

test('a ratio that the cost leaves no reward says so', async () => {
  const use = {
    name: 'ratio',
    allocate: ({ window, weights, optimize }) =>
      weights[0] === 0 ? [1, 0] : optimize({ maximize: ratio(linear([-0.0001, 0.0001], 'gain'), stdev(window)) }),
  };
  expect((await walk({ data, costs }, use)).rebalances[1].reason).toMatch(/positive gain after the proportional costs/);
});

test('allocate counts from the holdings, and exempts an account that is all cash', async () => {
  const use = { name: 'B', allocate: ({ optimize }) => optimize({ minimize: linear([0, -0.0005]) }) };
  const today = async (holdings) =>
    (await allocate({ data, window: 2, costs, strategies: [{ use }] }, { holdings })).strategies[0];
  expectClose((await today({ values: { A: 700, B: 300 } })).weights, [0.7, 0.3]);
  expectClose((await today({ values: {}, cash: 1000 })).weights, [0, 1]);
});

test('a rule is told that it had no effect, unless it lifts it or is the unlisted 1/n', async () => {
  const warned = async (...strategies) => {
    const study = { data: randomData(1, 14, 3), window: 10, costs: { bps: 10, amortize: 4 }, strategies };
    const { warnings } = await runStudy(study);
    return warnings.filter(({ code }) => /RULE/.test(code)).map(({ strategy, message }) => [strategy, message]);
  };
  const capped = { use: 'inverse-volatility', constraints: { maxWeight: 0.334 } };
  expect(await warned('min-variance', capped)).toEqual([
    ['inverse-volatility', expect.stringMatching(/costs.amortize had no effect/)],
  ]);
  expect(await warned('min-variance', { use: 'equal-weight', costs: { amortize: null } })).toEqual([]);
  await expect(warned('min-variance', { use: 'tuned', costs: { amortize: 2 } })).rejects.toThrow(
    /amortize has no effect/,
  );
  await expect(warned({ use: 'cvar', costs: { amortize: 0 } })).rejects.toThrow(/amortize is 0, but must be/);
});

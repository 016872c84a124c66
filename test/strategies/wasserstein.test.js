import { expect, it } from 'vitest';
import { contextFactory } from '../../src/analysis/index.js';
import { allocate, cvarOf, dowWindow, near, plugins, returnsOf, tailMean } from './support.js';

const window = dowWindow({ assets: 30 });
const largest = (x) => Math.max(...x.map(Math.abs));

it.each([
  [0, 0.001, 0.017831518673],
  [0, 0.01, 0.028933652211],
  [-1, 0.0002, 0.009835207942],
])(
  "with minWeight %f and radius %f, reaches Clarabel's optimum of the linear program",
  async (minWeight, radius, least) => {
    const x = await allocate('wasserstein-cvar', window, { radius }, { minWeight });
    expect(cvarOf(window, x, 0.95) + (radius / 0.05) * largest(x)).toBeCloseTo(least, 9);
  },
);

it('reports the CVaR that is reached by moving the worst row of the largest position', async () => {
  const { optimize } = contextFactory()(window, { minWeight: -1 });
  const { weights, objective } = plugins['wasserstein-cvar'].allocate(
    { window, optimize },
    { confidence: 0.9, radius: 0.001 },
  );
  const losses = returnsOf(window, [...weights]).map((value) => -value);
  // One row of 100 may move by 100 times the radius.
  losses[losses.indexOf(Math.max(...losses))] += 0.1 * largest([...weights]);
  expect(objective).toBeCloseTo(tailMean(losses, 0.9), 12);
});

it('is cvar at a radius of 0', async () => {
  expect(await allocate('wasserstein-cvar', window, { radius: 0 })).toEqual(near(await allocate('cvar', window), 9));
});

it.each([0, -1])('is 1/n at a large radius, with minWeight %f (Pflug, Pichler and Wozabal)', async (minWeight) => {
  expect(await allocate('wasserstein-cvar', window, { radius: 100 }, { minWeight })).toEqual(
    near(Array(30).fill(1 / 30), 9),
  );
});

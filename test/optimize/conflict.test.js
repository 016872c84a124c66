import { expect, it } from 'vitest';
import { checkConstraints, explainConflict, limitsFor, Optimizer, riskLimitsFor } from '../../src/optimize/index.js';
import { trackingError, variance } from '../../src/terms/index.js';
import { dowWindow, errorOf } from './support.js';

const window = dowWindow({ assets: 8 });
const [A, B, C, D] = window.assets;
const group = (min, max, ...assets) => ({ assets, min, max });

const posed = (constraints) => [
  limitsFor(constraints, window, { trackingError: () => trackingError(window, 52) }),
  riskLimitsFor(constraints, window),
];
const solve = (constraints) => new Optimizer().solve({ minimize: variance(window) }, ...posed(constraints));
const IDLE = { maxLeverage: 2, groups: { idle: group(0, 0.9, D) } };

it.each([
  ['minReturn', 0.05, -1, (minReturn) => ({ minReturn })],
  ['the risk limit', 0.001, 1, (max) => ({ riskLimits: [{ measure: 'ulcer', max }] })],
  ['maxTrackingError', 0.01, 1, (maxTrackingError) => ({ maxTrackingError, bounds: { [A]: { max: 0 } } })],
  [
    'the exposure "beta"',
    3,
    -1,
    (min) => ({ exposures: [{ name: 'beta', values: { [A]: 1.5, [B]: 1 }, min }], maxWeight: 0.3 }),
  ],
  ['minPosition', 0.3, -1, (minPosition) => ({ minPosition, maxWeight: 0.3 })],
])('names %s alone, with the nearest value that works', (name, stated, outwards, limitAt) => {
  const constraints = (value) => ({ ...IDLE, ...limitAt(value) });
  const message = explainConflict(...posed(constraints(stated)));
  expect(message).not.toMatch(/idle|maxLeverage/);
  const nearest = Number(new RegExp(`The nearest value that works is (\\S+) for ${name}`).exec(message)[1]);
  expect(solve(constraints(nearest)).gap).toBeLessThan(1e-7);
  expect(errorOf(() => solve(constraints(nearest - 0.01 * outwards * Math.abs(nearest)))).code).toBe('INFEASIBLE');
});

it('gives a value for each limit of a conflict', () => {
  const groups = { ...IDLE.groups, big: group(0.6, 1, A, C), small: group(0.5, 1, B) };
  expect(explainConflict(...posed({ groups }))).toMatch(
    /works is 0.5 for the group "big" .*, or 0.4 for the group "small"/,
  );
});

it('names maxAssets beside the groups that need more holdings', () => {
  const groups = { a: group(0.1, 1, A), b: group(0.1, 1, B), c: group(0.1, 1, C, D), ...IDLE.groups };
  const message = explainConflict(...posed({ groups, maxAssets: 2 }));
  expect(message).toMatch(/maxAssets 2; the group "a".*"b".*"c".* works is 3 for maxAssets 2, or 0 for the group "a"/);
  expect(message).not.toContain('idle');
});

it('says so where no single value helps, and nothing where there is no conflict', () => {
  const both = { minReturn: 0.05, riskLimits: [{ measure: 'stdev', max: 0.0001 }] };
  expect(explainConflict(...posed(both))).toMatch(/More than one limit must be loosened/);
  expect(explainConflict(...posed(IDLE))).toBeUndefined();
});

it.each([
  [
    { maxAssets: 3, maxWeight: 0.2 },
    /maxAssets 3 and maxWeight 0.2 let only 0.6 .* Raise maxAssets to 5, or maxWeight to 0.3334/,
  ],
  [{ maxAssets: 3, minWeight: 0.01 }, /maxAssets is 3, but minWeight and bounds make 8 assets be held/],
  [{ minPosition: 5 }, /minPosition 5 is above maxWeight 1/],
  [{ minPosition: 0.3, maxWeight: 0.3 }, /needs 4 holdings.* Lower minPosition to 0.25/],
  [{ budget: 80 }, /budget is 80, but weights are fractions. Write 0.8/],
  [{ budget: { min: 1, max: 0.5 } }, /budget has min 1 above max 0.5/],
  [{ budget: 1.5, maxWeight: 0.15 }, /hold only 1.2 of the wealth, not 1.5. Raise it to at least 0.1875/],
  [{ maxLeverage: 0.8 }, /sum to 1; maxLeverage 0.8.* works is 1 for maxLeverage/],
  [{ exposures: [{ values: { Nope: 1 }, max: 1 }] }, /exposures\[0\].values: there is no asset "Nope"/],
  [{ exposures: [{ values: { [A]: 1 }, min: 2 }] }, /works is 1 for the exposure/],
])('refuses %j before any work', (constraints, message) => {
  expect(() => checkConstraints(constraints, window.assets, 'constraints')).toThrow(message);
});

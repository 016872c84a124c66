import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { allocate, dowWindow, meanOf, plugins, sum } from './support.js';

const HEURISTICS = [
  'equal-weight',
  'inverse-volatility',
  'risk-parity',
  'hierarchical-risk-parity',
  'hierarchical-equal-risk',
  'nested-clusters',
  'fixed-weights',
  'buy-and-hold',
  'proportional',
];
const REQUIRED = { 'fixed-weights': { weights: { AA: 0.6, KO: 0.4 } }, proportional: { series: 'size' } };
const context = { series: { size: { latest: (asset) => asset.length } } };
const window = dowWindow();

it.each(Object.keys(plugins))('%s is named after its file, and explains itself and each parameter', (name) => {
  const { params, summary } = plugins[name];
  expect(plugins[name].name).toBe(name);
  const descriptions = Object.values(params ? z.toJSONSchema(params).properties : {}).map((key) => key.description);
  for (const text of [summary, ...descriptions]) expect(text).toMatch(/\.$/);
});

// The others are tested in on-series.test.js.
describe.each(Object.keys(plugins).filter((name) => !plugins[name].setsExposure))('%s', (name) => {
  it('keeps to bounds, groups and leverage, and to a return target if it optimises', async () => {
    const x = await allocate(
      name,
      window,
      REQUIRED[name],
      {
        minWeight: -0.1,
        maxWeight: 0.3,
        bounds: { AA: { max: 0.05 } },
        groups: { pair: { assets: ['AXP', 'T'], min: 0.35 } },
        maxLeverage: 1.2,
        targetReturn: 0.004,
      },
      context,
    );
    expect(sum(x)).toBeCloseTo(1, 9);
    const excesses = [
      -0.1 - Math.min(...x),
      Math.max(...x) - 0.3,
      x[0] - 0.05,
      0.35 - x[1] - x[2],
      sum(x.map(Math.abs)) - 1.2,
    ];
    expect(Math.max(...excesses)).toBeLessThan(1e-8);
    expect(Math.abs(meanOf(window, x) - 0.004) < 1e-9).toBe(!HEURISTICS.includes(name));
  });

  it('copes with more assets than rows, and with a single asset', async () => {
    expect(sum(await allocate(name, dowWindow({ length: 20, assets: 30 }), REQUIRED[name], {}, context))).toBeCloseTo(
      1,
      9,
    );
    const params = name === 'fixed-weights' ? { weights: { AA: 1 } } : REQUIRED[name];
    const [only] = await allocate(name, dowWindow({ assets: 1 }), params, {}, context);
    expect(only).toBeCloseTo(1, 9);
  });
});

it.each([
  ['cvar', { confidence: 95 }, /fraction below 1, such as 0.95/],
  ['cvar', { alpha: 0.95 }, /alpha/],
  ['wang', { beta: 0.4 }, /from 0.5/],
  ['lookback', { delta: 0 }, /above 0/],
  ['mean-variance', { riskAversion: -1 }, /0 or more/],
  ['distortion', { points: [[0.5, 0.2]] }, /concave/],
  [
    'distortion',
    {
      points: [
        [0.5, 0.9],
        [0.2, 0.5],
      ],
    },
    /u rises/,
  ],
  ['distortion', { points: [[0.5, 1.2]] }, /concave/],
  ['elliptical', { dof: 2 }, /above 2/],
  ['elliptical', { measure: 'var', confidence: 0.05 }, /0.5 or more for VaR/],
  ['cvar-robust', { smoothing: 0.001 }, /must go with samples/],
  ['minmax-robust', { quantile: 0.025 }, /unless set is interval/],
  ['minmax-robust', { set: 'interval', quantile: 0.975 }, /lower-tail/],
  ['minmax-robust', { set: 'interval', quantile: 0 }, /unless samples/],
  ['minmax-robust', { covarianceQuantile: 0.025 }, /unless set is interval/],
  ['minmax-robust', { set: 'interval', covarianceQuantile: 0 }, /above 0/],
  ['minmax-robust', { set: 'interval', covarianceQuantile: 0.975 }, /lower-tail/],
  ['nested-clusters', { clusters: 0 }, /whole number, 1 or more/],
  ['hierarchical-equal-risk', { clusters: 2.5 }, /whole number, 1 or more/],
  ['wasserstein-cvar', { radius: -0.001 }, /0 or more/],
  ['weighted-sum', { cvar: -1 }, /0 or more/],
  ['weighted-sum', { mean: 0, variance: 0, cvar: 0 }, /above 0/],
  ['reference-point', { epsilon: 0 }, /above 0/],
  ['mean-variance-cvar', { position: 0.5, tighten: 0.1 }, /not both/],
  ['mean-variance-cvar', { confidence: 0.9, limits: [{ confidence: 0.9, max: 0.1 }] }, /limits alone/],
  ['fixed-weights', { weights: { AA: 60, KO: 40 } }, /sum to 100/],
])('%s refuses %j', (name, params, message) => expect(() => plugins[name].params.parse(params)).toThrow(message));

it.each([
  ['cvar-robust', { sampling: 'chi' }, /3 returns of 3 assets/],
  ['minmax-robust', { sampling: 'chi' }, /more returns than assets/],
  ['risk-parity', { budgets: { Bond: 0.5 } }, /Did you mean "Bonds"/],
  ['risk-parity', { budgets: { Bonds: 0.7, Gold: 0.7 } }, /sum to 1.4/],
  ['risk-parity', { budgets: { Bonds: 0.2, Gold: 0.2, Stocks: 0.2 } }, /sum to 0.6/],
  ['fixed-weights', { weights: { Stock: 1 } }, /Did you mean "Stocks"/],
  ['buy-and-hold', { weights: { constructor: 1 } }, /"constructor", which is not in the data/],
])('%s finds that %j cannot suit the data', (name, params, message) => {
  const setting = { assets: ['Stocks', 'Bonds', 'Gold'], eligible: 3, window: 3 };
  expect(plugins[name].validate(setting, plugins[name].params.parse(params))).toMatch(message);
});

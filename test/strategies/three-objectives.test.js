import { describe, expect, it } from 'vitest';
import { allocate, cvarOf, dowWindow, meanOf, near, sum, varianceOf } from './support.js';

const window = dowWindow();
const figuresOf = (x) => ({ mean: meanOf(window, x), variance: varianceOf(window, x), cvar: cvarOf(window, x, 0.95) });

describe('weighted-sum', () => {
  it("reaches Clarabel's optimum", async () => {
    const x = await allocate('weighted-sum', window, { variance: 5, cvar: 0.2, confidence: 0.9 });
    expect(-meanOf(window, x) + 5 * varianceOf(window, x) + 0.2 * cvarOf(window, x, 0.9)).toBeCloseTo(-0.0016260037, 9);
  });

  it.each([
    [{ variance: 0, cvar: 0 }, 'max-return'],
    [{ mean: 0, cvar: 0 }, 'min-variance'],
    [{ mean: 0, variance: 0 }, 'cvar'],
    [{ mean: 2, variance: 10, cvar: 0 }, 'mean-variance'],
  ])('with %j is %s', async (params, name) => {
    expect(await allocate('weighted-sum', window, params)).toEqual(near(await allocate(name, window), 8));
  });
});

describe('reference-point', () => {
  const IDEAL = { mean: 0.009544075342, variance: 0.000227072871, cvar: 0.022154285794 };

  it.each([
    ['out of reach', { mean: 0.005, variance: 0.0002, cvar: 0.03 }, 0.0000249187],
    ['within reach', { mean: 0.002, variance: 0.001, cvar: 0.05 }, -0.0007993101],
    ['left out', {}, 0.0020119549],
  ])("reaches Clarabel's optimum with aims that are %s", async (_, params, least) => {
    const aim = { ...IDEAL, ...params };
    const got = figuresOf(await allocate('reference-point', window, params));
    const shortfalls = [aim.mean - got.mean, got.variance - aim.variance, got.cvar - aim.cvar];
    expect(Math.max(...shortfalls) + 0.001 * sum(shortfalls)).toBeCloseTo(least, 9);
  });

  it('finds an efficient portfolio again from its own figures', async () => {
    const aim = figuresOf(await allocate('weighted-sum', window, { variance: 5, cvar: 0.2 }));
    const got = figuresOf(await allocate('reference-point', window, aim));
    expect(Object.values(got)).toEqual(near(Object.values(aim), 8));
  });
});

it.each(['weighted-sum', 'reference-point'])(
  '%s is efficient: no less variance has its mean and CVaR',
  async (name) => {
    const { mean, variance, cvar } = figuresOf(await allocate(name, window));
    const limits = [{ confidence: 0.95, max: cvar }];
    const rival = await allocate('mean-variance-cvar', window, { limits }, { minReturn: mean });
    expect(varianceOf(window, rival) / variance).toBeCloseTo(1, 5);
  },
);

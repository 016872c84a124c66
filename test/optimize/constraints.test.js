import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { checkConstraints, constraintsSchema, limitsFor, positionLimits, violation } from '../../src/optimize/index.js';
import { errorOf } from './support.js';

const assets = ['AAPL', 'KO', 'XOM'];
const window = { assets, mean: Float64Array.of(0.03, 0.01, 0.02) };
const check = (constraints) => checkConstraints(constraintsSchema.parse(constraints), assets, 'constraints');

describe('the schema', () => {
  it('adds no defaults, so that overrides merge key by key', () => {
    expect(constraintsSchema.parse({ minReturn: null })).toEqual({ minReturn: null });
    expect(Object.keys(z.toJSONSchema(constraintsSchema).properties)).toContain('riskLimits');
  });

  it.each([
    { maxWieght: 1 },
    { maxLeverage: 0 },
    { maxTurnover: -1 },
    { riskLimits: [{ measure: 'cvar', confidence: 95, max: 1 }] },
    { riskLimits: [{ measure: 'stdev' }] },
  ])('refuses %j', (constraints) => expect(constraintsSchema.safeParse(constraints).success).toBe(false));
});

describe('checkConstraints', () => {
  it.each([
    [{ maxWeight: 0.2 }, /^constraints: maxWeight 0.2 .* at least 0.3334/],
    [{ maxWeight: 20 }, /maxWeight.* is 20, .* Write 0.2 for 20%/],
    [{ maxWeight: 0.33333333 }, /only 0.99999999 of the wealth/],
    [{ minWeight: 0.4 }, /minWeight 0.4 .* at most 0.3333/],
    [{ maxWeight: 0.5, bounds: { KO: { min: 0.6 } } }, /bounds.KO.min 0.6 is above maxWeight 0.5/],
    [{ bounds: { APPL: { max: 0.1 } } }, /constraints.bounds: .*"APPL". Did you mean "AAPL"/],
    [{ groups: { oil: { assets: ['XON'], max: 0.1 } } }, /groups.oil.assets: .*Did you mean "XOM"/],
    [{ groups: { oil: { assets: ['XOM'] } } }, /"oil" limits nothing/],
    [{ groups: { oil: { assets: ['XOM'], min: 0.5, max: 0.1 } } }, /"oil" has min 0.5 above max 0.1/],
    [
      { groups: { a: { assets: ['KO'], min: 0.6 }, b: { assets: ['XOM'], min: 0.6 } } },
      /"a" \(min 0.6\).*"b" \(min 0.6\)/,
    ],
    [{ maxLeverage: 1.2, bounds: { KO: { min: -1, max: -0.2 } } }, /maxLeverage 1.2/],
    [{ minReturn: 0.02, targetReturn: 0.01 }, /targetReturn 0.01 is below minReturn 0.02/],
    [{ riskLimits: [{ measure: 'stdev', max: -1 }] }, /never negative/],
  ])('refuses %j', (constraints, message) => {
    expect(errorOf(() => check(constraints))).toMatchObject({
      name: 'InputError',
      message: expect.stringMatching(message),
    });
  });

  it('accepts limits that leave a single portfolio', () => {
    expect(() => check({ maxWeight: 1 / 3, maxLeverage: 1, groups: { all: { assets, min: 1 } } })).not.toThrow();
  });
});

describe('limits', () => {
  it('pass over assets that are not in the window', () => {
    const limits = limitsFor(
      {
        maxWeight: 0.5,
        bounds: { KO: { max: 0.9 }, NEW: { min: 0.1 } },
        groups: { g: { assets: ['NEW', 'XOM'], max: 0.3 } },
        minReturn: 'equal-weight',
      },
      window,
    );
    expect([[...limits.lower], [...limits.upper], limits.groups[0].members]).toEqual([[0, 0, 0], [0.5, 0.9, 0.5], [2]]);
    expect(limits.minReturn).toBeCloseTo(0.02, 15);
  });

  const limits = limitsFor(
    {
      minWeight: -0.5,
      maxLeverage: 1.4,
      groups: { oil: { assets: ['XOM'], max: 0.5 } },
      minReturn: 0.02,
      maxTurnover: 0.3,
    },
    window,
    { held: Float64Array.of(0.5, 0.2, 0.3) },
  );
  it.each([
    [[0.5, 0.2, 0.3], undefined],
    [[0.5, 0.5], 'There are 2 weights for 3 assets.'],
    [[NaN, 0.5, 0.5], 'The weight of AAPL is NaN, which is not a finite number.'],
    [[1.1, -0.1, 0], 'The weight of AAPL is 1.1, above its maximum of 1.'],
    [[0.5, 0.2, 0.2], 'The weights sum to 0.9, not 1.'],
    [[0.4, 0, 0.6], 'The weight of the group "oil" is 0.6, which breaks the group "oil" (max 0.5).'],
    [[1, -0.3, 0.3], 'The leverage is 1.6, which breaks maxLeverage 1.4.'],
    [[0.3, 0.4, 0.3], 'The mean return is 0.019, which breaks minReturn 0.02.'],
    [[0.9, 0, 0.1], 'The turnover is 0.4, which breaks maxTurnover 0.3.'],
  ])('judge %j', (weights, sentence) => {
    expect(violation(weights, limits)).toBe(sentence);
  });

  it('on positions leave out return and turnover', () => {
    expect(violation([0, 1, 0], positionLimits(limits))).toBeUndefined();
  });
});

import { describe, expect, it } from 'vitest';
import { z } from 'zod';
import { riskTerm, valueOf } from '../../src/index.js';
import { Random } from '../../src/math/index.js';
import { MEASURES } from '../../src/measures/index.js';
import { checkConstraints } from '../../src/optimize/index.js';
import * as strategies from '../../strategies/index.js';
import { dowWindow, errorOf } from '../optimize/support.js';

const window = dowWindow({ assets: 4, length: 30 });
/** The range and the default of a parameter. */
const meaningOf = (schema) => ({ ...z.toJSONSchema(schema), description: undefined });

it.each([
  ['variance', 'variance'],
  ['stdev', 'stdev'],
  ['mad', 'mean absolute deviation'],
  ['semivariance', 'semivariance'],
  ['cvar', 'CVaR 0.95'],
  ['cdar', 'CDaR 0.95'],
  ['wang', 'Wang 0.85'],
  ['proportional-hazard', 'proportional hazard 0.5'],
  ['lookback', 'lookback 0.5'],
])('%s has its own term, with the defaults filled in', (measure, name) => {
  expect(riskTerm(window, { measure }).name).toBe(name);
});

it.each([
  [{ measure: 'cvarr' }, /no measure "cvarr". Did you mean "cvar"/],
  [undefined, /no measure "undefined". Choose from/],
  [{ measure: 'cvar', confidence: 95 }, /parameters of cvar. confidence is 95/],
  [{ measure: 'wang', confidence: 0.9 }, /parameters of wang.*"confidence"/],
])('riskTerm refuses %j', (risk, message) => {
  expect(errorOf(() => riskTerm(window, risk))).toMatchObject({
    name: 'InputError',
    message: expect.stringMatching(message),
  });
});

describe.each(MEASURES)('$name', ({ name: measure, summary, params = {}, isNeverNegative = false }) => {
  const term = riskTerm(window, { measure });

  it('explains itself, and means by a parameter what every other measure and its own strategy do', () => {
    expect(summary).toMatch(/\.$/);
    const twin = Object.values(strategies).find(({ name }) => name === measure);
    for (const [key, schema] of Object.entries(params)) {
      for (const other of MEASURES) expect(other.params?.[key] ?? schema).toBe(schema);
      if (twin) expect(meaningOf(twin.params.shape[key])).toEqual(meaningOf(schema));
    }
  });

  it('lies above each of its tangents, as the proof of an optimum needs', () => {
    const random = new Random(measure);
    const draw = () => Float64Array.from(window.assets, () => random.normal());
    const oracle = term.parts[0].piece.oracle();
    for (let k = 0; k < 50; k++) {
      const [x, step, slope] = [draw(), draw(), new Float64Array(4)];
      const value = oracle.evaluate(x, slope);
      const rise = step.reduce((total, change, j) => total + change * slope[j], 0);
      for (const length of [1, 1e-4, -1e-4]) {
        const moved = x.map((weight, j) => weight + length * step[j]);
        expect(valueOf(term, moved)).toBeGreaterThanOrEqual(value + length * rise - 1e-14);
      }
    }
  });

  it('takes a negative limit only if sure gains meet one', () => {
    const gains = { length: 2, returns: Float64Array.of(0.1, 0.1), covariance: Float64Array.of(0) };
    expect(valueOf(riskTerm(gains, { measure }), [1]) >= 0).toBe(isNeverNegative);
    const check = () => checkConstraints({ riskLimits: [{ measure, max: -0.01 }] }, ['A'], 'constraints');
    if (isNeverNegative) expect(check).toThrow(`max -0.01 for ${measure}, which is never negative`);
    else check();
  });
});

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { tailLosses } from '../../src/math/index.js';

test('the tail is that of a whole sort, with ties too', () => {
  const returns = fc.array(fc.integer({ min: -40, max: 40 }), { minLength: 1, maxLength: 300, size: 'max' });
  fc.assert(
    fc.property(returns, fc.constantFrom(0, 50, 95, 99), (values, percent) => {
      const losses = values.map((value) => 0 - value).sort((a, b) => a - b);
      const valueAtRisk = losses[Math.max(1, Math.ceil((percent * losses.length) / 100)) - 1];
      const beyond = losses.reduce((total, loss) => total + Math.max(0, loss - valueAtRisk), 0);
      const cvar = valueAtRisk + beyond / (losses.length * (1 - percent / 100));
      expect(tailLosses(Float64Array.from(values), percent / 100)).toEqual({
        valueAtRisk,
        cvar: expect.closeTo(cvar, 10),
      });
    }),
  );
});

import { expect, it } from 'vitest';
import { atMost, cvar, distortionRisk, meanLoss, riskTerm, valueOf, windowOf } from '../../src/index.js';
import { dowWindow, solve } from '../optimize/support.js';

it('is the largest loss, however old, and negative where every row gains', () => {
  const worstOf = (...returns) =>
    valueOf(
      riskTerm(windowOf({ returns: returns.map((r) => [r]) }, { scenarioHalfLife: 1 }), { measure: 'worst' }),
      [1],
    );
  expect([worstOf(-0.3, 0.5, -0.1), worstOf(0.2, 0.1)]).toEqual([0.3, -0.1]);
});

it('is the CVaR of a tail of less than one row, as an objective and as a limit', () => {
  const window = dowWindow();
  const [worst, tail] = [riskTerm(window, { measure: 'worst' }), distortionRisk(window, cvar(0.999))];
  const least = solve({ minimize: tail }, window).objective;
  expect(solve({ minimize: worst }, window).objective).toBeCloseTo(least, 10);
  const under = (risk) => solve({ minimize: meanLoss(window), subjectTo: [atMost(risk, 1.2 * least)] }, window);
  expect(under(worst).objective).toBeCloseTo(under(tail).objective, 10);
});

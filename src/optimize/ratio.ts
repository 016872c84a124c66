import { AllocationError } from '../common/index.js';
import { scaled, sizeOf, sumOf, valueOf, type Term } from '../terms/index.js';
import type { Ratio, Solution } from './problem/problem.js';

const MOST_STEPS = 50;
/** The shortfall at which to stop, and the one still put down to rounding where the last answer has no reward. */
const SETTLED = 1e-10;
const ROUNDING = 1e-7;

/**
 * Dinkelbach's method (1967): with θ the best ratio so far, minimise θ·risk − reward. A negative minimum shows a better
 * ratio, and a minimum of zero proves that there is none.
 */
export function maximizeRatio(
  { reward, risk }: Ratio,
  penalty: Term | undefined,
  minimize: (objective: Term) => Solution,
): Solution {
  const loss = penalty ? sumOf(scaled(-1, reward), penalty) : scaled(-1, reward);
  const measure = ({ weights }: Solution) => ({
    weights,
    gain: -valueOf(loss, weights),
    spread: valueOf(risk, weights),
  });
  const [noGain, noRisk] = [1e-9 * sizeOf(loss), 1e-7 * sizeOf(risk)];
  let solution = minimize(loss);
  let best = measure(solution);
  if (best.gain <= noGain) {
    const after = penalty ? ` after the ${penalty.name}` : '';
    throw new AllocationError('NO_REWARD', `No allowed portfolio has a positive ${reward.name}${after}.`);
  }
  for (let step = 0; step < MOST_STEPS; step++) {
    if (best.spread <= noRisk) {
      throw new AllocationError(
        'NO_RISK',
        `The ${risk.name} of an allowed portfolio is zero or less in this window, so the ratio of ${reward.name} to it has no maximum.`,
      );
    }
    const theta = best.gain / best.spread;
    solution = minimize(sumOf(scaled(theta, risk), loss));
    const next = measure(solution);
    const shortfall = Math.max(0, -solution.objective) / best.gain;
    if (shortfall > (next.gain > noGain ? SETTLED : ROUNDING)) best = next;
    else {
      // The last answer is the more exact, unless it has slid along the ray to a riskless asset.
      const { weights, gain, spread } = next.gain > best.gain * 0.999 && next.gain >= theta * next.spread ? next : best;
      return { weights, objective: gain / spread, solver: solution.solver, gap: shortfall + solution.gap };
    }
  }
  throw new AllocationError('UNSOLVED', `The ratio of ${reward.name} to ${risk.name} did not settle.`);
}

import { AllocationError } from '../common/index.js';
import { sumOfSizes, type Vector } from '../math/index.js';
import { scaled, sizeOf, sumOf, valueOf, type Term } from '../terms/index.js';
import { isProved } from './certificate/certificate.js';
import type { Minimum, Ratio, Solution } from './problem/problem.js';

const MOST_STEPS = 50;
/** The shortfall at which to stop, and the one still put down to rounding where the last answer has no reward. */
const SETTLED = 1e-10;
const ROUNDING = 1e-7;
/** As shares of the size of the portfolio with the most reward. A budget that allows 0 lets the weights shrink without end. */
const [SMALL, DUST] = [0.05, 1e-3];

/**
 * Dinkelbach's method (1967): with θ the best ratio so far, minimise θ·risk − reward. A negative minimum shows a better
 * ratio, and a minimum of zero proves that there is none. `relaxed` minimises without `maxAssets` and `minPosition`.
 */
export function maximizeRatio(
  { reward, risk }: Ratio,
  penalty: Term | undefined,
  minimize: (objective: Term, known?: Vector) => Minimum,
  relaxed: (objective: Term) => Minimum,
): Solution {
  const loss = penalty ? sumOf(scaled(-1, reward), penalty) : scaled(-1, reward);
  const measure = ({ weights }: Solution) => ({
    weights,
    gain: -valueOf(loss, weights),
    spread: valueOf(risk, weights),
  });
  const [noGain, noRisk] = [1e-9 * sizeOf(loss), 1e-7 * sizeOf(risk)];
  /** Every portfolio has θ·risk − reward ≥ bound, so its ratio is at most θ − bound / risk. */
  const highestRatio = (theta: number, bound: number) => {
    const leastRisk = relaxed(risk).bound;
    const byBound = theta - Math.min(0, bound) / Math.max(leastRisk, noRisk);
    return leastRisk > noRisk ? Math.min(byBound, relaxedRatio({ reward, risk }, penalty, relaxed)) : byBound;
  };
  let solution = minimize(loss);
  let best = measure(solution);
  if (best.gain <= noGain) {
    const after = penalty ? ` after the ${penalty.name}` : '';
    throw new AllocationError('NO_REWARD', `No allowed portfolio has a positive ${reward.name}${after}.`);
  }
  const firstSize = sumOfSizes(best.weights);
  for (let step = 0; step < MOST_STEPS; step++) {
    const size = sumOfSizes(best.weights) / firstSize;
    if (size < (best.spread <= noRisk ? SMALL : DUST)) {
      const problem = `The ratio of ${reward.name} to ${risk.name} only grows as the weights shrink to nothing, so it has no maximum`;
      const cure =
        'Keep the portfolio from being empty with minReturn or the budget, or use a measure such as stdev with no ridgePenalty.';
      throw new AllocationError('NO_RISK', `${problem}. ${cure}`);
    }
    if (best.spread <= noRisk) {
      throw new AllocationError(
        'NO_RISK',
        `The ${risk.name} of an allowed portfolio is zero or less in this window, so the ratio of ${reward.name} to it has no maximum.`,
      );
    }
    const theta = best.gain / best.spread;
    solution = minimize(sumOf(scaled(theta, risk), loss), best.weights);
    const next = measure(solution);
    const shortfall = Math.max(0, -solution.objective) / best.gain;
    if (shortfall > (next.gain > noGain ? SETTLED : ROUNDING)) best = next;
    else {
      // The last answer is the more exact, unless it has slid along the ray to a riskless asset.
      const { weights, gain, spread } = next.gain > best.gain * 0.999 && next.gain >= theta * next.spread ? next : best;
      const gap = isProved(solution.gap) ? shortfall + solution.gap : highestRatio(theta, solution.bound) / theta - 1;
      return { weights, objective: gain / spread, solver: solution.solver, gap };
    }
  }
  throw new AllocationError('UNSOLVED', `The ratio of ${reward.name} to ${risk.name} did not settle.`);
}

function relaxedRatio(ratio: Ratio, penalty: Term | undefined, relaxed: (objective: Term) => Minimum): number {
  const { objective, gap } = maximizeRatio(ratio, penalty, relaxed, relaxed);
  return objective * (1 + gap);
}

import { AllocationError, defineStrategy, meanLogLoss, portfolioReturns } from '../src/plugin/api.js';

/** `meanLogLoss` is exact down to a millionth of the wealth. */
const RUIN = -0.999999;

export default defineStrategy({
  name: 'kelly',
  summary: 'Maximises the mean logarithmic return, which is the long-run growth rate of wealth.',
  allocate({ window, optimize }) {
    const solution = optimize({ minimize: meanLogLoss(window) });
    const ruin = portfolioReturns(window, solution.weights).findIndex(
      (value, t) => value <= RUIN && window.probabilities?.[t] !== 0,
    );
    if (ruin < 0) return solution;
    const problem = `Even the best allowed portfolio loses everything in the period to ${window.dates[ruin]}`;
    throw new AllocationError('NO_GROWTH', `${problem}. Lower the budget, or loosen the bounds.`);
  },
});

import { zeros, type Vector } from '../math/index.js';
import { probabilitiesOf, scenarioTerm, type LossMeasure, type Scenarios } from './scenarios.js';
import type { Term } from './term.js';

/** Where less of the wealth than this is left, the logarithm goes on as a parabola, which is finite and lies below it. */
const LEAST_WEALTH = 1e-6;

/** −mean(ln(1 + rₜᵀx)), which the Kelly portfolio minimises. It is exact while every row leaves a millionth of the wealth. */
export const meanLogLoss = (scenarios: Scenarios): Term =>
  scenarioTerm('mean log loss', 'smooth', scenarios, () => logLoss(probabilitiesOf(scenarios)));

function logLoss(probabilities: Vector): LossMeasure {
  const curvatures = zeros(probabilities.length);
  return {
    weigh(losses, shares) {
      let total = 0;
      for (let t = 0; t < losses.length; t++) {
        const loss = Math.min(losses[t], 1 - LEAST_WEALTH);
        const beyond = (losses[t] - loss) / (1 - loss);
        total += probabilities[t] * (beyond + beyond ** 2 / 2 - Math.log1p(-loss));
        shares[t] = (probabilities[t] * (1 + beyond)) / (1 - loss);
        curvatures[t] = probabilities[t] / (1 - loss) ** 2;
      }
      return total;
    },
    applyHessian(change) {
      for (let t = 0; t < change.length; t++) change[t] *= curvatures[t];
    },
  };
}

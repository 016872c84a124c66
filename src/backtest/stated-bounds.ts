// For a strategy that sets its own exposure: only the bounds and the budget that the study states.
import { brief } from '../common/index.js';
import { sum } from '../math/index.js';
import { statedBounds, type Constraints, type Limits } from '../optimize/index.js';
import type { StrategyAnswer } from './answer.js';
import type { Remark } from './caveats.js';

/** The answer with each weight cut back to its bounds, and the limits that it is then held against. */
export function withinStatedBounds(given: StrategyAnswer, constraints: Constraints, usual: Limits) {
  const { assets } = usual.window;
  const { lower, upper } = statedBounds(constraints, assets);
  // All in cash is no portfolio to bound.
  const isCash = given.weights.every((weight) => weight === 0);
  const weights = isCash
    ? given.weights
    : given.weights.map((weight, j) => Math.min(upper[j], Math.max(lower[j], weight)));
  const j = weights.findIndex((weight, j) => weight !== given.weights[j]);
  const remarks: Remark[] = [];
  if (j >= 0) {
    const message = `The weight of ${assets[j]} was changed from ${brief(given.weights[j])} to its bound of ${weights[j]}, and cash took up the difference.`;
    remarks.push({ code: 'WEIGHTS_CHANGED', message });
  }
  const limits = {
    ...usual,
    lower: weights,
    upper: weights,
    ...(isCash || (constraints.budget ?? null) === null ? { budget: sum(weights), budgetRange: undefined } : {}),
  };
  return { answer: j < 0 ? given : { weights }, limits, remarks };
}

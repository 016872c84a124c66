export * from './breach.js';
export { checkConstraints } from './check-constraints.js';
export { nearestAllowed } from './nearest-allowed.js';
export * from './optimizer.js';
export * from './problem/constraints-schema.js';
export * from './problem/limits.js';
export {
  atLeast,
  atMost,
  between,
  equalTo,
  ratio,
  type Constraint,
  type Optimize,
  type Problem,
  type Solution,
} from './problem/problem.js';
export { penaltyOf, violation } from './problem/rules.js';
export type { Highs } from './solvers/highs.js';
export { riskBudgetWeights } from './solvers/risk-budgets.js';
export { isTiedAtNoRisk } from './ties.js';

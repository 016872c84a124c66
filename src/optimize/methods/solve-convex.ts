import { AllocationError, apartFrom } from '../../common/index.js';
import { sum, type Vector } from '../../math/index.js';
import type { CheckedAnswer } from './attempt.js';
import { methodsFor } from './choose.js';
import { BUDGET_ROUNDING, coldStart, nearestInBounds } from './start.js';
import { boundAbove, boundBelow } from '../problem/limits.js';
import type { ConvexModel } from '../problem/model.js';
import type { Solution } from '../problem/problem.js';
import { solveByActiveSet } from '../solvers/active-set/solve.js';
import { solveByHighs, type Highs } from '../solvers/highs.js';
import type { Solver } from '../solvers/program.js';

export type SolverChoice = 'auto' | 'highs';

/** A checked answer, with the solver that found it. */
export type Solved = CheckedAnswer & Pick<Solution, 'solver'>;

/** Minimises a model from near `guess`. `auto` tries the tuned solver first, and then `highs`, if the host has that. */
export function solveConvex(
  model: ConvexModel,
  guess: Vector | undefined,
  choice: SolverChoice,
  highs?: Highs,
): Solved {
  demandRoom(model);
  const start = guess ? nearestInBounds(model, guess) : coldStart(model);
  const tuned = model.curves.every(({ piece }) => piece.kind === 'polyhedral') ? 'simplex' : 'active-set';
  const solvers = new Map<Solution['solver'], Solver>(choice === 'auto' ? [[tuned, solveByActiveSet]] : []);
  if (highs) solvers.set('highs', (program) => solveByHighs(program, highs));
  for (const [name, solver] of solvers) {
    for (const method of methodsFor(model)) {
      const answer = method(model, start, solver);
      if (!answer) continue;
      const { objective, bound, breach, weights, proof } = answer;
      return { objective, bound, breach, weights, proof, solver: name };
    }
  }
  throw new AllocationError('UNSOLVED', 'No solver found an answer that could be proved feasible and optimal.');
}

/** The solvers begin within the bounds and the budget, so these two are checked beforehand. */
function demandRoom({ lower, upper, budget: { min, max } }: ConvexModel): void {
  const crossed = lower.some((least, j) => !(least <= upper[j]));
  const [least, most] = [sum(lower), sum(upper)];
  if (!crossed && least <= max + BUDGET_ROUNDING && most >= min - BUDGET_ROUNDING) return;
  const [key, total, budget, side] =
    least > max ? ['minWeight', least, max, 'most'] : ['maxWeight', most, min, 'least'];
  const sums = `the ${key} bounds of the ${lower.length} eligible assets sum to ${apartFrom(budget, total)}, but the weights must sum to ${min < max ? `at ${side} ` : ''}${budget}`;
  const bounds = key === 'minWeight' ? lower : upper;
  const even = (key === 'minWeight' ? boundBelow : boundAbove)(budget / lower.length);
  const cure = bounds.every((bound) => bound === bounds[0]) ? `. The nearest ${key} that works is ${even}` : '';
  throw new AllocationError(
    'INFEASIBLE',
    `No portfolio meets the bounds: ${crossed ? 'a minimum is above its maximum' : sums + cure}.`,
  );
}

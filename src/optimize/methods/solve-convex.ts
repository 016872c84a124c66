import { AllocationError, apartFrom } from '../../common/index.js';
import { sum, type Vector } from '../../math/index.js';
import type { CheckedAnswer } from './attempt.js';
import { methodsFor } from './choose-methods.js';
import { solversFor, type NamedSolver } from './choose-solvers.js';
import { BUDGET_ROUNDING, coldStart, nearestInBounds } from './start.js';
import { boundAbove, boundBelow } from '../problem/limits.js';
import type { ConvexModel } from '../problem/model.js';
import type { Solution } from '../problem/problem.js';
import { solveByHighs, type Highs } from '../solvers/highs.js';

export type SolverChoice = 'auto' | 'highs';

/** A checked answer, with the solver that found it. */
export type Solved = CheckedAnswer & Pick<Solution, 'solver'>;

/** Minimises a model from near `guess`. `auto` tries the tuned solvers first, and then `highs`, if the host has that. */
export function solveConvex(
  model: ConvexModel,
  guess: Vector | undefined,
  choice: SolverChoice,
  highs?: Highs,
): Solved {
  demandRoom(model);
  const start = guess ? nearestInBounds(model, guess) : coldStart(model);
  const solveBy = ([name, solver]: NamedSolver): Solved | undefined => {
    for (const method of methodsFor(model, solver)) {
      const answer = method(model, start, solver);
      if (!answer) continue;
      const { objective, bound, breach, weights, proof } = answer;
      return { objective, bound, breach, weights, proof, solver: name };
    }
    return undefined;
  };
  for (const solver of choice === 'auto' ? solversFor(model, guess && start) : []) {
    const answer = solveBy(solver);
    if (answer) return answer;
  }
  const answer = highs && solveBy(['highs', { solve: (program) => solveByHighs(program, highs) }]);
  if (answer) return answer;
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

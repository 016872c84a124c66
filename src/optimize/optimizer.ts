import { AllocationError, apartFrom, InputError } from '../common/index.js';
import { sum, type Vector } from '../math/index.js';
import { sumOf, type Term } from '../terms/index.js';
import { gapOf } from './certificate/certificate.js';
import { Memory } from './memory.js';
import type { CheckedAnswer } from './methods/attempt.js';
import { methodsFor } from './methods/choose.js';
import { BUDGET_ROUNDING, coldStart, nearestInBounds } from './methods/start.js';
import { checkProblem } from './problem/check-problem.js';
import { positionLimits, type Limits } from './problem/limits.js';
import { ConvexModel } from './problem/model.js';
import { objectiveOf, type Constraint, type Problem, type Solution } from './problem/problem.js';
import { constraintsOf, penaltyOf } from './problem/rules.js';
import { maximizeRatio } from './ratio.js';
import { solveByActiveSet } from './solvers/active-set/solve.js';
import { solveByHighs, type Highs } from './solvers/highs.js';
import type { Solver } from './solvers/program.js';
import { breakTies } from './ties.js';

export type SolverChoice = 'auto' | 'highs';

/** Solves problems one after another. Each starts from the last answer to one like it, and depends on nothing else. */
export class Optimizer {
  private readonly memory = new Memory();

  /** `auto` tries the tuned solver first, and then `highs`, if the host has that. */
  constructor(
    private readonly choice: SolverChoice = 'auto',
    private readonly highs?: Highs,
  ) {
    if (choice === 'highs' && !highs)
      throw new InputError('NO_HIGHS', 'solver is highs, but that was not handed in. Pass it, or leave out solver.');
  }

  /** `extra` holds the study's risk limits. */
  solve(problem: Problem, studyLimits: Limits, extra: readonly Constraint[] = []): Solution {
    checkProblem(problem);
    const { rules = 'all', subjectTo = [] } = problem;
    const limits = rules === 'positions' ? positionLimits(studyLimits) : studyLimits;
    const constraints = constraintsOf(limits).concat(rules === 'positions' ? [] : extra, subjectTo);
    const penalty = rules === 'all' ? penaltyOf(limits) : undefined;
    const minimize = (objective: Term, more: readonly Constraint[] = []) =>
      this.minimize(objective, constraints.concat(more), limits);
    if ('maximize' in problem) return maximizeRatio(problem.maximize, penalty, minimize);
    const objective = penalty ? sumOf(objectiveOf(problem), penalty) : objectiveOf(problem);
    const solution = minimize(objective);
    return problem.tieBreak ? breakTies(objective, solution, problem.tieBreak, minimize) : solution;
  }

  private minimize(objective: Term, constraints: readonly Constraint[], { lower, upper, window }: Limits): Solution {
    const model = new ConvexModel(objective, constraints, lower, upper);
    demandRoom(model);
    const kind = `${constraints.length} ${objective.name}`;
    const memo = this.memory.recall(kind, window.assets);
    if (memo) model.takeHints(memo.multipliers);
    const guess = model.objective.curves.at(0)?.curve.piece.centre ?? memo?.weights;
    const [answer, solver] = this.tryEachWay(model, guess ? nearestInBounds(model, guess) : coldStart(model));
    this.memory.keep(kind, window.assets, answer);
    const value = answer.objective * model.objective.scale;
    return { weights: answer.weights.slice(), objective: value, solver, gap: gapOf(answer) };
  }

  private tryEachWay(model: ConvexModel, start: Vector): [CheckedAnswer, Solution['solver']] {
    const tuned = model.curves.every(({ piece }) => piece.kind === 'polyhedral') ? 'simplex' : 'active-set';
    const { choice, highs } = this;
    const solvers = new Map<Solution['solver'], Solver>(choice === 'auto' ? [[tuned, solveByActiveSet]] : []);
    if (highs) solvers.set('highs', (program) => solveByHighs(program, highs));
    for (const [name, solver] of solvers) {
      for (const method of methodsFor(model)) {
        const answer = method(model, start, solver);
        if (answer) return [answer, name];
      }
    }
    throw new AllocationError('UNSOLVED', 'No solver found an answer that could be proved feasible and optimal.');
  }
}

/** The solvers begin within the bounds and the budget, so these two are checked beforehand. */
function demandRoom({ lower, upper, budget }: ConvexModel): void {
  const crossed = lower.some((least, j) => !(least <= upper[j]));
  const [least, most] = [sum(lower), sum(upper)];
  if (!crossed && least <= budget + BUDGET_ROUNDING && most >= budget - BUDGET_ROUNDING) return;
  const [key, total] = least > budget ? ['minWeight', least] : ['maxWeight', most];
  const sums = `the ${key} bounds of the ${lower.length} eligible assets sum to ${apartFrom(budget, total)}, but the weights must sum to ${budget}`;
  throw new AllocationError(
    'INFEASIBLE',
    `No portfolio meets the bounds: ${crossed ? 'a minimum is above its maximum' : sums}.`,
  );
}

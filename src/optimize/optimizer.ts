import { InputError } from '../common/index.js';
import type { Vector } from '../math/index.js';
import { sizeOf, sumOf, termOf, type Term } from '../terms/index.js';
import { gapOf } from './certificate/certificate.js';
import { branchAndBound } from './holdings/branch-and-bound.js';
import { Memory } from './memory.js';
import { solveConvex, type SolverChoice } from './methods/solve-convex.js';
import { checkProblem } from './problem/check-problem.js';
import type { Limits } from './problem/limits.js';
import { ConvexModel } from './problem/model.js';
import { objectiveOf, type Constraint, type Minimum, type Problem, type Solution } from './problem/problem.js';
import { conditionsOf } from './problem/rules.js';
import { maximizeRatio } from './ratio.js';
import { shadowPricesOf, type ShadowPrice } from './shadow-prices.js';
import type { Highs } from './solvers/highs.js';
import { breakTies } from './ties.js';

/** Solves problems one after another. Each starts from the last answer to one like it, and depends on nothing else. */
export class Optimizer {
  private readonly memory = new Memory();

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
    const { limits, constraints, penalty } = conditionsOf(problem, studyLimits, extra);
    const minimize = (objective: Term, more: readonly Constraint[] = [], known?: Vector) =>
      this.minimize(objective, constraints.concat(more), limits, known);
    if ('maximize' in problem) {
      const relaxed = (objective: Term) => this.minimize(objective, constraints, { ...limits, holdings: undefined });
      return maximizeRatio(problem.maximize, penalty, (term, known) => minimize(term, [], known), relaxed);
    }
    const goal = penalty ? sumOf(objectiveOf(problem), penalty) : objectiveOf(problem);
    const first = minimize(goal);
    const { weights, objective, solver, gap } = problem.tieBreak
      ? breakTies(goal, first, problem.tieBreak, minimize)
      : first;
    return { weights, objective, solver, gap };
  }

  /** Of a solution of that problem. It leaves the warm starts alone, so later answers stay as they would be. */
  shadowPrices(
    problem: Problem,
    solution: Solution,
    studyLimits: Limits,
    extra: readonly Constraint[] = [],
  ): ShadowPrice[] {
    const solve = (model: ConvexModel) => solveConvex(model, solution.weights, this.choice, this.highs);
    return shadowPricesOf(problem, solution, conditionsOf(problem, studyLimits, extra), solve);
  }

  /** The holdings of the `known` weights are tried first. The budget must be the first constraint. */
  minimize(objective: Term, constraints: readonly Constraint[], limits: Limits, known?: Vector): Minimum {
    const { lower, upper, window, holdings, turnover } = limits;
    const square = holdings && squareOf(objective);
    if (square) return asRoot(this.minimize(square, constraints, limits, known), objective);
    const model = new ConvexModel(objective, constraints, lower, upper);
    const kind = `${constraints.length} ${objective.name}`;
    const memo = this.memory.recall(kind, window.assets);
    if (memo) model.takeHints(memo.multipliers);
    const solve = (one: ConvexModel, guess?: Vector) => solveConvex(one, guess, this.choice, this.highs);
    let answer = solve(model, model.objective.curves.at(0)?.curve.piece.centre ?? memo?.weights);
    this.memory.keep(kind, window.assets, answer);
    if (holdings) {
      const earlier = [known, this.memory.recall(`held ${kind}`, window.assets)?.weights, turnover?.from];
      answer = branchAndBound(
        model,
        holdings,
        answer,
        earlier.filter((one) => one !== undefined),
        solve,
      );
      this.memory.keep(`held ${kind}`, window.assets, answer);
    }
    const { scale } = model.objective;
    const { weights, bound, solver } = answer;
    return {
      weights: weights.slice(),
      objective: answer.objective * scale,
      bound: bound * scale,
      solver,
      gap: gapOf(answer),
    };
  }
}

/** A lone σ is least where its square is, which is quicker to search and has a stronger bound. */
function squareOf({ name, parts }: Term): Term | undefined {
  const piece = parts.length === 1 ? parts[0].piece : undefined;
  return piece && 'square' in piece && piece.square ? termOf(name, piece.square) : undefined;
}

function asRoot(square: Minimum, term: Term): Minimum {
  const [{ factor }] = term.parts;
  const [objective, bound] = [square.objective, square.bound].map(
    (value) => factor * Math.sqrt(Math.max(0, value)) + term.constant,
  );
  return {
    ...square,
    objective,
    bound,
    gap: gapOf({ objective: objective / sizeOf(term), bound: bound / sizeOf(term) }),
  };
}

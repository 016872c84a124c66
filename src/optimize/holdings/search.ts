// What the exact search and the quick guesses share: the count of solves, and the best portfolio so far.
import { AllocationError } from '../../common/index.js';
import type { Vector } from '../../math/index.js';
import { gainsFromEntering, gapOf, MOST_GAP } from '../certificate/certificate.js';
import type { Solved } from '../methods/solve-convex.js';
import type { ConvexModel, Expression } from '../problem/model.js';
import type { Choices } from './choices.js';

export type SolveModel = (model: ConvexModel, guess: Vector) => Solved;

export class Search {
  best?: Solved;
  solves = 0;
  /** Where it is set, a node's relaxation has this objective, which is nearer the truth. */
  sharpen?: (choices: Choices) => Expression;

  constructor(
    private readonly model: ConvexModel,
    readonly root: Choices,
    private readonly solve: SolveModel,
  ) {}

  /** The optimum of a node's convex relaxation, or the code of why there is none. One that meets the limits is kept. */
  relax(choices: Choices, guess: Vector): Solved | 'INFEASIBLE' | 'UNSOLVED' {
    const { model } = this;
    if (choices.placesLeft < 0) return 'INFEASIBLE';
    this.solves++;
    try {
      const answer = this.solve(
        model.within(choices.lower, choices.upper, choices.placesRule(model.budget.max), this.sharpen?.(choices)),
        guess,
      );
      if (this.isBetter(answer.objective) && choices.undecidedIn(answer.weights) === undefined) this.best = answer;
      return answer;
    } catch (error) {
      const code = error instanceof AllocationError ? error.code : undefined;
      if (code === 'INFEASIBLE' || code === 'UNSOLVED') return code;
      throw error;
    }
  }

  /** The assets that an answer lacks and would gain from, the most promising first. */
  candidatesFor({ weights, proof }: Solved): number[] {
    const gains = gainsFromEntering(this.model, weights, proof, this.root);
    return [...gains.keys()].filter((j) => gains[j] > 0).sort((a, b) => gains[b] - gains[a]);
  }

  isBetter(objective: number): boolean {
    return !this.best || objective < this.best.objective;
  }

  /** Whether portfolios that are no better than `bound` can still be worth finding. */
  mayImprove(bound: number): boolean {
    return !this.best || gapOf({ objective: this.best.objective, bound }) > MOST_GAP;
  }
}

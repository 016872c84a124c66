import { brief, TailwalkError } from '../../common/index.js';
import { isLinear, sumOf, type Term } from '../../terms/index.js';

/** min ≤ term ≤ max. The name appears in the message when constraints conflict. */
export interface Constraint {
  readonly name: string;
  readonly term: Term;
  readonly min: number;
  readonly max: number;
  /** For one of the study's: its key in `constraints`, and which group, exposure or measure it limits. */
  readonly key?: string;
  readonly subject?: string;
}

/** A linear reward for each unit of a convex risk. */
export interface Ratio {
  readonly reward: Term;
  readonly risk: Term;
}

interface Conditions {
  /** Constraints on top of the study's. */
  readonly subjectTo?: readonly Constraint[];
  /**
   * Which of the study's rules apply: `all` (the default); `hard`, which leaves out the penalties; or
   * `positions`, which keeps only the bounds, groups, exposures, budget and leverage.
   */
  readonly rules?: 'all' | 'hard' | 'positions';
}

interface Minimization extends Conditions {
  /** A term, or a list of terms to be summed. */
  readonly minimize: Term | readonly Term[];
  /** Where several portfolios are optimal, take the one with the least of this. */
  readonly tieBreak?: Term;
}

interface Maximization extends Conditions {
  readonly maximize: Ratio;
}

/** What `optimize` solves: a sum of terms to minimise, or a ratio to maximise. */
export type Problem = Minimization | Maximization;

/** An answer that has passed the check. Under `maxAssets` or `minPosition`, a larger `gap` may be left. */
export interface Solution {
  readonly weights: Float64Array;
  /** The value of the objective at `weights`, with any penalties and amortised cost. */
  readonly objective: number;
  /** Which method found the weights. */
  readonly solver: 'simplex' | 'active-set' | 'interior-point' | 'highs';
  /** The relative distance from the objective to a proven bound on the optimum. */
  readonly gap: number;
}

/** A solution, with a value that the optimum is proved not to be below. */
export interface Minimum extends Solution {
  readonly bound: number;
}

/**
 * Solves a problem and checks the answer. It throws an `AllocationError`: `INFEASIBLE` where the constraints conflict,
 * `NO_REWARD` where no allowed portfolio gives a ratio a positive reward, or `UNSOLVED` where no answer passes the check.
 */
export type Optimize = (problem: Problem) => Solution;

function bounded(term: Term, min: number, max: number, name: string): Constraint {
  if (!(min <= max && min < Infinity && max > -Infinity)) {
    throw new TailwalkError('BAD_PROBLEM', `The constraint "${name}" has no valid limit.`);
  }
  if (min > -Infinity) demandLinear(term, 'have a floor');
  return { name, term, min, max };
}

function demandLinear(term: Term, purpose: string): void {
  if (isLinear(term)) return;
  throw new TailwalkError('NOT_CONVEX', `Only a linear term can ${purpose}, and ${term.name} is not linear.`);
}

/** term ≤ max, for any term. */
export const atMost = (term: Term, max: number, name = `${term.name} ≤ ${brief(max)}`): Constraint =>
  bounded(term, -Infinity, max, name);

/** term ≥ min, for a linear term. */
export const atLeast = (term: Term, min: number, name = `${term.name} ≥ ${brief(min)}`): Constraint =>
  bounded(term, min, Infinity, name);

/** term = value, for a linear term. */
export const equalTo = (term: Term, value: number, name = `${term.name} = ${brief(value)}`): Constraint =>
  bounded(term, value, value, name);

/** min ≤ term ≤ max, for a linear term. */
export const between = (term: Term, min: number, max: number, name = `the range of ${term.name}`): Constraint =>
  bounded(term, min, max, name);

/** reward / risk, for `maximize`. A penalty on trading is taken from the reward. */
export function ratio(reward: Term, risk: Term): Ratio {
  demandLinear(reward, 'be the reward of a ratio');
  return { reward, risk };
}

export const objectiveOf = ({ minimize }: Minimization): Term => ('parts' in minimize ? minimize : sumOf(...minimize));

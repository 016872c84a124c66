import { AllocationError, MachineError, messageOf } from '../common/index.js';
import type { Window } from '../estimate/index.js';
import {
  explainConflict,
  isTiedAtNoRisk,
  positionLimits,
  riskLimitsFor,
  type Constraint,
  type Constraints,
  type Limits,
  type Optimize,
  type Optimizer,
  type Problem,
  type ShadowPrice,
  type Solution,
} from '../optimize/index.js';
import { valueOf } from '../terms/index.js';
import type { StrategyAnswer } from './answer.js';
import { ruleNotApplied, type Remark } from './caveats.js';
import type { Context } from './strategy.js';

const NOT_UNIQUE = {
  code: 'NOT_UNIQUE',
  message:
    'The optimum is not unique: many portfolios have no risk in the window, and the solver or the order of the columns decides ' +
    'which is bought. Use a longer window, fewer assets or tighter bounds.',
};

const ALL_CASH = {
  code: 'ALL_CASH',
  message:
    'It holds nothing but cash, as the budget allows. To hold positions under such a budget, use a strategy that seeks ' +
    'a return, such as mean-variance. At a budget of 0, minWeight must be negative too.',
};

/** A problem that a strategy posed, with its answer. */
export interface Posed {
  readonly problem: Problem;
  readonly solution: Solution;
}

/** Serves a strategy during one decision, and notes what the walk must know afterwards. */
export class StrategyCall {
  /** Whether the strategy posed a problem under the rules on return, risk and turnover. */
  isBound = false;
  /** Where its last problem had no answer: the study's risk limits and its own constraints. */
  unanswered?: readonly Constraint[];
  /** Kept apart, since a plugin may catch what `optimize` throws. */
  machineError?: MachineError;
  readonly remarks: Remark[] = [];
  /** The last error that told of a conflict, and how to say more about it. */
  #conflict?: { readonly error: Error; readonly explain: () => string | undefined };
  readonly #riskLimits: readonly Constraint[];
  #tied?: Float64Array;

  constructor(
    private readonly optimizer: Optimizer,
    constraints: Constraints,
    readonly window: Window,
    readonly limits: Limits,
    /** Where to keep each problem, for an explanation. */
    readonly posed?: Posed[],
  ) {
    this.#riskLimits = riskLimitsFor(constraints, window);
  }

  readonly optimize: Optimize = (problem) => {
    const isBound = problem?.rules !== 'positions';
    this.isBound ||= isBound;
    this.unanswered = undefined;
    try {
      const solution = this.optimizer.solve(problem, this.limits, this.#riskLimits);
      if (isTiedAtNoRisk(problem, solution)) this.#tied = solution.weights.slice();
      this.posed?.push({ problem, solution: { ...solution, weights: solution.weights.slice() } });
      return solution;
    } catch (error) {
      if (error instanceof MachineError) this.machineError = error;
      if (isBound && error instanceof AllocationError && ['INFEASIBLE', 'UNSOLVED'].includes(error.code))
        this.unanswered = this.#riskLimits.concat(problem.subjectTo ?? []);
      if (error instanceof AllocationError && error.code === 'INFEASIBLE') {
        const limits = isBound ? this.limits : positionLimits(this.limits);
        const extra = this.unanswered ?? problem.subjectTo;
        this.#conflict = { error, explain: () => explainConflict(limits, extra) };
      }
      throw error;
    }
  };

  shadowPrices({ problem, solution }: Posed): ShadowPrice[] {
    return this.optimizer.shadowPrices(problem, solution, this.limits, this.#riskLimits);
  }

  /** Why the decision failed. Only a conflict that the strategy did not catch is worth the solves that explain it. */
  reasonFor(error: unknown): string {
    return (error === this.#conflict?.error && this.#conflict?.explain()) || messageOf(error);
  }

  readonly warn: Context['warn'] = (code, message) => {
    this.remarks.push({ code: String(code), message: String(message ?? code) });
  };

  /**
   * What the user should know about an answer.
   * `limits` are the walk's own, which no plugin has touched, and `breach` is their `violation`.
   */
  remarksOn(answer: StrategyAnswer, limits: Limits, breach: string | undefined): Remark[] {
    const unmet = this.#unmetRule(answer, limits, breach);
    const isTied = this.#tied?.every((weight, j) => weight === answer.weights[j]);
    const isEmpty =
      this.limits.budget === 0 || this.limits.budgetRange ? answer.weights.every((weight) => weight === 0) : false;
    const remarks = this.remarks.slice();
    if (unmet) remarks.push(ruleNotApplied(unmet));
    if (isTied) remarks.push(NOT_UNIQUE);
    if (isEmpty) remarks.push(ALL_CASH);
    return remarks;
  }

  /** Rules on return, risk and turnover bind the optimiser. Weights made without it may miss them. */
  #unmetRule({ weights, solver }: StrategyAnswer, limits: Limits, breach?: string): string | undefined {
    if (!solver && limits.turnover?.penalty) return 'The turnover penalty had no effect.';
    if (!this.isBound && limits.ridgePenalty) return 'The ridge penalty had no effect.';
    if (!this.isBound && limits.turnover?.cost) return 'costs.amortize had no effect.';
    const exceeded = this.#riskLimits.find(
      ({ term, max }) => valueOf(term, weights) > max + 1e-6 * Math.abs(max) + 1e-9,
    );
    return breach ?? (exceeded && `The weights miss ${exceeded.name}.`);
  }
}

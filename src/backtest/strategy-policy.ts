import { AllocationError, brief, MachineError, messageOf } from '../common/index.js';
import { amortizedCost, costModelOf, type CostModel } from '../costs/index.js';
import type { History } from '../data/index.js';
import type { Window } from '../estimate/index.js';
import { sum, type Vector } from '../math/index.js';
import { limitsFor, positionLimits, violation, type Limits, type Optimizer } from '../optimize/index.js';
import { readAnswer, type StrategyAnswer } from './answer.js';
import { ruleNotApplied } from './caveats.js';
import { expectationOf } from './expectation.js';
import { exposure, scalesAgainstCash } from './exposure.js';
import { nearestEqualWeights, workBack } from './fallback.js';
import type { Decision, Policy, WalkPosition, WalkStop } from './policy.js';
import { RollingWindows, type WindowSpan } from './rolling-windows.js';
import { isRebalancingDate } from './schedule.js';
import type { Settings } from './settings.js';
import { StrategyCall } from './strategy-call.js';
import type { Context, Strategy } from './strategy.js';
import { chosenTurnover, cutToTurnover, exceeds, type ScaledWeights } from './turnover-limit.js';

/** A strategy with its parsed parameters. Only a `trusted` one is handed arrays that others use too. */
export interface LoadedStrategy {
  readonly strategy: Strategy;
  readonly params: unknown;
  readonly trusted: boolean;
}

/** One date's window and the study's rules on it. */
interface DecisionInputs {
  readonly span: WindowSpan;
  readonly window: Window;
  readonly limits: Limits;
}

type DecisionStatus = Pick<Decision, 'status' | 'reason' | 'remarks' | 'isBound'>;

const CASH_HELD_BACK = {
  code: 'CASH_HELD_BACK',
  message: 'maxTurnover left too little room to bring the share of cash to its target in one trade.',
};

/** Where the next trade starts: from the target of trades that are still to come. Undefined before the first purchase. */
const heldAt = ({ weights, lastTarget, pendingTarget }: WalkPosition) => pendingTarget ?? (lastTarget && weights);

/** Asks a strategy for weights on its rebalancing dates, checks them, and applies the failure policy. */
export class StrategyPolicy implements Policy {
  readonly #windows: RollingWindows;
  readonly #costModel: CostModel;

  constructor(
    private readonly history: History,
    private readonly settings: Settings,
    private readonly loaded: LoadedStrategy,
    private readonly memory: Context['state'],
    private readonly optimizer: Optimizer,
  ) {
    this.#windows = new RollingWindows(history, settings.window, settings.estimator);
    this.#costModel = costModelOf(settings.costs, history);
  }

  async decide(position: WalkPosition): ReturnType<Policy['decide']> {
    if (!isRebalancingDate(this.settings.rebalance, position, this.history.market.dates)) return undefined;
    const decision = await this.#call(position);
    const held = heldAt(position);
    if ('stop' in decision || decision.holds || !held) return decision;
    const filled = this.fill(decision, position.row, held);
    if ('stop' in filled || !filled.tradedWeights) return filled;
    // What is cut already on the date of the decision is the decision, and no longer the solver's optimum.
    const { tradedWeights: weights, ...cut } = filled;
    const { firstRow, lastRow } = this.#windows.span(position.row);
    return { ...cut, weights, objective: undefined, expected: expectationOf(this.history, weights, firstRow, lastRow) };
  }

  async #call(position: WalkPosition): Promise<Decision | WalkStop> {
    const span = this.#windows.span(position.row);
    if (span.columns.length === 0)
      return this.#fallBack('No asset is eligible: none has a full window.', position, span);
    const inputs = this.#inputs(position, span, true);
    const { window, limits } = this.loaded.trusted ? inputs : this.#inputs(position, span, false);
    const call = new StrategyCall(this.optimizer, this.settings.constraints, window, limits);
    try {
      const allocation = await this.#ask(position, span, call);
      if (call.machineError) throw call.machineError;
      if (allocation === 'hold') return this.#hold(position, span, { status: 'ok', remarks: call.remarks });
      const answer = readAnswer(allocation, inputs.window.assets);
      const breach = violation(answer.weights, positionLimits(inputs.limits));
      if (breach) throw new AllocationError('BAD_WEIGHTS', breach);
      const remarks = call.remarksOn(answer, inputs.limits);
      return this.#target(answer, inputs, { status: 'ok', remarks, isBound: call.isBound });
    } catch (error) {
      const machineError = call.machineError ?? MachineError.behind(error);
      if (machineError) throw machineError;
      const reason = messageOf(error) || 'The strategy threw an error without a message.';
      return this.#fallBack(reason, position, span, inputs, call);
    }
  }

  fill(decision: Decision, row: number, drifted: Vector): Decision | WalkStop {
    const { constraints, onFailure } = this.settings;
    const max = constraints.maxTurnover ?? undefined;
    if (max === undefined) return decision;
    const span = this.#windows.span(row);
    const [held, target] = [drifted, decision.weights].map((weights) => this.#scaledWeights(weights, span));
    if (!exceeds(max, held, target)) return decision;
    if (!decision.isBound) {
      const detail = `A trade turned over ${brief(chosenTurnover(held, target))}, which breaks maxTurnover ${max}.`;
      return { ...decision, remarks: [...(decision.remarks ?? []), ruleNotApplied(detail)] };
    }
    const limits = limitsFor(constraints, this.#windows.window(span, true));
    const { weights, reason } = cutToTurnover(max, held, target, limits, this.optimizer);
    if (reason && onFailure === 'stop') return { stop: 'maxTurnover puts the other constraints out of reach.' };
    const isHeldBack = Math.abs(sum(weights) - target.exposure) > 0.01;
    return {
      ...decision,
      tradedWeights: this.#spread(weights, span),
      ...(reason && decision.status === 'ok' && { status: 'fallback', reason }),
      remarks: [...(decision.remarks ?? []), ...(isHeldBack && !reason ? [CASH_HELD_BACK] : [])],
    };
  }

  #inputs(position: WalkPosition, span: WindowSpan, shared: boolean): DecisionInputs {
    const window = this.#windows.window(span, shared);
    const held = heldAt(position);
    const from = held && this.#asStrategySees(held, span);
    // The objective is that of the strategy's own portfolio, so the cost is a share of the money in that.
    const wealth = position.wealth * this.#exposureOf(held ?? position.weights);
    const cost = from && amortizedCost(this.#costModel, { columns: span.columns, from, wealth, row: position.row });
    return { span, window, limits: limitsFor(this.settings.constraints, window, from, cost) };
  }

  #ask({ row, weights, lastTarget }: WalkPosition, span: WindowSpan, call: StrategyCall): unknown {
    const { window, limits, optimize, warn } = call;
    const context: Context = {
      date: this.history.market.dates[row],
      window,
      weights: lastTarget ? this.#asStrategySees(weights, span) : new Float64Array(span.columns.length),
      limits,
      optimize,
      riskFree: this.#windows.riskFree(span),
      periodsPerYear: this.#windows.periodsPerYear(span),
      state: this.memory,
      warn,
    };
    return this.loaded.strategy.allocate(Object.freeze(context), this.loaded.params);
  }

  #scaledWeights(weights: Vector, { columns }: WindowSpan): ScaledWeights {
    const eligible = new Float64Array(columns.length);
    for (let j = 0; j < eligible.length; j++) eligible[j] = weights[columns[j]];
    return { weights: eligible, exposure: this.#exposureOf(weights) };
  }

  #exposureOf(weights: Vector): number {
    return scalesAgainstCash(this.settings.cash) ? sum(weights) : 1;
  }

  /** The eligible assets' weights within the strategy's own portfolio, before that is scaled against cash. */
  #asStrategySees(all: Vector, span: WindowSpan): Float64Array {
    const { weights, exposure } = this.#scaledWeights(all, span);
    for (let j = 0; j < weights.length; j++) weights[j] = exposure > 0 ? weights[j] / exposure : 0;
    return weights;
  }

  #fallBack(
    reason: string,
    position: WalkPosition,
    span: WindowSpan,
    inputs?: DecisionInputs,
    call?: StrategyCall,
  ): Decision | WalkStop {
    const { onFailure } = this.settings;
    if (onFailure === 'stop') return { stop: reason };
    const status = { status: 'fallback', reason, isBound: true } as const;
    if (!inputs) return this.#hold(position, span, status);
    if (onFailure === 'equal-weight' || !heldAt(position))
      return this.#target({ weights: nearestEqualWeights(inputs.limits, this.optimizer) }, inputs, status);
    const repair = call?.unanswered && workBack(this.optimizer, inputs.limits, call.unanswered);
    if (!repair) return this.#hold(position, span, status);
    return this.#target(repair, inputs, { ...status, reason: `${repair.reason} ${reason}` });
  }

  #hold(position: WalkPosition, { firstRow, lastRow }: WindowSpan, status: DecisionStatus): Decision {
    const weights = (position.pendingTarget ?? position.weights).slice();
    return { ...status, holds: true, weights, expected: expectationOf(this.history, weights, firstRow, lastRow) };
  }

  #target(answer: StrategyAnswer, { span, window }: DecisionInputs, how: DecisionStatus): Decision {
    const { status, reason, remarks, isBound } = how;
    const scale = exposure(this.settings.cash, answer.weights, window, this.#windows.periodsPerYear(span));
    const weights = this.#spread(answer.weights, span, scale);
    const expected = expectationOf(this.history, weights, span.firstRow, span.lastRow);
    const { solver, objective, gap } = answer;
    return { holds: false, weights, status, reason, remarks, isBound, solver, objective, gap, expected };
  }

  /** The eligible assets' weights as one for each asset of the market. */
  #spread(eligible: Float64Array, span: WindowSpan, scale = 1): Float64Array {
    const weights = new Float64Array(this.history.market.assets.length);
    // Adding 0 turns −0 into 0, which a database would do anyway.
    span.columns.forEach((column, j) => (weights[column] = scale * eligible[j] + 0));
    return weights;
  }
}

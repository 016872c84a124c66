import { AllocationError, messageOf } from '../common/errors.js';
import { sum } from '../math/statistics.js';
import { limitsFor, positionLimits, riskLimitsFor, violation } from '../optimize/constraints.js';
import type { Limits } from '../optimize/limits.js';
import type { Optimizer } from '../optimize/optimizer.js';
import type { Constraint } from '../optimize/problem.js';
import { valueOf } from '../optimize/terms.js';
import type { Window } from '../risk/window.js';
import { readAnswer, type Answer } from './answer.js';
import { exposure, scalesAgainstCash } from './exposure.js';
import { nearestEqualWeights } from './fallback.js';
import { forecast } from './forecast.js';
import type { History } from './history.js';
import { Lookback, type Span } from './lookback.js';
import type { Decision, Policy, Position } from './policy.js';
import { isRebalancingDate } from './schedule.js';
import type { Settings } from './settings.js';
import type { Context, Strategy } from './strategy.js';

/** A strategy with its parsed parameters. Only a `trusted` one is handed arrays that others use too. */
export interface Player {
  readonly strategy: Strategy;
  readonly params: unknown;
  readonly trusted: boolean;
}

/** One date's window and the study's rules on it. */
interface Situation {
  readonly span: Span;
  readonly window: Window;
  readonly limits: Limits;
  readonly riskLimits: readonly Constraint[];
}

type Verdict = Pick<Decision, 'status' | 'reason' | 'unmet'>;

/** Asks a strategy for weights on its rebalancing dates, checks them, and applies the failure policy. */
export class StrategyPolicy implements Policy {
  readonly #lookback: Lookback;

  constructor(
    private readonly history: History,
    private readonly settings: Settings,
    private readonly player: Player,
    private readonly memory: Context['state'],
    private readonly optimizer: Optimizer,
  ) {
    this.#lookback = new Lookback(history, settings.window, settings.estimator);
  }

  async decide(position: Position): ReturnType<Policy['decide']> {
    if (!isRebalancingDate(this.settings.rebalance, position, this.history.market.dates)) return undefined;
    const span = this.#lookback.span(position.row);
    if (span.columns.length === 0)
      return this.#fallBack('No asset is eligible: none has a full window.', position, span);
    const situation = this.#situation(position, span, true);
    try {
      const allocation = await this.#ask(
        position,
        this.player.trusted ? situation : this.#situation(position, span, false),
      );
      if (allocation === 'hold') return this.#hold(position, span, { status: 'ok' });
      const answer = readAnswer(allocation, situation.window.assets);
      const breach = violation(answer.weights, positionLimits(situation.limits));
      if (breach) throw new AllocationError('BAD_WEIGHTS', breach);
      return this.#target(answer, situation, { status: 'ok', unmet: unmetRule(answer, situation) });
    } catch (error) {
      return this.#fallBack(
        messageOf(error) || 'The strategy threw an error without a message.',
        position,
        span,
        situation,
      );
    }
  }

  #situation({ weights, lastTarget, pendingTarget }: Position, span: Span, shared: boolean): Situation {
    const { constraints } = this.settings;
    const window = this.#lookback.window(span, shared);
    // Where trades are still to come, the next ones start from their target.
    const held = pendingTarget ?? (lastTarget && weights);
    const limits = limitsFor(constraints, window, held && this.#asStrategySees(held, span));
    return { span, window, limits, riskLimits: riskLimitsFor(constraints, window) };
  }

  #ask({ row, weights, lastTarget }: Position, { span, window, limits, riskLimits }: Situation): unknown {
    const context: Context = {
      date: this.history.market.dates[row],
      window,
      weights: lastTarget ? this.#asStrategySees(weights, span) : new Float64Array(span.columns.length),
      limits,
      optimize: (problem) => this.optimizer.solve(problem, limits, riskLimits),
      riskFree: this.#lookback.riskFree(span),
      periodsPerYear: this.#lookback.periodsPerYear(span),
      state: this.memory,
    };
    return this.player.strategy.allocate(Object.freeze(context), this.player.params);
  }

  /** The eligible assets' weights within the strategy's own portfolio, before that is scaled against cash. */
  #asStrategySees(weights: Readonly<Float64Array>, { columns }: Span): Float64Array {
    const invested = scalesAgainstCash(this.settings.cash) ? sum(weights) : 1;
    const seen = new Float64Array(columns.length);
    if (invested > 0) for (let j = 0; j < seen.length; j++) seen[j] = weights[columns[j]] / invested;
    return seen;
  }

  #fallBack(reason: string, position: Position, span: Span, situation?: Situation): Decision | { stop: string } {
    const { onFailure } = this.settings;
    if (onFailure === 'stop') return { stop: reason };
    const hasHoldings = Boolean(position.lastTarget ?? position.pendingTarget);
    const verdict = { status: 'fallback', reason } as const;
    if (!situation || (onFailure === 'hold' && hasHoldings)) return this.#hold(position, span, verdict);
    return this.#target({ weights: nearestEqualWeights(situation.limits, this.optimizer) }, situation, verdict);
  }

  #hold(position: Position, { firstRow, lastRow }: Span, verdict: Verdict): Decision {
    const weights = (position.pendingTarget ?? position.weights).slice();
    return { ...verdict, holds: true, weights, expected: forecast(this.history, weights, firstRow, lastRow) };
  }

  #target(answer: Answer, { span, window }: Situation, { status, reason, unmet }: Verdict): Decision {
    const scale = exposure(this.settings.cash, answer.weights, window, this.#lookback.periodsPerYear(span));
    const weights = new Float64Array(this.history.market.assets.length);
    // Adding 0 turns −0 into 0, which a database would do anyway.
    span.columns.forEach((column, j) => (weights[column] = scale * answer.weights[j] + 0));
    const expected = forecast(this.history, weights, span.firstRow, span.lastRow);
    const { solver, objective, gap } = answer;
    return { holds: false, weights, status, reason, unmet, solver, objective, gap, expected };
  }
}

/** Rules on return, risk and turnover bind the optimiser. Weights made without them may miss them, and the user is told. */
function unmetRule({ weights, solver }: Answer, { limits, riskLimits }: Situation): string | undefined {
  if (!solver && limits.turnover?.penalty) return 'The turnover penalty had no effect.';
  const exceeded = riskLimits.find(({ term, max }) => valueOf(term, weights) > max + 1e-6 * Math.abs(max) + 1e-9);
  return violation(weights, limits) ?? (exceeded && `The weights miss ${exceeded.name}.`);
}

import { AllocationError, MachineError, messageOf } from '../common/index.js';
import { amortizedCost, costModelOf, type CostModel } from '../costs/index.js';
import { allKnownOn, type History } from '../data/index.js';
import {
  actsOnMeanAlone,
  forecastsOf,
  privateCopy,
  watchingMean,
  type LoadedEstimator,
  type Window,
} from '../estimate/index.js';
import { zeros, type Vector } from '../math/index.js';
import {
  limitsFor,
  positionLimits,
  positionLimitsOn,
  scaledToBudget,
  violation,
  type Limits,
  type Optimizer,
} from '../optimize/index.js';
import { checkedScore, scoresOf, selects } from '../select/index.js';
import { readAnswer, type StrategyAnswer } from './answer.js';
import type { Remark } from './caveats.js';
import type { DecisionInputs, DecisionRecord, Exchange } from './decision-record.js';
import { Expectations } from './expectation.js';
import { exposure } from './exposure.js';
import { nearestEqualWeights, unlessUnsolved, workBack } from './fallback.js';
import { OwnPortfolio, type Held } from './own-portfolio.js';
import type { Decision, Policy, WalkPosition, WalkStop } from './policy.js';
import { RollingWindows, type SelectedSpan } from './rolling-windows.js';
import { isRebalancingDate } from './schedule.js';
import type { Settings } from './settings.js';
import { withinStatedBounds } from './stated-bounds.js';
import { StrategyCall } from './strategy-call.js';
import type { Context, Strategy } from './strategy.js';
import { trackingErrorOver } from './tracking.js';
import { TradeDates } from './trade-dates.js';
import { withinTurnover } from './within-turnover.js';

/** A strategy with its parsed parameters. Only a `trusted` one, with no code of the user's, is handed arrays that others use too. */
export interface LoadedStrategy {
  readonly strategy: Strategy;
  readonly params: unknown;
  readonly trusted: boolean;
  readonly estimator?: LoadedEstimator;
}

type DecisionStatus = Pick<Decision, 'status' | 'reason' | 'remarks' | 'isBound'>;

const MEANS_UNUSED = {
  code: 'MEANS_UNUSED',
  message:
    'It does not use expected returns, so the forecasts or views did not move its weights. ' +
    'They reach CVaR and the other distortions with estimator.scenarios: recentred.',
};

const NO_SERIES = allKnownOn({}, '');

/** An array from `zeros` shares its buffer with the work of other walks. */
const ownedUnless = (trusted: boolean, values: Float64Array): Float64Array => (trusted ? values : values.slice());

/** Where the next trade starts: from the target of trades that are still to come. Undefined before the first purchase. */
const heldAt = ({ weights, lastTarget, pendingTarget, exposure }: WalkPosition): Held | undefined =>
  (pendingTarget ?? lastTarget) && { weights: pendingTarget ?? weights, exposure };

/** On each rebalancing date: selects, estimates, asks the strategy, checks its weights, and applies the failure policy. */
export class StrategyPolicy implements Policy {
  readonly #windows: RollingWindows;
  readonly #costModel: CostModel;
  readonly #tradeDates: TradeDates;
  readonly #portfolio: OwnPortfolio;
  readonly #expectations: Expectations;
  readonly #hasSeries: boolean;
  /** Those of the last window's assets, where they do not change with the date. */
  #positions?: Limits;
  /** Whether the user's forecasts or views reach the strategy through the mean alone. */
  readonly #dependsOnMean: boolean;

  constructor(
    private readonly history: History,
    private readonly settings: Settings,
    private readonly loaded: LoadedStrategy,
    private readonly memory: Context['state'],
    private readonly optimizer: Optimizer,
    private readonly onDecision?: (record: DecisionRecord) => void,
  ) {
    const { estimator } = settings;
    this.#windows = new RollingWindows(history, settings.window, estimator);
    this.#costModel = costModelOf(settings.costs, history);
    this.#tradeDates = new TradeDates(history, settings);
    this.#portfolio = new OwnPortfolio(history, settings, loaded.strategy.setsExposure === true);
    this.#expectations = new Expectations(history);
    this.#hasSeries = Object.keys(history.series ?? {}).length > 0;
    this.#dependsOnMean = actsOnMeanAlone(estimator) && !loaded.estimator && loaded.strategy.needsHistory !== false;
  }

  async decide(position: WalkPosition): ReturnType<Policy['decide']> {
    if (!isRebalancingDate(this.settings.rebalance, position, this.history.market.dates)) return undefined;
    const span = this.#windows.selectedSpan(position.row, this.settings);
    const exchange: Exchange = {};
    const wanted = await this.#call(position, span, exchange);
    const decision = this.#cutAtOnce(wanted, position, span);
    if (this.onDecision && !('stop' in decision) && !('stop' in wanted))
      this.onDecision({ ...exchange, position, span, decision, isCut: decision.weights !== wanted.weights });
    return decision;
  }

  #cutAtOnce(decision: Decision | WalkStop, position: WalkPosition, span: SelectedSpan): Decision | WalkStop {
    const held = heldAt(position);
    if ('stop' in decision || decision.holds || !held) return decision;
    const filled = this.#withinTurnover(decision, held, () => span);
    if ('stop' in filled || !filled.tradedWeights) return filled;
    // What is cut already on the date of the decision is the decision, and no longer the solver's optimum.
    const { tradedWeights: weights, ...cut } = filled;
    return { ...cut, objective: undefined, ...this.#figuresOf(weights, span) };
  }

  fill(decision: Decision, row: number, weights: Vector, exposure?: number): Decision | WalkStop {
    return this.#withinTurnover(decision, { weights, exposure }, () => this.#windows.selectedSpan(row, this.settings));
  }

  #withinTurnover(decision: Decision, drifted: Held, spanOf: () => SelectedSpan): Decision | WalkStop {
    if (typeof this.settings.constraints.maxTurnover !== 'number') return decision;
    const span = spanOf();
    if (span.columns.length === 0) return decision;
    const { settings, optimizer } = this;
    const limits = () => this.#positionLimits(span);
    return withinTurnover(decision, drifted, { span, settings, portfolio: this.#portfolio, limits, optimizer });
  }

  async #call(position: WalkPosition, span: SelectedSpan, exchange: Exchange): Promise<Decision | WalkStop> {
    if (span.eligible === 0) return this.#fallBack(noneEligible(this.settings), position, span);
    if (span.columns.length === 0)
      return { status: 'ok', holds: false, exposure: 0, ...this.#figuresOf(this.#portfolio.account([], span), span) };
    const { estimator, trusted } = this.loaded;
    try {
      let window = estimator ? await this.#windows.customWindow(span, estimator) : this.#windows.window(span);
      let isMeanIdle = this.#dependsOnMean;
      if (isMeanIdle) window = watchingMean(window, () => (isMeanIdle = false));
      const inputs = (exchange.inputs = this.#inputs(position, span, window, true));
      const own = trusted ? inputs : this.#inputs(position, span, privateCopy(window), false);
      const posed = this.onDecision && [];
      const call = (exchange.call = new StrategyCall(
        this.optimizer,
        this.settings.constraints,
        own.window,
        own.limits,
        posed,
      ));
      const allocation = await this.#ask(position, span, call);
      if (call.machineError) throw call.machineError;
      if (allocation === 'hold') return this.#hold(position, span, { status: 'ok', remarks: call.remarks });
      const { answer, remarks } = this.#checked(readAnswer(allocation, window.assets), inputs.limits, call);
      if (isMeanIdle) remarks.push(MEANS_UNUSED);
      const decision = this.#target(answer, span, window, { status: 'ok', remarks, isBound: call.isBound });
      exchange.answer = answer;
      return decision;
    } catch (error) {
      const { inputs, call } = exchange;
      const machineError = call?.machineError ?? MachineError.behind(error);
      if (machineError) throw machineError;
      const reason = (call?.reasonFor(error) ?? messageOf(error)) || 'The strategy threw an error without a message.';
      return this.#fallBack(reason, position, span, inputs, call);
    }
  }

  /** Inputs that are not `trusted` share no array with any others. */
  #inputs(position: WalkPosition, span: SelectedSpan, window: Window, trusted: boolean): DecisionInputs {
    const { constraints, costs } = this.settings;
    const isTethered = typeof constraints.maxTurnover === 'number' || constraints.turnoverPenalty || costs.amortize;
    const held = isTethered ? heldAt(position) : undefined;
    const from = held && ownedUnless(trusted, this.#portfolio.weightsIn(held, span));
    const cost = from && this.#costFrom(from, held, position, span);
    const series = constraints.exposures ? this.#seriesOn(span) : undefined;
    const positions = trusted && !series ? this.#positionsOn(window.assets) : undefined;
    const trackingError = () => trackingErrorOver(span, this.history, this.settings.window, trusted);
    return { window, limits: limitsFor(constraints, window, { held: from, cost, series, trackingError, positions }) };
  }

  /** The objective is that of the strategy's own portfolio, so the cost is a share of the money in that. */
  #costFrom(from: Float64Array, held: Held, position: WalkPosition, { columns, share }: SelectedSpan) {
    const wealth = position.wealth * (this.#portfolio.exposureOf(held) || share);
    return amortizedCost(this.#costModel, { columns, from, wealth, on: this.#tradeDates.on(position.row) });
  }

  #positionsOn(assets: readonly string[]): Limits {
    if (this.#positions?.window.assets !== assets)
      this.#positions = positionLimitsOn(this.settings.constraints, assets);
    return this.#positions;
  }

  #positionLimits(span: SelectedSpan): Limits {
    const assets = span.columns.map((j) => this.history.market.assets[j]);
    return positionLimitsOn(this.settings.constraints, assets, this.#seriesOn(span));
  }

  #seriesOn({ lastRow }: SelectedSpan): Context['series'] {
    return this.#hasSeries ? allKnownOn(this.history.series, this.history.market.dates[lastRow]) : NO_SERIES;
  }

  #ask(position: WalkPosition, span: SelectedSpan, call: StrategyCall): unknown {
    const { window, limits, optimize, warn } = call;
    const date = this.history.market.dates[position.row];
    const series = this.#seriesOn(span);
    const { trusted, strategy, params } = this.loaded;
    const weights = position.lastTarget ? this.#portfolio.weightsIn(position, span) : zeros(span.columns.length);
    const context: Context = {
      date,
      window,
      weights: ownedUnless(trusted, weights),
      limits,
      optimize,
      riskFree: this.#windows.riskFree(span),
      periodsPerYear: this.#windows.periodsPerYear(span),
      series,
      scores: (score) =>
        scoresOf(checkedScore(score, span.length, series), this.#windows.past(span), span.columns).map((value, j) =>
          span.columns[j] === this.history.cashColumn ? NaN : value,
        ),
      trackingError: () => {
        if (strategy.tracksBenchmark) return trackingErrorOver(span, this.history, this.settings.window, trusted);
        throw new AllocationError('BAD_PLUGIN', 'To use trackingError, give the strategy tracksBenchmark: true.');
      },
      state: this.memory,
      warn,
    };
    return strategy.allocate(trusted ? context : Object.freeze(context), params);
  }

  /** Throws where the weights break a bound, a group's limit or the budget. */
  #checked(given: StrategyAnswer, limits: Limits, call: StrategyCall): { answer: StrategyAnswer; remarks: Remark[] } {
    if (this.loaded.strategy.setsExposure === true) {
      const { answer, limits: stated, remarks } = withinStatedBounds(given, this.settings.constraints, limits);
      return { answer, remarks: [...remarks, ...call.remarksOn(answer, stated, violation(answer.weights, stated))] };
    }
    const answer = given.solver ? given : { weights: scaledToBudget(given.weights, limits) };
    const breach = violation(answer.weights, limits);
    const ofPositions = breach && violation(answer.weights, positionLimits(limits));
    if (ofPositions) throw new AllocationError('BAD_WEIGHTS', ofPositions);
    return { answer, remarks: call.remarksOn(answer, limits, breach) };
  }

  #fallBack(
    reason: string,
    position: WalkPosition,
    span: SelectedSpan,
    inputs?: DecisionInputs,
    call?: StrategyCall,
  ): Decision | WalkStop {
    const { onFailure } = this.settings;
    if (onFailure === 'stop') return { stop: reason };
    const status = { status: 'fallback', reason, isBound: true } as const;
    if (span.eligible === 0) return this.#hold(position, span, status);
    const buy = (answer: StrategyAnswer, how: DecisionStatus) =>
      (inputs && unlessUnsolved(() => this.#target(answer, span, inputs.window, how))) ??
      // The estimate is what failed, so a volatility target takes the sample's covariance.
      this.#target(answer, span, new RollingWindows(this.history, this.settings.window).window(span), how);
    if (onFailure === 'equal-weight' || !heldAt(position))
      return buy({ weights: nearestEqualWeights(this.#positionLimits(span), this.optimizer) }, status);
    const repair = inputs && call?.unanswered && workBack(this.optimizer, inputs.limits, call.unanswered);
    if (!repair) return this.#hold(position, span, status);
    return buy(repair, { ...status, reason: `${repair.reason} ${reason}` });
  }

  #hold(position: WalkPosition, span: SelectedSpan, status: DecisionStatus): Decision {
    return { ...status, holds: true, ...this.#figuresOf((position.pendingTarget ?? position.weights).slice(), span) };
  }

  #target(answer: StrategyAnswer, span: SelectedSpan, window: Window, how: DecisionStatus): Decision {
    const { status, reason, remarks, isBound } = how;
    const scale = exposure(this.settings.cash, answer.weights, window, this.#windows.periodsPerYear(span));
    const { weights, expected, selected } = this.#figuresOf(this.#portfolio.account(answer.weights, span, scale), span);
    const { solver, objective, gap } = answer;
    return {
      holds: false,
      weights,
      status,
      reason,
      remarks,
      isBound,
      solver,
      objective,
      gap,
      expected,
      selected,
      exposure: span.share * scale,
    };
  }

  #figuresOf(weights: Float64Array, { columns, firstRow, lastRow }: SelectedSpan) {
    const expected = this.#expectations.of(weights, firstRow, lastRow);
    return { weights, expected, selected: selects(this.settings) ? columns.length : undefined };
  }
}

function noneEligible({ window, estimator }: Settings): string {
  const needs = window.length > 0 ? 'a full window' : 'a price';
  return `No asset is eligible: none has ${needs}${forecastsOf(estimator) ? ' and a forecast' : ''}.`;
}

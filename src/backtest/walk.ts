import type { History } from '../data/index.js';
import { addScaled, sumOfSizes } from '../math/index.js';
import { Account, openingBalance, turnoverBetween, type Balance } from './account.js';
import { addEarnings, attributionOf, noEarnings, withoutDebt, type Earnings } from './attribution.js';
import { withRemarks, type Caveat } from './caveats.js';
import { flowOn } from './flows.js';
import type { Ending, Journal } from './journal.js';
import type { AccountPeriod } from './periods.js';
import type { Decision, Policy } from './policy.js';
import type { Settings } from './settings.js';
import { EMPTIED } from './track.js';
import type { Trade } from './trade.js';

interface PendingDecision {
  readonly step: number;
  readonly decision: Decision;
}

/** All that a walk remembers between dates. Plain data: a copy of it is a checkpoint. */
export interface WalkState {
  step: number;
  readonly balance: Balance;
  /** Decisions that wait out the execution lag, oldest first. */
  readonly orders: PendingDecision[];
  lastTarget?: Float64Array;
  lastExposure?: number;
  /** Over the periods in the journal. */
  readonly earnings: Earnings;
  readonly contributions: Float64Array;
  caveats?: readonly Caveat[];
}

/** Asks for one more decision, on the data's last date: against this account, or else the walk's own. */
export interface Today {
  readonly weights?: readonly number[];
  readonly wealth?: number;
}

export function initialState(history: History, settings: Settings): WalkState {
  const { length } = history.market.assets;
  const totals = { earnings: noEarnings(length), contributions: new Float64Array(length) };
  return { step: 0, balance: openingBalance(history, settings), orders: [], ...totals };
}

/** The state as it may be sent or kept. A target is cut from a large buffer, all of which would go with it. */
export const detachedState = (state: WalkState): WalkState => ({
  ...state,
  lastTarget: state.lastTarget?.slice(),
  orders: state.orders.map(({ step, decision }) => ({
    step,
    decision: { ...decision, weights: decision.weights.slice(), tradedWeights: decision.tradedWeights?.slice() },
  })),
});

const isInvested = (weights: Float64Array): boolean => weights.some((weight) => weight !== 0);

/** The event loop of one strategy. On each date it takes flows, decides, trades, and marks to market. */
export class Walk {
  readonly #account: Account;
  #ended = false;

  constructor(
    private readonly history: History,
    private readonly settings: Settings,
    private readonly state: WalkState,
    private readonly journal: Journal,
    private readonly today?: Today,
  ) {
    this.#account = new Account(history, settings, state.balance);
  }

  get ended(): boolean {
    return this.#ended;
  }

  get #row(): number {
    return this.settings.firstRow + this.state.step;
  }

  get #lag(): number {
    return this.settings.rebalance.lag ?? 0;
  }

  /** Goes from one date to the next, or ends the walk. */
  async advance(policy: Policy): Promise<void> {
    const { state, settings } = this;
    const { dates } = this.history.market;
    if (this.#row === dates.length - 1) return this.#finish(policy);

    const drifted = this.#account.weights();
    const flow = flowOn(this.history, settings, this.#row, state.balance.wealth);
    if (state.balance.wealth + flow <= 0) return this.#ruin({ flow, netReturn: 0 }, EMPTIED);

    // A lagged order is filled before the day's decision, which then sees its result.
    const isLagged = this.#lag > 0;
    if (!isLagged) await this.#decide(policy, drifted, state.balance.wealth + flow);
    const order = this.#dueOrder(policy, drifted);
    if (this.#ended) return;
    const opening = (state.balance.wealth += flow);
    const trade = this.#trade(order, drifted, flow !== 0);
    if (trade === 'unaffordable') {
      state.earnings.costs += opening;
      return this.#ruin({ flow, tradingCost: opening }, 'Trading costs took all its wealth.');
    }
    if (trade) this.#review(trade.amounts, this.#row, opening);
    if (isLagged && !this.#ended) await this.#decide(policy, this.#account.weights(), state.balance.wealth);
    if (this.#ended) return;
    this.#markToMarket(flow, opening, trade);
  }

  /** Ends the walk on its current date. */
  fail(reason: string): void {
    this.#end({ status: 'failed', endedOn: this.history.market.dates[this.#row], reason });
  }

  async #decide(policy: Policy, weights: Float64Array, wealth: number, isToday = false): Promise<void> {
    const { state } = this;
    const { step, orders, lastTarget } = state;
    const pending = orders.findLast(({ decision }) => !decision.holds)?.decision;
    const [row, pendingTarget, exposure] = [this.#row, pending?.weights, pending?.exposure ?? state.lastExposure];
    const decision = await policy.decide({ step, row, weights, wealth, lastTarget, pendingTarget, exposure, isToday });
    if (!decision) return;
    if ('stop' in decision) return this.fail(decision.stop);
    state.balance.decidedOn = this.#row;
    orders.push({ step, decision });
  }

  /** Takes the order that is due, as it may be traded from these weights. That may end the walk. */
  #dueOrder(policy: Policy, drifted: Float64Array): PendingDecision | undefined {
    const { orders, step, lastTarget, lastExposure } = this.state;
    if (orders[0]?.step + this.#lag !== step) return undefined;
    const [{ decision }] = orders;
    const isStale = this.#lag > 0 && lastTarget && !decision.holds;
    const filled = (isStale && policy.fill?.(decision, this.#row - this.#lag, drifted, lastExposure)) || decision;
    if ('stop' in filled) return void this.fail(filled.stop);
    return { step: (orders.shift() as PendingDecision).step, decision: filled };
  }

  /** Fills an order. Without one, a flow buys or sells every holding in proportion. */
  #trade(order: PendingDecision | undefined, drifted: Float64Array, hasFlow: boolean) {
    const { state } = this;
    const target =
      order && !order.decision.holds ? (order.decision.tradedWeights ?? order.decision.weights) : undefined;
    const trade =
      target || hasFlow ? (this.#account.tradeTo(target ?? drifted, this.#row) ?? 'unaffordable') : undefined;
    if (order) {
      const turnover = target ? turnoverBetween(drifted, this.#account.weights()) : 0;
      this.#recordRebalance(order, state.step, state.lastTarget ? turnover : null);
    }
    if (target && (state.lastTarget || isInvested(target))) {
      state.lastTarget = target;
      state.lastExposure = order?.decision.exposure;
    }
    return trade;
  }

  /** Notes what the costs doubt, and ends the walk where they cannot price a trade. */
  #review(amounts: Float64Array, row: number, wealth: number): void {
    const { refusal, remarks } = this.#account.review(amounts, row, wealth);
    const date = this.history.market.dates[row];
    if (refusal) this.#end({ status: 'failed', endedOn: date, reason: refusal.problem, refusal });
    if (remarks.length > 0) this.state.caveats = withRemarks(this.state.caveats ?? [], remarks, date);
  }

  #markToMarket(flow: number, opening: number, trade: Trade | undefined): void {
    const { state } = this;
    const { assets, dates } = this.history.market;
    const date = dates[this.#row + 1];
    const invested = state.balance.wealth;
    const { grossReturn, holdingCost, forcedSales, salesCost, earnings } = this.#account.earn(this.#row + 1);
    addScaled(state.contributions, 1 / invested, earnings.assets);
    if (this.history.cashColumn !== undefined) state.contributions[this.history.cashColumn] += earnings.cash / invested;
    if (forcedSales.length > 0) {
      const sold = new Float64Array(assets.length);
      for (const { column, proceeds } of forcedSales) sold[column] = -proceeds;
      this.#review(sold, this.#row + 1, opening);
      if (this.#ended) return;
    }
    let trades = trade?.amounts;
    for (const { column, proceeds, loss } of forcedSales) {
      (trades ??= new Float64Array(assets.length))[column] -= proceeds;
      this.journal.delistings.push({ date, asset: assets[column], proceeds, loss });
    }
    const tradingCost = (trade?.cost ?? 0) + salesCost;
    const { wealth } = state.balance;
    const traded = trades ? sumOfSizes(trades) : 0;
    const period = { flow, traded, tradingCost, holdingCost, netReturn: wealth / opening - 1, grossReturn, wealth };
    earnings.costs += trade?.cost ?? 0;
    if (wealth <= 0) {
      addEarnings(state.earnings, withoutDebt(earnings, -wealth));
      return this.#ruin({ ...period, netReturn: -1 }, 'Its wealth fell to zero or below.', trades);
    }
    if (!Number.isFinite(wealth))
      return this.fail('Its wealth grew past the largest number. Are these prices, not returns?');
    state.step++;
    addEarnings(state.earnings, earnings);
    this.journal.addPeriod(period, trades);
  }

  async #finish(policy: Policy): Promise<void> {
    if (this.today) await this.#decideToday(policy, this.today);
    this.#end({ status: 'ok' });
  }

  /** Given weights replace the walk's account and its waiting orders. Without them, the date goes as any other would. */
  async #decideToday(policy: Policy, { weights, wealth }: Today): Promise<void> {
    const { state } = this;
    const given = weights && Float64Array.from(weights);
    if (given) {
      this.#abandonOrders();
      state.lastTarget = isInvested(given) ? given : undefined;
    } else {
      const drifted = this.#account.weights();
      const trade = this.#trade(this.#dueOrder(policy, drifted), drifted, false);
      if (typeof trade === 'object') this.#review(trade.amounts, this.#row, state.balance.wealth);
      if (this.#ended) return;
    }
    await this.#decide(policy, given ?? this.#account.weights(), wealth ?? state.balance.wealth, true);
    const order = state.orders.pop();
    this.#abandonOrders();
    if (!order) return;
    // An account that is all cash has nothing to hold, so it buys what the walk holds.
    const isJoining = given && !isInvested(given) && order.decision.holds && order.decision.status === 'ok';
    const decision = isJoining ? { ...order.decision, weights: this.#account.weights() } : order.decision;
    this.#recordRebalance({ ...order, decision }, state.step, null);
  }

  #ruin(last: Partial<AccountPeriod>, reason: string, trades?: Float64Array): void {
    const date = this.history.market.dates[this.#row + 1];
    const nothing = { flow: 0, traded: 0, tradingCost: 0, holdingCost: 0, netReturn: -1, grossReturn: 0 };
    this.state.balance.wealth = 0;
    this.journal.addPeriod({ ...nothing, ...last, wealth: 0 }, trades);
    this.#end({ status: 'ruined', endedOn: date, reason });
  }

  #end(outcome: Pick<Ending, 'status' | 'endedOn' | 'reason' | 'refusal'>): void {
    if (this.#ended) return;
    this.#ended = true;
    this.#abandonOrders();
    const { earnings, contributions, caveats } = this.state;
    const totals = {
      attribution: attributionOf(earnings),
      contributions: [...contributions],
      finalWeights: [...this.#account.weights()],
    };
    this.journal.ending = { ...outcome, ...totals, ...(caveats && { caveats }) };
  }

  #abandonOrders(): void {
    for (const order of this.state.orders.splice(0)) this.#recordRebalance(order, null, null);
  }

  #recordRebalance({ step, decision }: PendingDecision, tradeStep: number | null, turnover: number | null): void {
    const date = this.history.market.dates[this.settings.firstRow + step];
    if (decision.remarks?.length) this.state.caveats = withRemarks(this.state.caveats ?? [], decision.remarks, date);
    this.journal.addRebalance(step, tradeStep, decision, turnover);
  }
}

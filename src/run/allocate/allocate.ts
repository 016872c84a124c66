import { neverDecided, rebalancesOf, type Rebalance, type Track } from '../../backtest/index.js';
import { counted, InputError, type Warning } from '../../common/index.js';
import { dayNumber, type Files, type Market } from '../../data/index.js';
import type { Plan } from '../../study/index.js';
import { chooseStrategies } from '../choose-strategies.js';
import { executorOf, type Host } from '../host.js';
import { caveatWarnings, fallbacksOf } from '../incidents.js';
import { findRemainingWork } from '../remaining-work.js';
import { unprovedOf } from '../unproved.js';
import {
  accountToday,
  currentHoldings,
  holdingsOf,
  positionsOf,
  type CurrentHoldings,
  type HoldingsInMemory,
} from './holdings.js';
import { checkOutside } from './outside.js';
import { todayOrders, type Order } from './today-orders.js';
import { walkToToday } from './walk-to-today.js';

/** One strategy's target weights on the data's last date. */
export interface StrategyAllocation extends Pick<Rebalance, 'reason' | 'solver' | 'objective' | 'gap'> {
  readonly name: string;
  /** `ruined` and `failed` strategies could not decide on this date, and have no weights. */
  readonly status: Rebalance['status'] | Track['status'];
  /** In the order of `assets`. What is short of one is cash. */
  readonly weights: readonly number[] | null;
  /** With holdings: the orders, sales first, what they cost, and the cash after them. */
  readonly orders?: readonly Order[];
  readonly cost?: number;
  readonly cashLeft?: number;
}

/** What `allocate` returns, and `tailwalk allocate --json` prints. */
export interface Allocations {
  /** The data's last date. */
  readonly date: string;
  readonly assets: readonly string[];
  /** Only where holdings were given. */
  readonly holdings?: CurrentHoldings;
  readonly strategies: readonly StrategyAllocation[];
  readonly warnings: readonly Warning[];
}

/** What to allocate, and for which account. */
export interface AllocateOptions {
  /** What the account holds now, or the path of a file of that. Each strategy then gets its orders. */
  readonly holdings?: HoldingsInMemory | string;
  /** The name of a strategy or of a grid, or several. Default: all of the study's. */
  readonly strategy?: string | readonly string[];
  /** Leaves holdings outside the study alone: they get no orders and are no part of the wealth. Default: they are refused. */
  readonly keepOutside?: boolean;
}

export const NEVER_DECIDED = 'NEVER_DECIDED';

/** Replays the whole backtest, so that each strategy comes to the last date in the state that it would have, and asks once more. */
export async function allocateToday(
  plan: Plan,
  host: Host,
  options: AllocateOptions = {},
  files = plan.document.files,
): Promise<Allocations> {
  const { dataset, document, study } = plan;
  const { market } = dataset.history;
  const { strategies, chosen } = chooseStrategies(plan.strategies, options.strategy);
  const account = await accountOf(options, files, plan);
  const executor = executorOf(host, (await findRemainingWork({ ...plan, strategies })).workload, dataset);
  try {
    const today = account ? accountToday(account.holdings, plan) : {};
    const walk = { dataset, document, executor, timeout: study.timeout, today, keepsWeights: true };
    const walked = await walkToToday(strategies, walk);
    const warnings = [...plan.warnings, ...(account?.warnings ?? []), ...oldPrices(market), ...walked.warnings];
    const allocations = walked.tracks.flatMap((track, i): StrategyAllocation | [] => {
      const { name, status, rebalances } = track;
      const isChosen = chosen.includes(name);
      if (isChosen && neverDecided(track)) warnings.push(undecided(track));
      warnings.push(...caveatWarnings(track));
      const decision = status === 'ok' && rebalances.length > 0 ? rebalances.get(rebalances.length - 1) : undefined;
      const allocation = allocationOf(track, decision);
      if (decision) warnings.push(...unprovedOf({ name, rebalances: rebalancesOf([decision], [decision.date]) }));
      if (!isChosen) {
        warnings.push(...followedInTrouble(allocation));
        return [];
      }
      if (!account || !allocation.weights) return allocation;
      const { warnings: ofOrders, ...placed } = todayOrders(track, strategies[i], account.positions, plan);
      if (ofOrders.length > 0) warnings.push(...ofOrders);
      else if (placed.orders.length === 0) warnings.push(...heldApart(track, allocation));
      return { ...allocation, ...placed };
    });
    const { assets, dates } = market;
    const held = account && { holdings: account.holdings };
    return { date: dates[dates.length - 1], assets, ...held, strategies: allocations, warnings };
  } finally {
    await executor.close();
  }
}

async function accountOf({ holdings: given, keepOutside = false }: AllocateOptions, files: Files, plan: Plan) {
  if (!given && keepOutside)
    throw new InputError('BAD_OPTIONS', '--keep-outside has no effect without holdings. Give them with --holdings.');
  if (!given) return undefined;
  const read = await holdingsOf(given, files, plan);
  const warnings = checkOutside(read.outside, typeof given === 'string' ? given : 'holdings', keepOutside, plan);
  const positions = positionsOf(read, plan);
  return { positions, holdings: currentHoldings(positions, read, plan), warnings };
}

/** A strategy that was computed only for a `tuned` or `blend` is not in the result, where its status would show. */
function followedInTrouble({ name, status, reason }: StrategyAllocation): Warning[] {
  if (status === 'ok') return [];
  const message = `${name}, which a chosen strategy follows, made no decision of its own today. ${reason}`;
  return [{ code: 'FOLLOWED_UNDECIDED', message, strategy: name }];
}

function allocationOf(track: Track, decision?: Rebalance): StrategyAllocation {
  const { name } = track;
  if (!decision)
    return { name, status: track.status, reason: `It ended on ${track.endedOn}. ${track.reason}`, weights: null };
  const { status, reason, solver, objective, gap, weights } = decision;
  return { name, status, reason, solver, objective, gap, weights: Array.from(weights) };
}

/** As a share of the account, a difference in one weight that is worth a warning. */
const FAR_APART = 0.05;

/** A strategy that holds today leaves the user's account as it is, however unlike its own that may be. */
function heldApart({ name, finalWeights }: Track, { status, weights }: StrategyAllocation): Warning[] {
  const isApart = weights?.some((weight, j) => Math.abs(weight - finalWeights[j]) > FAR_APART);
  if (status !== 'ok' || !isApart) return [];
  const message = `${name} has no trade to make today, so your holdings stay, though they are far from those of its backtest. To see those, run without the holdings.`;
  return [{ code: 'HOLDS_TODAY', message, strategy: name }];
}

function undecided(track: Track): Warning {
  const [warning] = fallbacksOf(track);
  return {
    ...warning,
    code: NEVER_DECIDED,
    message: `${warning.message} Its weights are the fallback's, so it gets no orders.`,
  };
}

/** The days after which a newer row must exist. */
const FRESH_DAYS = { daily: 7, weekly: 14, monthly: 45, quarterly: 110, yearly: 400 };

function oldPrices({ dates, frequency }: Market): Warning[] {
  const date = dates[dates.length - 1];
  const days = dayNumber(new Date().toISOString().slice(0, 10)) - dayNumber(date);
  if (days <= FRESH_DAYS[frequency]) return [];
  const age = days < 730 ? counted(days, 'day') : counted(Math.floor(days / 365.25), 'year');
  const message = `The prices are old: the data end on ${date}, ${age} ago. Bring them up to date before you trade.`;
  return [{ code: 'OLD_PRICES', message, date }];
}

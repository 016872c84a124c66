// `maxTurnover` binds the trade that is made. That can be larger than the one decided: prices move during a lag, and a
// change in the share of cash is a trade too.
import { sum } from '../math/index.js';
import type { Limits, Optimizer } from '../optimize/index.js';
import { distanceFrom } from '../terms/index.js';
import { unlessUnsolved, workBack } from './fallback.js';

/** More than the optimiser's check lets a limit be passed by. */
const ALLOWANCE = 1e-8;

/** The eligible assets' weights, and the share of wealth that the strategy's portfolio has beside cash. */
export interface ScaledWeights extends Pick<Limits, 'budget' | 'budgetRange'> {
  readonly weights: Float64Array;
  readonly exposure: number;
}

/** One-way turnover, less the trade that restores the budget, and with any scaling against cash. */
export function chosenTurnover(held: ScaledWeights, target: ScaledWeights): number {
  const moved = sum(target.weights.map((weight, j) => Math.abs(weight - held.weights[j])));
  const restored = Math.abs(dueSum(held, target) - sum(held.weights));
  return (moved - restored) / 2 + cashMoved(target.exposure - held.exposure, target);
}

/** What the weights must come to sum to. Within a range of budgets, any further change is a choice. */
function dueSum(held: ScaledWeights, { weights, exposure, budgetRange }: ScaledWeights): number {
  if (!budgetRange) return sum(weights);
  const kept = held.exposure > 0 ? sum(held.weights) / held.exposure : 0;
  return exposure * Math.min(budgetRange.max, Math.max(budgetRange.min, kept));
}

const cashMoved = (change: number, { budget = 1 }: ScaledWeights): number => Math.abs(change * budget);

/** Whether it passes `max` only as a run reports it, where the cash that a range of budgets leaves is a position too. */
export const exceedsWithCash = (max: number, held: ScaledWeights, target: ScaledWeights): boolean =>
  chosenTurnover(held, target) + Math.abs(sum(target.weights) - dueSum(held, target)) / 2 > max + ALLOWANCE;

export const exceeds = (max: number, held: ScaledWeights, target: ScaledWeights): boolean =>
  chosenTurnover(held, target) > max + ALLOWANCE;

/**
 * The allowed weights nearest to `target` that `max` reaches from `held`. The share of cash goes the same part of its
 * way. With a `reason`, the bounds are out of reach.
 */
export function cutToTurnover(
  max: number,
  held: ScaledWeights,
  target: ScaledWeights,
  limits: Limits,
  optimizer: Optimizer,
): ScaledWeights & { readonly reason?: string } {
  const change = ((target.exposure - held.exposure) * max) / chosenTurnover(held, target);
  const exposure = held.exposure + change;
  if (!(exposure > 0)) return held;
  const from = held.weights.map((weight) => weight / exposure);
  const reach = { ...limits, turnover: { from, max: Math.max(0, max - cashMoved(change, target)) / exposure } };
  const goal = distanceFrom(target.weights.map((weight) => weight / target.exposure));
  const cut: ReturnType<typeof workBack> =
    unlessUnsolved(() => optimizer.solve({ minimize: goal }, reach)) ?? workBack(optimizer, reach);
  if (!cut) return { ...held, reason: 'No trade within maxTurnover could be found, so none was made.' };
  return { weights: cut.weights.map((weight) => exposure * weight), exposure, reason: cut.reason };
}

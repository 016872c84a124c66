// The best that can be done where the limits cannot all be met.
import { AllocationError } from '../common/index.js';
import { addScaled, sum, zeros, type Vector } from '../math/index.js';
import {
  distanceFrom,
  isLinear,
  linear,
  scaled,
  sizeOf,
  sumOf,
  termOf,
  valueOf,
  type Oracle,
  type Term,
} from '../terms/index.js';
import type { Optimizer } from './optimizer.js';
import { allowedSums, type Limits, type SumRange } from './problem/limits.js';
import type { Constraint } from './problem/problem.js';
import { constraintsOf } from './problem/rules.js';

const ROUNDING = 1e-9;

/**
 * The trade within `limits.turnover` that makes the total breach of the other limits, and of `extra`, least. No limit
 * is broken further, and where there is a choice the largest breaches shrink first. Undefined where the turnover is
 * not what stands in the way. It throws where the others conflict among themselves.
 */
export function spendOnBreach(
  optimizer: Optimizer,
  given: Limits,
  extra: readonly Constraint[] = [],
): Float64Array | undefined {
  if (given.turnover?.max === undefined) return undefined;
  const { from, max } = given.turnover;
  const unhurried = { ...given, turnover: undefined };
  const goal = optimizer.solve({ minimize: distanceFrom(from) }, unhurried, extra).weights;
  const limits = given.holdings ? withHoldingsOf(goal, given) : given;
  // A first step towards the goal is always possible, so limits that are eased to admit it cannot conflict.
  const points = [from, stepTowards(from, goal, max, allowedSums(limits))];
  const rules = constraintsOf(unhurried).slice(1).concat(extra);
  const eased = rules.map((rule) => admitting(rule, points));
  const broken = rules.filter((rule, i) => eased[i].min < rule.min || eased[i].max > rule.max);
  const lower = limits.lower.map((least, j) => Math.min(least, from[j]));
  const upper = limits.upper.map((most, j) => Math.max(most, from[j]));
  const { budget, budgetRange, window } = limits;
  const room = { lower, upper, groups: [], budget, budgetRange, turnover: { from, max }, window };
  const weights = leastBreach(optimizer, room, limits, broken, eased, goal);
  const isOutOfBounds = weights.some((x, j) => x < limits.lower[j] - ROUNDING || x > limits.upper[j] + ROUNDING);
  const isBroken = ({ term, min, max }: Constraint) =>
    Math.max(min - valueOf(term, weights), valueOf(term, weights) - max) > ROUNDING * sizeOf(term);
  return isOutOfBounds || broken.some(isBroken) ? weights : undefined;
}

/** `maxAssets` and `minPosition` as bounds that keep to one portfolio's choice of holdings, so that their breach has a size. */
function withHoldingsOf(x: Vector, limits: Limits): Limits {
  const least = limits.holdings?.minPosition ?? -Infinity;
  const lower = limits.lower.map((bound, j) => (x[j] === 0 ? 0 : x[j] > 0 ? Math.max(bound, least) : bound));
  const upper = limits.upper.map((bound, j) => (x[j] === 0 ? 0 : x[j] < 0 ? Math.min(bound, -least) : bound));
  return { ...limits, lower, upper, holdings: undefined };
}

/** As much invested as the caps allow, with the floors missed by as little as can be, and then nearest to `target`. */
export function investUnderCaps(optimizer: Optimizer, limits: Limits, target: Vector): Float64Array {
  const lower = limits.lower.map((least, j) => Math.min(0, least, limits.upper[j]));
  // What all cash meets is a cap, and the rest are floors.
  const asCap = <One extends { min?: number; max?: number }>(one: One): One => ({
    ...one,
    min: (one.min ?? 1) > 0 ? undefined : one.min,
    max: (one.max ?? -1) < 0 ? undefined : one.max,
  });
  const [groups, exposures] = [limits.groups.map(asCap), limits.exposures?.map(asCap)];
  const caps = {
    lower,
    upper: limits.upper,
    groups,
    exposures,
    maxLeverage: limits.maxLeverage,
    window: limits.window,
  };
  const budget = mostInvested(optimizer, caps, Math.max(0, limits.budget ?? 1));
  const floors = constraintsOf(limits)
    .slice(1)
    .filter(({ min, max }) => min > -Infinity || max < 0);
  return leastBreach(optimizer, { ...caps, budget }, limits, floors, [], target);
}

/** Cash joins as a last asset, and is minimised. */
function mostInvested(optimizer: Optimizer, caps: Limits, budget: number): number {
  const n = caps.lower.length;
  const withLast = (values: Vector, last: number) => Float64Array.of(...values, last);
  const cash = linear(withLast(zeros(n), 1), 'cash');
  const window = { assets: [...caps.window.assets, ''], mean: zeros(n + 1) };
  const exposures = caps.exposures?.map((one) => ({ ...one, values: withLast(one.values, 0) }));
  const [lower, upper] = [withLast(caps.lower, 0), withLast(caps.upper, budget)];
  const { weights } = optimizer.solve({ minimize: cash }, { ...caps, lower, upper, exposures, budget, window });
  return weights[n] === 0 ? budget : sum(weights.subarray(0, n));
}

/** Within `room` and `subjectTo`, the least total breach of `bounds` and `broken`; in a tie, nearest to `target`. */
function leastBreach(
  optimizer: Optimizer,
  room: Limits,
  bounds: Pick<Limits, 'lower' | 'upper'>,
  broken: readonly Constraint[],
  subjectTo: readonly Constraint[],
  target: Vector,
): Float64Array {
  const breach = { ...sumOf(...outside(bounds, room), ...broken.map(excess)), name: 'breach' };
  try {
    return optimizer.solve({ minimize: breach, subjectTo, tieBreak: distanceFrom(target) }, room).weights;
  } catch (error) {
    // The set of ties may be too thin for the check, and any of them will do.
    if (error instanceof AllocationError) return optimizer.solve({ minimize: breach, subjectTo }, room).weights;
    throw error;
  }
}

/** The distance from x to [l, u] is ½|x − l| + ½|x − u|, less a constant. Only where `room` is wider can it be above 0. */
function outside({ lower, upper }: Pick<Limits, 'lower' | 'upper'>, room: Limits): Term[] {
  const scales = lower.map((least, j) => (room.lower[j] < least || room.upper[j] > upper[j] ? 0.5 : 0));
  return [lower, upper].map((bound) => {
    const centre = bound.map((value, j) => (scales[j] > 0 ? value : 0));
    return termOf('bounds', { kind: 'absolute', assets: scales.length, size: 0.5, scales, centre });
  });
}

/** How far a constraint is missed, as a share of its term's typical size. A convex term counts as a whole. */
function excess({ name, term, min, max }: Constraint): Term {
  const size = sizeOf(term) || 1;
  if (!isLinear(term)) return scaled(1 / size, term);
  const assets = term.parts[0]?.piece.assets ?? 0;
  const oracle: Oracle = {
    evaluate(x, slope) {
      const value = valueOf(term, x);
      const sign = value > max ? 1 : value < min ? -1 : 0;
      slope?.fill(0);
      for (const { factor, piece } of term.parts)
        if (slope && piece.kind === 'linear') addScaled(slope, (sign * factor) / size, piece.coefficients);
      return Math.max(0, value - max, min - value) / size;
    },
  };
  return termOf(name, { kind: 'polyhedral', assets, size: 1, oracle: () => oracle });
}

function admitting(rule: Constraint, points: readonly Vector[]): Constraint {
  const values = points.map((x) => valueOf(rule.term, x));
  return { ...rule, min: Math.min(rule.min, ...values), max: Math.max(rule.max, ...values) };
}

/** The least trade that restores the budget, and `turnover` beyond it, as shares of the sales and purchases towards `goal`. */
function stepTowards(from: Vector, goal: Vector, turnover: number, { min, max }: SumRange): Float64Array {
  const changes = goal.map((weight, j) => weight - from[j]);
  const bought = sum(changes.map((change) => Math.max(0, change)));
  const sold = bought - sum(changes);
  const restoring = Math.min(max, Math.max(min, sum(from))) - sum(from);
  const [mustBuy, mustSell] = [Math.max(0, restoring), Math.max(0, -restoring)];
  const share = Math.min(1, (2 * turnover) / Math.max(1e-300, bought + sold - mustBuy - mustSell));
  const part = (must: number, all: number) => share + ((1 - share) * must) / all;
  return changes.map(
    (change, j) => from[j] + (change && change * (change > 0 ? part(mustBuy, bought) : part(mustSell, sold))),
  );
}

import { apartFrom, brief, InputError, suggest } from '../common/index.js';
import { sum } from '../math/index.js';
import { MEASURES } from '../measures/index.js';
import { explainConflict } from './conflict.js';
import { BUDGET_ROUNDING } from './methods/start.js';
import type { Constraints } from './problem/constraints-schema.js';
import {
  allowedSums,
  boundAbove,
  boundBelow,
  holdingLimitsOf,
  positionLimitsOn,
  statedBounds,
  type Limits,
} from './problem/limits.js';

const MOST_LIKELY_BUDGET = 20;

/**
 * Refuses constraints that no window of these assets could meet. `place` is their key, such as "constraints". For a
 * strategy that `setsExposure` the weights need not sum to one.
 */
export function checkConstraints(
  constraints: Constraints,
  assets: readonly string[],
  place: string,
  setsExposure = false,
): void {
  checkNames(constraints, assets, place);
  // Exposures from a series change with the date.
  const exposures = constraints.exposures?.map((one) => (one.series ? { values: {} } : one));
  const limits = { ...positionLimitsOn({ ...constraints, exposures }, assets), holdings: holdingLimitsOf(constraints) };
  const fault = setsExposure
    ? rangeFault(constraints, { ...limits, ...statedBounds(constraints, assets) })
    : (rangeFault(constraints, limits) ??
      percentFault(limits) ??
      budgetFault(constraints, limits) ??
      holdingsFault(constraints, limits) ??
      conflict(limits));
  if (fault) throw new InputError('IMPOSSIBLE_CONSTRAINTS', `${place}: ${fault}`);
}

function checkNames({ bounds, groups, exposures }: Constraints, assets: readonly string[], place: string): void {
  const lists = Object.entries(groups ?? {}).map(([name, group]) => [`groups.${name}.assets`, group.assets] as const);
  const valued = (exposures ?? []).map(
    ({ values = {} }, i) => [`exposures[${i}].values`, Object.keys(values)] as const,
  );
  for (const [key, names] of [['bounds', Object.keys(bounds ?? {})] as const, ...lists, ...valued]) {
    const unknown = names.find((name) => !assets.includes(name));
    if (unknown === undefined) continue;
    const problem = `there is no asset "${unknown}". ${suggest(unknown, assets)}`;
    throw new InputError('UNKNOWN_ASSET', `${place}.${key}: ${problem}`);
  }
}

function rangeFault(constraints: Constraints, { lower, upper, groups, window }: Limits): string | undefined {
  const { minReturn, targetReturn, riskLimits, exposures, budget } = constraints;
  const crossed = lower.findIndex((least, j) => least > upper[j]);
  if (crossed >= 0) {
    const asset = window.assets[crossed];
    const own = new Map(Object.entries(constraints.bounds ?? {})).get(asset);
    const minKey = own?.min === undefined ? 'minWeight' : `bounds.${asset}.min`;
    const maxKey = own?.max === undefined ? 'maxWeight' : `bounds.${asset}.max`;
    return `${minKey} ${lower[crossed]} is above ${maxKey} ${upper[crossed]}. Lower the one or raise the other.`;
  }
  for (const { name, min, max } of groups) {
    if (min === undefined && max === undefined) return `the group "${name}" limits nothing. Give it a min or a max.`;
    if ((min ?? -Infinity) > (max ?? Infinity))
      return `the group "${name}" has min ${min} above max ${max}. Swap them.`;
  }
  const ranges = [
    ...(exposures ?? []).map((range, i) => [`exposures[${i}]`, range] as const),
    ['budget', typeof budget === 'object' && budget ? budget : {}] as const,
  ];
  for (const [key, { min = -Infinity, max = Infinity }] of ranges)
    if (min > max) return `${key} has min ${min} above max ${max}. Swap them.`;
  if (typeof minReturn === 'number' && typeof targetReturn === 'number' && targetReturn < minReturn) {
    return `targetReturn ${targetReturn} is below minReturn ${minReturn}. Keep only one of them.`;
  }
  const negative = riskLimits?.find(
    ({ measure, max }) => max < 0 && MEASURES.some((one) => one.name === measure && one.isNeverNegative),
  );
  return negative && `riskLimits has max ${negative.max} for ${negative.measure}, which is never negative. Raise it.`;
}

/** Without shorts no weight can pass 1, so a cap far above that is a percentage, and would silently cap nothing. */
function percentFault(limits: Limits): string | undefined {
  const { lower, upper, groups, window } = limits;
  const { max: most } = allowedSums(limits);
  if (most > MOST_LIKELY_BUDGET && most <= 200)
    return `budget is ${most}, but weights are fractions. Write ${most / 100} for ${most}%.`;
  if (lower.some((least) => least < 0)) return undefined;
  const caps = [
    ...Array.from(upper, (max, j) => ({ subject: `the cap on ${window.assets[j]} (maxWeight or bounds)`, max })),
    ...groups.map(({ name, max = 1 }) => ({ subject: `the max of the group "${name}"`, max })),
  ];
  const cap = caps.find(({ max }) => max > 2 * Math.max(1, most) && max <= 100);
  return cap && `${cap.subject} is ${cap.max}, but weights are fractions. Write ${cap.max / 100} for ${cap.max}%.`;
}

function budgetFault({ minWeight, maxWeight, bounds }: Constraints, limits: Limits): string | undefined {
  const { lower, upper } = limits;
  const { min, max } = allowedSums(limits);
  const n = lower.length;
  const alone = Object.keys(bounds ?? {}).length === 0;
  const others = alone ? '' : ', with the bounds of single assets,';
  if (sum(upper) < min - BUDGET_ROUNDING) {
    const cure = alone ? `Raise it to at least ${boundAbove(min / n)}, or add assets.` : 'Raise the maximums.';
    return `maxWeight ${maxWeight ?? 1}${others} lets ${n} assets hold only ${apartFrom(min, sum(upper))} of the wealth, not ${min}. ${cure}`;
  }
  if (sum(lower) > max + BUDGET_ROUNDING) {
    const cure = alone ? `Lower it to at most ${boundBelow(max / n)}.` : 'Lower the minimums.';
    return `minWeight ${minWeight ?? 0}${others} makes ${n} assets hold ${apartFrom(max, sum(lower))} of the wealth, not ${max}. ${cure}`;
  }
  return undefined;
}

/** What counting shows. A search would have to try each of the many choices that are all alike. */
function holdingsFault({ maxWeight, bounds }: Constraints, limits: Limits): string | undefined {
  const { lower, upper, holdings: { maxAssets = Infinity, minPosition = 0 } = {} } = limits;
  const { min, max } = allowedSums(limits);
  const cap = `maxWeight ${maxWeight ?? 1}${Object.keys(bounds ?? {}).length > 0 ? ' (with the bounds of single assets)' : ''}`;
  const forced = lower.filter((least, j) => least > 0 || upper[j] < 0).length;
  if (forced > maxAssets)
    return `maxAssets is ${maxAssets}, but minWeight and bounds make ${forced} assets be held. Raise it, or use minPosition for the least size of a holding.`;
  if (lower.every((least, j) => Math.max(-least, upper[j]) < minPosition))
    return `minPosition ${minPosition} is above ${cap}. Weights are fractions: lower the one or raise the other.`;
  const caps = upper.toSorted().reverse();
  let fewest = 0;
  for (let total = 0; total < min - BUDGET_ROUNDING && fewest < caps.length; fewest++) total += caps[fewest];
  if (fewest > maxAssets) {
    const most = apartFrom(min, sum(caps.subarray(0, maxAssets)));
    const cure = `Raise maxAssets to ${fewest}, or maxWeight to ${boundAbove(min / maxAssets)}.`;
    return `maxAssets ${maxAssets} and ${cap} let only ${most} of the wealth be held, not ${min}. ${cure}`;
  }
  if (lower.some((least) => least < 0) || fewest * minPosition <= max + BUDGET_ROUNDING) return undefined;
  const problem = `${cap} needs ${fewest} holdings, and minPosition ${minPosition} makes them hold ${brief(fewest * minPosition)} of the wealth, not ${max}`;
  return `${problem}. Lower minPosition to ${boundBelow(max / fewest)}, or raise maxWeight.`;
}

function conflict(limits: Limits): string | undefined {
  const { groups, exposures = [], maxLeverage, holdings } = limits;
  return groups.length + exposures.length > 0 || maxLeverage !== undefined || holdings
    ? explainConflict(limits)
    : undefined;
}

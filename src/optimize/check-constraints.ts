import { AllocationError, apartFrom, InputError, suggest } from '../common/index.js';
import { sum } from '../math/index.js';
import { MEASURES } from '../measures/index.js';
import { linear } from '../terms/index.js';
import { BUDGET_ROUNDING } from './methods/start.js';
import { Optimizer } from './optimizer.js';
import type { Constraints } from './problem/constraints-schema.js';
import { positionLimitsOn, statedBounds, type Limits } from './problem/limits.js';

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
  const limits = positionLimitsOn(constraints, assets);
  const fault = setsExposure
    ? rangeFault(constraints, { ...limits, ...statedBounds(constraints, assets) })
    : (rangeFault(constraints, limits) ?? percentFault(limits) ?? budgetFault(constraints, limits) ?? conflict(limits));
  if (fault) throw new InputError('IMPOSSIBLE_CONSTRAINTS', `${place}: ${fault}`);
}

function checkNames({ bounds, groups }: Constraints, assets: readonly string[], place: string): void {
  const lists = Object.entries(groups ?? {}).map(([name, group]) => [`groups.${name}.assets`, group.assets] as const);
  for (const [key, names] of [['bounds', Object.keys(bounds ?? {})] as const, ...lists]) {
    const unknown = names.find((name) => !assets.includes(name));
    if (unknown === undefined) continue;
    const problem = `there is no asset "${unknown}". ${suggest(unknown, assets)}`;
    throw new InputError('UNKNOWN_ASSET', `${place}.${key}: ${problem}`);
  }
}

function rangeFault(constraints: Constraints, { lower, upper, groups, window }: Limits): string | undefined {
  const { minReturn, targetReturn, riskLimits } = constraints;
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
  if (typeof minReturn === 'number' && typeof targetReturn === 'number' && targetReturn < minReturn) {
    return `targetReturn ${targetReturn} is below minReturn ${minReturn}. Keep only one of them.`;
  }
  const negative = riskLimits?.find(
    ({ measure, max }) => max < 0 && MEASURES.some((one) => one.name === measure && one.isNeverNegative),
  );
  return negative && `riskLimits has max ${negative.max} for ${negative.measure}, which is never negative. Raise it.`;
}

/** Without shorts no weight can pass 1, so a cap far above that is a percentage, and would silently cap nothing. */
function percentFault({ lower, upper, groups, window }: Limits): string | undefined {
  if (lower.some((least) => least < 0)) return undefined;
  const caps = [
    ...Array.from(upper, (max, j) => ({ subject: `the cap on ${window.assets[j]} (maxWeight or bounds)`, max })),
    ...groups.map(({ name, max = 1 }) => ({ subject: `the max of the group "${name}"`, max })),
  ];
  const cap = caps.find(({ max }) => max > 2 && max <= 100);
  return cap && `${cap.subject} is ${cap.max}, but weights are fractions. Write ${cap.max / 100} for ${cap.max}%.`;
}

function budgetFault({ minWeight, maxWeight, bounds }: Constraints, { lower, upper }: Limits): string | undefined {
  const n = lower.length;
  const alone = Object.keys(bounds ?? {}).length === 0;
  const others = alone ? '' : ', with the bounds of single assets,';
  if (sum(upper) < 1 - BUDGET_ROUNDING) {
    const cure = alone ? `Raise it to at least ${Math.ceil(1e4 / n) / 1e4}, or add assets.` : 'Raise the maximums.';
    return `maxWeight ${maxWeight ?? 1}${others} lets ${n} assets hold only ${apartFrom(1, sum(upper))} of the wealth, not 1. ${cure}`;
  }
  if (sum(lower) > 1 + BUDGET_ROUNDING) {
    const cure = alone ? `Lower it to at most ${Math.floor(1e4 / n) / 1e4}.` : 'Lower the minimums.';
    return `minWeight ${minWeight ?? 0}${others} makes ${n} assets hold ${apartFrom(1, sum(lower))} of the wealth, not 1. ${cure}`;
  }
  return undefined;
}

function conflict(limits: Limits): string | undefined {
  if (limits.groups.length === 0 && limits.maxLeverage === undefined) return undefined;
  try {
    new Optimizer().solve({ minimize: linear(limits.window.mean) }, limits);
    return undefined;
  } catch (error) {
    if (!(error instanceof AllocationError)) throw error;
    return error.code === 'INFEASIBLE' ? `${error.message} Loosen one of them.` : undefined;
  }
}

import { brief } from '../../common/index.js';
import type { Window } from '../../estimate/index.js';
import { mean, type Vector } from '../../math/index.js';
import { riskTerm } from '../../measures/index.js';
import type { Term } from '../../terms/index.js';
import type { Constraints } from './constraints-schema.js';
import { atMost, type Constraint } from './problem.js';

/** A study's constraints, worked out for one window. Weights also sum to one. */
export interface Limits {
  readonly lower: Readonly<Float64Array>;
  readonly upper: Readonly<Float64Array>;
  readonly groups: readonly GroupLimit[];
  /** What the weights sum to, where that is not one. */
  readonly budget?: number;
  /** Σ|xᵢ| ≤ maxLeverage. */
  readonly maxLeverage?: number;
  /** μᵀx ≥ minReturn. */
  readonly minReturn?: number;
  /** μᵀx = targetReturn. */
  readonly targetReturn?: number;
  /**
   * ½Σ|xᵢ − fromᵢ| ≤ max, and penalty · ½Σ|xᵢ − fromᵢ| joins the objective. Where `from` does not sum to one, as after
   * a forced sale, making up the difference is not counted. `cost` joins the objective too: that of `costs.amortize`.
   */
  readonly turnover?: {
    readonly from: Readonly<Float64Array>;
    readonly max?: number;
    readonly penalty?: number;
    readonly cost?: Term;
  };
  /** The μ of the two return constraints. */
  readonly window: Pick<Window, 'assets' | 'mean'>;
}

/** The range of the total weight of some assets. */
export interface GroupLimit {
  readonly name: string;
  /** Positions in the window's assets. */
  readonly members: readonly number[];
  readonly min?: number;
  readonly max?: number;
}

/** Each asset's bounds. Where the constraints state none, it has `least` and `most`. */
export function statedBounds(constraints: Constraints, assets: readonly string[], least = -Infinity, most = Infinity) {
  const lower = new Float64Array(assets.length).fill(constraints.minWeight ?? least);
  const upper = new Float64Array(assets.length).fill(constraints.maxWeight ?? most);
  for (const [asset, { min, max }] of Object.entries(constraints.bounds ?? {})) {
    const j = assets.indexOf(asset);
    if (j >= 0) [lower[j], upper[j]] = [min ?? lower[j], max ?? upper[j]];
  }
  return { lower, upper };
}

/** `held` is the drifted weights. Without it this is the first purchase, to which no turnover rule applies. */
export function limitsFor(constraints: Constraints, window: Limits['window'], held?: Vector, cost?: Term): Limits {
  const { assets } = window;
  const { lower, upper } = statedBounds(constraints, assets, 0, 1);
  const groups = Object.entries(constraints.groups ?? {}).map(([name, group]) => {
    const listed = new Set(group.assets);
    const members = [...assets.keys()].filter((j) => listed.has(assets[j]));
    return { name, members, min: group.min, max: group.max };
  });
  const level = (value: Constraints['minReturn']) =>
    value === 'equal-weight' ? mean(window.mean) : (value ?? undefined);
  const [max, penalty] = [constraints.maxTurnover ?? undefined, constraints.turnoverPenalty ?? undefined];
  return {
    lower,
    upper,
    groups,
    maxLeverage: constraints.maxLeverage ?? undefined,
    minReturn: level(constraints.minReturn),
    targetReturn: level(constraints.targetReturn),
    turnover: held && (max !== undefined || penalty || cost) ? { from: held, max, penalty, cost } : undefined,
    window,
  };
}

/** The bounds, the groups and the leverage on these assets. They need no estimate. */
export const positionLimitsOn = (constraints: Constraints, assets: readonly string[]): Limits =>
  positionLimits(limitsFor(constraints, { assets, mean: new Float64Array(assets.length) }));

export const riskLimitsFor = ({ riskLimits }: Constraints, window: Window): Constraint[] =>
  (riskLimits ?? []).map(({ max, ...risk }) => {
    const term = riskTerm(window, risk);
    return atMost(term, max, `the risk limit of ${brief(max)} on ${term.name}`);
  });

/** The bounds, the groups and the leverage, without the rules on return and turnover. */
export function positionLimits({ lower, upper, groups, budget, maxLeverage, window }: Limits): Limits {
  return { lower, upper, groups, budget, maxLeverage, window };
}

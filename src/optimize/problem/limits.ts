import { brief, InputError } from '../../common/index.js';
import type { KnownSeriesByName } from '../../data/index.js';
import type { Window } from '../../estimate/index.js';
import { mean, type Vector } from '../../math/index.js';
import { riskTerm } from '../../measures/index.js';
import type { Term } from '../../terms/index.js';
import type { Constraints } from './constraints-schema.js';
import { atMost, type Constraint } from './problem.js';

/** A study's constraints, worked out for one window. */
export interface Limits {
  readonly lower: Readonly<Float64Array>;
  readonly upper: Readonly<Float64Array>;
  readonly groups: readonly GroupLimit[];
  readonly exposures?: readonly ExposureLimit[];
  /** What the weights sum to, where that is not one. With a `budgetRange`, its value nearest to one. */
  readonly budget?: number;
  readonly budgetRange?: SumRange;
  /** Σ|xᵢ| ≤ maxLeverage. */
  readonly maxLeverage?: number;
  /** μᵀx ≥ minReturn. */
  readonly minReturn?: number;
  /** μᵀx = targetReturn. */
  readonly targetReturn?: number;
  /**
   * ½Σ|xᵢ − fromᵢ| ≤ max, and penalty · ½Σ|xᵢ − fromᵢ| joins the objective. Where `from` misses the budget, as after
   * a forced sale, making up the difference is not counted. `cost` joins the objective too: that of `costs.amortize`.
   */
  readonly turnover?: {
    readonly from: Readonly<Float64Array>;
    readonly max?: number;
    readonly penalty?: number;
    readonly cost?: Term;
  };
  /** The yearly tracking error, and the most that it may be. */
  readonly trackingError?: { readonly term: Term; readonly max: number };
  /** This times Σxᵢ² joins the objective. */
  readonly ridgePenalty?: number;
  readonly holdings?: HoldingLimits;
  /** The μ of the two return constraints. */
  readonly window: Pick<Window, 'assets' | 'mean'>;
}

export interface SumRange {
  readonly min: number;
  readonly max: number;
}

/** At most `maxAssets` weights are not 0, and each of those is at least `minPosition` in size. */
export interface HoldingLimits {
  readonly maxAssets?: number;
  readonly minPosition?: number;
  readonly maxNodes?: number;
}

/** The range of Σ valuesᵢ · xᵢ. */
export interface ExposureLimit {
  readonly name: string;
  readonly values: Readonly<Float64Array>;
  readonly min?: number;
  readonly max?: number;
}

/** What some limits need to know besides the window. */
export interface LimitFacts {
  /** The drifted weights. Without them this is the first purchase, to which no turnover rule applies. */
  readonly held?: Vector;
  /** The amortised cost of trading from them. */
  readonly cost?: Term;
  readonly series?: KnownSeriesByName;
  readonly trackingError?: () => Term;
  /** What `positionLimitsOn` gave for the same assets and series. The new limits share its arrays. */
  readonly positions?: Limits;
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

export function limitsFor(constraints: Constraints, window: Limits['window'], facts: LimitFacts = {}): Limits {
  const { held, cost, series, trackingError } = facts;
  const { maxTrackingError, ridgePenalty } = constraints;
  const level = (value: Constraints['minReturn']) =>
    value === 'equal-weight' ? mean(window.mean) : (value ?? undefined);
  const [max, penalty] = [constraints.maxTurnover ?? undefined, constraints.turnoverPenalty ?? undefined];
  const { lower, upper, groups, exposures, budget, budgetRange, maxLeverage } =
    facts.positions ?? positionsOn(constraints, window.assets, series);
  return {
    lower,
    upper,
    groups,
    exposures,
    budget,
    budgetRange,
    maxLeverage,
    minReturn: level(constraints.minReturn),
    targetReturn: level(constraints.targetReturn),
    turnover: held && (max !== undefined || penalty || cost) ? { from: held, max, penalty, cost } : undefined,
    trackingError:
      typeof maxTrackingError === 'number'
        ? { term: trackingError?.() ?? needsStudy('maxTrackingError'), max: maxTrackingError }
        : undefined,
    ridgePenalty: ridgePenalty || undefined,
    holdings: holdingLimitsOf(constraints),
    window,
  };
}

function needsStudy(key: string): never {
  throw new InputError('BAD_OPTIONS', `constraints: ${key} needs the data of a study, so it cannot be used here.`);
}

export const holdingLimitsOf = ({ maxAssets, minPosition, maxNodes }: Constraints): HoldingLimits | undefined =>
  maxAssets || minPosition
    ? { maxAssets: maxAssets ?? undefined, minPosition: minPosition || undefined, maxNodes: maxNodes ?? undefined }
    : undefined;

export function budgetOf({ budget }: Pick<Constraints, 'budget'>): Pick<Limits, 'budget' | 'budgetRange'> {
  if (typeof budget !== 'object' || budget === null) return { budget: budget ?? undefined };
  const { min = Math.min(0, budget.max ?? 0), max = Math.max(1, min) } = budget;
  return min === max ? { budget: min } : { budget: Math.min(max, Math.max(min, 1)), budgetRange: { min, max } };
}

export const allowedSums = ({ budget = 1, budgetRange }: Pick<Limits, 'budget' | 'budgetRange'>): SumRange =>
  budgetRange ?? { min: budget, max: budget };

/** A bound to suggest in a message: the nearest with four decimals on that side of a weight. */
export const boundAbove = (weight: number): number => Math.ceil(1e4 * weight - 1e-9) / 1e4;
export const boundBelow = (weight: number): number => Math.floor(1e4 * weight + 1e-9) / 1e4;

function positionsOn(constraints: Constraints, assets: readonly string[], series?: KnownSeriesByName) {
  const { lower, upper } = statedBounds(constraints, assets, 0, 1);
  const groups = Object.entries(constraints.groups ?? {}).map(([name, group]) => {
    const listed = new Set(group.assets);
    const members = [...assets.keys()].filter((j) => listed.has(assets[j]));
    return { name, members, min: group.min, max: group.max };
  });
  const exposures = constraints.exposures?.map(({ name, series: source, values = {}, min, max }, i): ExposureLimit => {
    const known = source === undefined ? undefined : (series?.[source] ?? needsStudy('an exposure with a series'));
    const valueOf = (asset: string) => known?.latest(asset) ?? (Object.hasOwn(values, asset) ? values[asset] : 0);
    const label = name ?? source ?? `exposures[${i}]`;
    return { name: label, values: Float64Array.from(assets, (asset) => valueOf(asset) || 0), min, max };
  });
  const { budget, budgetRange } = budgetOf(constraints);
  return { lower, upper, groups, exposures, budget, budgetRange, maxLeverage: constraints.maxLeverage ?? undefined };
}

/** The limits on positions, for these assets. They need no estimate. */
export const positionLimitsOn = (
  constraints: Constraints,
  assets: readonly string[],
  series?: KnownSeriesByName,
): Limits => ({
  ...positionsOn(constraints, assets, series),
  window: { assets, mean: new Float64Array(assets.length) },
});

export const riskLimitsFor = ({ riskLimits }: Constraints, window: Window): Constraint[] =>
  (riskLimits ?? []).map(({ max, ...risk }) => {
    const term = riskTerm(window, risk);
    const subject = typeof risk.measure === 'string' ? risk.measure : risk.measure.name;
    return { ...atMost(term, max, `the risk limit of ${brief(max)} on ${term.name}`), key: 'riskLimits', subject };
  });

/** The limits that bind a rule too: the bounds, the groups, the exposures, the budget and the leverage. */
export function positionLimits(limits: Limits): Limits {
  const { lower, upper, groups, exposures, budget, budgetRange, maxLeverage, window } = limits;
  return { lower, upper, groups, exposures, budget, budgetRange, maxLeverage, window };
}

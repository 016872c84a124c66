import { brief, InputError, suggest } from '../common/index.js';
import type { Window } from '../estimate/index.js';
import { sum } from '../math/index.js';
import { checkConstraints, limitsFor, type Constraints, type Limits } from '../optimize/index.js';
import { twoBudgets } from './insurer.js';
import { maxEntropyDensity, type Density } from './max-entropy.js';
import type { ReturnSummary } from './portfolio.js';
import type { FrontierSetup } from './return-levels.js';
import { skewnessFrontier, type SkewnessFrontier, type SkewnessModel } from './skewness.js';

/** The columns that are lines of business: a list if their mix is to be chosen, or each one's fixed share. */
type Lines = readonly string[] | Readonly<Record<string, number>>;

export interface AssetLiabilityFrontier {
  readonly kind: 'asset-liability';
  readonly confidence: number;
  readonly capitalRatio: number;
  /** Which of `assets` are lines of business. Their weights sum to one, and so do the others. */
  readonly lines: readonly string[];
  /** Their returns are profits on a unit of premium. The chance of a loss is by maximum entropy, where that has an answer. */
  readonly points: readonly (SkewnessFrontier['points'][number] & { readonly lossProbability: number | null })[];
  /** The maximum-entropy distribution of each model's profit, at the middle level. */
  readonly densities: readonly {
    readonly model: SkewnessModel;
    readonly level: number;
    readonly curve: readonly { readonly profit: number; readonly pdf: number; readonly cdf: number }[];
  }[];
}

export interface Insurer {
  readonly lines: readonly string[];
  readonly capitalRatio: number;
  /** What turns each column into a profit on a unit of premium: the capital is invested along with the premiums. */
  readonly factors: readonly number[];
  readonly limits: Partial<Limits>;
}

/** How far fixed shares may be from summing to one. */
const ROUNDING = 1e-9;

/** `minWeight`, `maxWeight` and `maxLeverage` limit the investments. `bounds` and `groups` may name lines too. */
export function insurerOf(window: Window, constraints: Constraints, given: Lines, capitalRatio = 0): Insurer {
  const { assets } = window;
  const fixed = new Map(Array.isArray(given) ? [] : Object.entries(given as Record<string, number>));
  const lines: readonly string[] = Array.isArray(given) ? given : [...fixed.keys()];
  const investments = assets.filter((asset) => !lines.includes(asset));
  checkLines(lines, window);
  if (investments.length === 0)
    throw new InputError(
      'BAD_OPTIONS',
      'lines names every column, so nothing is left to invest in. List only the lines of business.',
    );
  const unfit = (['budget', 'maxAssets', 'minPosition', 'maxTrackingError'] as const).find(
    (key) => (constraints[key] ?? null) !== null,
  );
  if (unfit) {
    const cure = 'Set it on the strategies that use it, and not on the study.';
    throw new InputError(
      'BAD_OPTIONS',
      `constraints.${unfit} has no meaning for lines and investments together. ${cure}`,
    );
  }
  const { minWeight, maxWeight, maxLeverage } = constraints;
  const stated = new Map(Object.entries(constraints.bounds ?? {}));
  const ofInvestments = Object.fromEntries([...stated].filter(([asset]) => investments.includes(asset)));
  checkConstraints({ minWeight, maxWeight, maxLeverage, bounds: ofInvestments }, investments, 'constraints');

  const ofLines = lines.map((line) => {
    const { min, max } = stated.get(line) ?? {};
    return [line, { min: fixed.get(line) ?? min ?? 0, max: fixed.get(line) ?? max ?? 1 }] as const;
  });
  const [least, most] = (['min', 'max'] as const).map((key) => sum(ofLines.map(([, range]) => range[key])));
  if (least > 1 + ROUNDING || most < 1 - ROUNDING) {
    const problem = `the lines of business must sum to 1, but their bounds allow only ${brief(least)} to ${brief(most)}.`;
    throw new InputError('IMPOSSIBLE_CONSTRAINTS', `constraints.bounds: ${problem} Loosen them.`);
  }
  const bounds = { ...ofInvestments, ...Object.fromEntries(ofLines) };
  const { lower, upper, groups } = limitsFor({ ...constraints, bounds }, window);
  const budgets = twoBudgets(investments.map((asset) => assets.indexOf(asset)));
  return {
    lines: assets.filter((asset) => lines.includes(asset)),
    capitalRatio,
    factors: assets.map((asset) => (lines.includes(asset) ? 1 : 1 + capitalRatio)),
    limits: {
      ...budgets,
      lower,
      upper,
      groups: [...budgets.groups, ...groups],
      // The lines add 1 to Σ|xᵢ|.
      maxLeverage: typeof maxLeverage === 'number' ? maxLeverage + 1 : undefined,
    },
  };
}

function checkLines(lines: readonly string[], { assets, dates }: Window): void {
  const unknown = lines.find((line) => !assets.includes(line));
  if (unknown === undefined) return;
  const problem = `lines names "${unknown}", which is not among the columns of the window on ${dates.at(-1)}.`;
  throw new InputError('UNKNOWN_ASSET', `${problem} ${suggest(unknown, assets)}`);
}

const CURVE_STEPS = 80;

/** The third example of Cox, Lin, Tian and Zuluaga (2007), with the densities of their figure 10. */
export function assetLiabilityFrontier(
  setup: FrontierSetup,
  { lines, capitalRatio }: Insurer,
  confidence: number,
  levels: number,
): AssetLiabilityFrontier {
  const { points } = skewnessFrontier(setup, confidence, levels);
  const fitted = points.map(({ inSample }) => densityOf(inSample));
  const middle = points[points.length >> 1].level;
  return {
    kind: 'asset-liability',
    confidence,
    capitalRatio,
    lines,
    points: points.map((point, k) => ({ ...point, lossProbability: fitted[k]?.cdf(0) ?? null })),
    densities: points.flatMap(({ model, level }, k) => {
      const density = fitted[k];
      return density && level === middle ? [{ model, level, curve: curveOf(density) }] : [];
    }),
  };
}

/** A profit that is constant, or too skewed, has none. */
function densityOf(profit: ReturnSummary): Density | undefined {
  try {
    return maxEntropyDensity(profit);
  } catch (error) {
    if (error instanceof InputError && error.code === 'BAD_MOMENTS') return undefined;
    throw error;
  }
}

const curveOf = ({ support: [low, high], pdf, cdf }: Density) =>
  Array.from({ length: CURVE_STEPS + 1 }, (_, k) => {
    const profit = Math.min(high, low + (k / CURVE_STEPS) * (high - low));
    return { profit, pdf: pdf(profit), cdf: cdf(profit) };
  });

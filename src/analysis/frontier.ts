import type { z } from 'zod';
import { AllocationError, checked, dayOf, InputError, type DateInput } from '../common/index.js';
import type { Highs, Solution } from '../optimize/index.js';
import {
  assetLiabilityFrontier,
  insurerOf,
  type AssetLiabilityFrontier,
  type Insurer,
} from './asset-liability-frontier.js';
import { contextFactory } from './context-factory.js';
import { frontierSchema, type FrontierOptions } from './frontier-options.js';
import { scaledColumns, scaledWindow } from './insurer.js';
import { meanRiskFrontier, type MeanRiskFrontier } from './mean-risk.js';
import { checkedConstraints, type WindowInput } from './optimize-window.js';
import { describePortfolio } from './portfolio.js';
import type { FrontierSetup } from './return-levels.js';
import { skewnessFrontier, type SkewnessFrontier } from './skewness.js';
import { meanVarianceCvarSurface, type Surface } from './surface.js';

/** A window and its constraints, with any later returns for the out-of-sample figures. */
export interface FrontierInput extends WindowInput {
  /** The returns after the window, row by row for its assets. NaN, as after a delisting, counts as cash. */
  readonly later?: { readonly dates: readonly DateInput[]; readonly returns: ArrayLike<number> };
  readonly periodsPerYear?: number;
}

/** All figures are for one period of the window. */
export type Frontier = (MeanRiskFrontier | Surface | SkewnessFrontier | AssetLiabilityFrontier) & {
  readonly date: string;
  readonly assets: readonly string[];
  /** The number of returns in the window. */
  readonly window: number;
  readonly periodsPerYear: number | null;
  /** What the out-of-sample figures cover. Null where there are none. */
  readonly later: { readonly periods: number; readonly to: string } | null;
  /** The largest optimality gap of any point. Only `maxAssets` and `minPosition` can leave one that matters. */
  readonly gap: number;
};

const DEFAULT_POINTS = { 'mean-risk': 20, surface: 6, skewness: 10, 'asset-liability': 10 };

/** A frontier sets the return itself, so it leaves out the constraints' return floor or target, and their penalties. Nothing is held, so turnover is free. */
export async function frontier(input: FrontierInput, options: FrontierOptions = {}, highs?: Highs): Promise<Frontier> {
  const { later, periodsPerYear } = input;
  const { assets } = input.window;
  const chosen = checked(frontierSchema, options, 'options of the frontier');
  const constraints = {
    ...checkedConstraints(input, !!chosen.lines),
    minReturn: undefined,
    targetReturn: undefined,
    ridgePenalty: undefined,
  };
  const insurer = chosen.lines && insurerOf(input.window, constraints, chosen.lines, chosen.capitalRatio);
  const window = insurer ? scaledWindow(input.window, insurer.factors) : input.window;
  if (later && later.returns.length !== later.dates.length * assets.length) {
    const size = `${later.dates.length} dates × ${assets.length} assets`;
    throw new InputError(
      'BAD_WINDOW',
      `later.returns has ${later.returns.length} entries. Give one flat list of ${size}, row by row.`,
    );
  }
  const laterDates =
    later?.dates.slice(0, chosen.horizon ?? (periodsPerYear && Math.max(2, Math.round(periodsPerYear)))) ?? [];
  const laterReturns = new Float64Array(later?.returns ?? [])
    .slice(0, laterDates.length * assets.length)
    .map((value) => value || 0);
  const afterwards = insurer ? scaledColumns(laterReturns, insurer.factors) : laterReturns;

  const contextFor = contextFactory(input.solver, highs, input.trackingError);
  let gap = 0;
  const noted = (solution: Solution) => ((gap = Math.max(gap, solution.gap)), solution);
  const setup: FrontierSetup = {
    window,
    at(level) {
      const context = contextFor(window, constraints, { ...insurer?.limits, ...level });
      return { ...context, optimize: (problem) => noted(context.optimize(problem)) };
    },
    describe: (weights) => describePortfolio(window, weights, afterwards),
  };
  return {
    date: window.dates[window.length - 1],
    assets,
    window: window.length,
    periodsPerYear: periodsPerYear ?? null,
    later: laterDates.length < 2 ? null : { periods: laterDates.length, to: dayOf(laterDates[laterDates.length - 1]) },
    ...shapeOf(setup, chosen, insurer),
    gap,
  };
}

function shapeOf(setup: FrontierSetup, { kind, ...chosen }: z.output<typeof frontierSchema>, insurer?: Insurer) {
  const { risk = { measure: 'stdev' }, confidence = 0.95, points = DEFAULT_POINTS[kind] } = chosen;
  try {
    if (insurer) return assetLiabilityFrontier(setup, insurer, confidence, points);
    if (kind === 'mean-risk') return meanRiskFrontier(setup, risk, points);
    return (kind === 'surface' ? meanVarianceCvarSurface : skewnessFrontier)(setup, confidence, points);
  } catch (error) {
    if (!(error instanceof AllocationError && error.code === 'INFEASIBLE')) throw error;
    throw new InputError(
      'IMPOSSIBLE_CONSTRAINTS',
      `There is no frontier on ${setup.window.dates.at(-1)}. ${error.message} Loosen one of them.`,
    );
  }
}

import { z } from 'zod';
import type { Strategy } from '../backtest/index.js';
import { checked, InputError, suggest } from '../common/index.js';
import { windowOf, type Window } from '../estimate/index.js';
import type { Highs, Limits } from '../optimize/index.js';
import { weightsByName } from '../plugin/api.js';
import { contextFactory, weightsOf } from './context-factory.js';
import { capitalRatioSchema, lineWeightsSchema, twoBudgets } from './insurer.js';
import { describePortfolio, type ReturnSummary } from './portfolio.js';
import { SKEWNESS_MODELS, type SkewnessModel } from './skewness.js';

const optionsSchema = z.strictObject({
  capitalRatio: capitalRatioSchema.default(0),
  lineWeights: lineWeightsSchema.optional(),
  maxAssetWeight: z.number().positive().default(1),
  minReturn: z.number().optional(),
  targetReturn: z.number().optional(),
  use: z.enum(Object.keys(SKEWNESS_MODELS) as SkewnessModel[]).default('min-variance'),
  params: z.record(z.string(), z.unknown()).default({}),
});

/** An insurer's lines, assets and limits, and the model that chooses among them. */
export interface AssetLiabilityInput extends z.input<typeof optionsSchema> {
  /** The margin of each line of business: one less its combined ratio. */
  readonly margins: Window;
  /** The returns of the assets, in the same periods. */
  readonly returns: Window;
}

/** An insurer's mix of business and of investments. */
export interface AssetLiabilityPortfolio {
  /** Each line's share of the premiums, and each asset's share of the investments. Each sums to one. */
  readonly lines: Readonly<Record<string, number>>;
  readonly assets: Readonly<Record<string, number>>;
  /** The profit on one unit of premium. */
  readonly profit: ReturnSummary;
}

/**
 * An insurer's mix of business a and of investments b for one period, whose profit on a unit of premium is
 * Σ aᵢMᵢ + (1 + capitalRatio)·Σ bⱼRⱼ (Cox, Lin, Tian and Zuluaga, 2007).
 */
export async function assetLiabilityPortfolio(
  { margins, returns, ...given }: AssetLiabilityInput,
  highs?: Highs,
): Promise<AssetLiabilityPortfolio> {
  const options = checked(optionsSchema, given, 'asset-liability problem');
  const window = sideBySide(margins, returns, 1 + options.capitalRatio);
  const strategy: Strategy = SKEWNESS_MODELS[options.use];
  const limits = limitsOf(margins, returns, options);
  const weights = weightsOf(strategy, contextFactory('auto', highs)(window, {}, limits), options.params);
  const byName = (names: readonly string[], offset: number) =>
    Object.fromEntries(names.map((name, j) => [name, weights[offset + j]]));
  return {
    lines: byName(margins.assets, 0),
    assets: byName(returns.assets, margins.assets.length),
    profit: describePortfolio(window, weights).inSample,
  };
}

/** `windowOf` numbers the rows that have no dates. */
const isDated = ({ dates }: Window): boolean => dates.some((date, t) => date !== String(t + 1));

function sideBySide(margins: Window, returns: Window, leverage: number): Window {
  if (margins.length !== returns.length) {
    throw new InputError(
      'BAD_WINDOW',
      `There are ${margins.length} periods of margins and ${returns.length} of returns. Give the same periods for both.`,
    );
  }
  const t = margins.dates.findIndex((date, k) => date !== returns.dates[k]);
  if (t >= 0 && isDated(margins) && isDated(returns)) {
    throw new InputError(
      'BAD_WINDOW',
      `Period ${t + 1} is ${margins.dates[t]} in margins and ${returns.dates[t]} in returns. Give the same periods for both.`,
    );
  }
  const columns = [
    ...margins.assets.map((_, j) => margins.column(j)),
    ...returns.assets.map((_, j) => returns.column(j).map((value) => leverage * value)),
  ];
  return windowOf({ returns: margins.dates.map((_, t) => columns.map((column) => column[t])) });
}

function limitsOf(margins: Window, returns: Window, options: z.output<typeof optionsSchema>): Partial<Limits> {
  const { lineWeights, maxAssetWeight, minReturn, targetReturn } = options;
  const [lines, assets] = [margins.assets, returns.assets];
  const unknown = Object.keys(lineWeights ?? {}).find((line) => !lines.includes(line));
  if (unknown !== undefined)
    throw new InputError(
      'UNKNOWN_ASSET',
      `lineWeights names "${unknown}", which is not a line. ${suggest(unknown, lines)}`,
    );
  if (maxAssetWeight * assets.length < 1 - 1e-12) {
    throw new InputError(
      'IMPOSSIBLE_CONSTRAINTS',
      `maxAssetWeight is ${maxAssetWeight}, so ${assets.length} assets cannot sum to one. Give at least 1/${assets.length}.`,
    );
  }
  const fixed = lineWeights && weightsByName(margins, lineWeights);
  return {
    lower: Float64Array.of(...(fixed ?? lines.map(() => 0)), ...assets.map(() => 0)),
    upper: Float64Array.of(...(fixed ?? lines.map(() => 1)), ...assets.map(() => maxAssetWeight)),
    ...twoBudgets(assets.map((_, j) => lines.length + j)),
    minReturn,
    targetReturn,
  };
}

import { riskTerm, type RiskMeasure } from '../measures/index.js';
import { valueOf } from '../terms/index.js';
import type { Portfolio } from './portfolio.js';
import { returnLevels, type FrontierSetup } from './return-levels.js';

export interface MeanRiskFrontier {
  readonly kind: 'mean-risk';
  readonly risk: RiskMeasure;
  /** The measure as people read it, such as "CVaR 0.95". */
  readonly riskName: string;
  /** From the least risk to the highest return. */
  readonly points: readonly (Portfolio & { readonly risk: number })[];
  readonly equalWeight: Portfolio & { readonly risk: number };
  readonly singleAssets: readonly { readonly asset: string; readonly mean: number; readonly risk: number }[];
}

export function meanRiskFrontier(setup: FrontierSetup, measure: RiskMeasure, levels: number): MeanRiskFrontier {
  const { window } = setup;
  const { assets } = window;
  const risk = riskTerm(window, measure);
  const point = (weights: readonly number[]) => ({ risk: valueOf(risk, weights), ...setup.describe(weights) });
  const only = (j: number) => assets.map((_, i) => Number(i === j));
  return {
    kind: 'mean-risk',
    risk: measure,
    riskName: risk.name,
    points: returnLevels(setup, [risk], levels).map((minReturn) =>
      point([...setup.at({ minReturn }).optimize({ minimize: risk }).weights]),
    ),
    equalWeight: point(assets.map(() => 1 / assets.length)),
    singleAssets: assets.map((asset, j) => ({ asset, mean: window.mean[j], risk: valueOf(risk, only(j)) })),
  };
}

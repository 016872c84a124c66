import type { Window } from '../../estimate/index.js';
import { sum, sumOfSizes } from '../../math/index.js';
import { sizeOf, slopeOf, type Term } from '../../terms/index.js';
import type { AssetExplanation } from './explanation.js';

/** As a share of its typical size, a risk below this is the solver's noise, and has no shares. */
const NO_RISK = 1e-9;

export type AssetFigures = Pick<AssetExplanation, 'riskShare' | 'mean' | 'stdev'>;

/** By name, for each asset of the window, which holds these weights. */
export function figuresByAsset(window: Window, risk: Term, weights: Float64Array): Map<string, AssetFigures> {
  const parts = slopeOf(risk, weights).map((slope, j) => slope * weights[j]);
  const total = sum(parts);
  const hasRisk = Math.abs(total) > NO_RISK * sizeOf(risk) * sumOfSizes(weights) ** 2;
  const n = weights.length;
  return new Map(
    window.assets.map((asset, j) => [
      asset,
      {
        riskShare: hasRisk ? parts[j] / total + 0 : null,
        mean: window.mean[j],
        stdev: Math.sqrt(window.covariance[j * n + j]),
      },
    ]),
  );
}

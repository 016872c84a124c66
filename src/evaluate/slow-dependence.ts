// Finds strategies that lead and trail for long spells, which short blocks and the lag-one autocorrelation both miss.
import { dot, normalQuantile } from '../math/index.js';
import { autocorrelationOf, centredOf, meanRow, NEGLIGIBLE_SHARPE, subtract } from './arithmetic.js';
import { longBlockLength } from './block-bootstrap.js';
import { sharpeContributions, type Sample } from './sample.js';

/** How often independent returns are taken for dependent ones. */
const FALSE_DETECTIONS = 0.01;

/** Whether the differences among two or more samples vary more over a long block than their single periods imply. */
export function hasSlowDependence(samples: readonly Sample[]): boolean {
  if (samples.length < 2) return false;
  const contributions = samples.map(sharpeContributions);
  const average = meanRow(contributions);
  // Of two samples, the second lead mirrors the first.
  const leads = (samples.length === 2 ? contributions.slice(1) : contributions).map((row) => subtract(row, average));
  const rows = leads.flatMap((lead) => whitened(lead) ?? []);
  if (rows.length === 0) return false;
  const { ratio, variance } = varianceRatio(rows, longBlockLength(average.length));
  // The ratio is skewed like a χ², whose cube root is all but normal (Wilson and Hilferty 1931).
  const score = (Math.cbrt(ratio) - 1 + variance / 9) / Math.sqrt(variance / 9);
  return score > normalQuantile(1 - FALSE_DETECTIONS);
}

/** The residuals of an AR(1), for which the tests allow anyway, with a sum of squares of one. Null for a constant. */
function whitened(values: Float64Array): Float64Array | null {
  const centred = centredOf(values);
  const persistence = autocorrelationOf(values);
  const residuals = centredOf(centred.subarray(1).map((value, t) => value - persistence * centred[t]));
  const size = Math.sqrt(dot(residuals, residuals));
  return size > NEGLIGIBLE_SHARPE ? residuals.map((value) => value / size) : null;
}

/**
 * The rows' mean variance ratio, 1 + 2·Σ(1 − k/q)·ρₖ, over its expectation without dependence. Its variance is Lo and
 * MacKinlay's (1988), which holds under changing volatility; pooling the products first allows for correlated rows.
 */
export function varianceRatio(rows: readonly Float64Array[], horizon: number): { ratio: number; variance: number } {
  const periods = rows[0].length;
  const products = new Float64Array(periods);
  let [ratio, expected, variance] = [1, 1, 0];
  // Whitening has taken out the first lag.
  for (let lag = 2; lag < horizon; lag++) {
    products.fill(0);
    for (const row of rows) for (let t = lag; t < periods; t++) products[t] += row[t] * row[t - lag];
    const weight = 2 * (1 - lag / horizon);
    for (let t = lag; t < periods; t++) {
      const term = (weight * products[t]) / rows.length;
      ratio += term;
      variance += term * term;
    }
    // Taking off the mean leaves each autocorrelation a little below zero.
    expected -= (weight * (periods - lag)) / (periods * (periods - 1));
  }
  return { ratio: ratio / expected, variance };
}

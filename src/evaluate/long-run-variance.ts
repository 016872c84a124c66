import { autocorrelationOf, centredOf, laggedProduct } from './arithmetic.js';
import { blockMeans } from './block-bootstrap.js';

/** Andrews and Monahan's bound, which keeps the recolouring finite. */
const MAX_PERSISTENCE = 0.97;

/**
 * The standard error of the mean of an autocorrelated series: prewhitened by an AR(1) (Andrews and Monahan 1992),
 * with the Parzen kernel and the automatic bandwidth of Andrews (1991).
 */
export function robustStandardError(values: Float64Array): number {
  const periods = values.length;
  const centred = centredOf(values);
  const persistence = boundedAutocorrelation(centred);
  const residuals = new Float64Array(periods - 1);
  for (let t = 1; t < periods; t++) residuals[t - 1] = centred[t] - persistence * centred[t - 1];

  const rho = boundedAutocorrelation(residuals);
  const bandwidth = 2.6614 * (((4 * rho ** 2) / (1 - rho) ** 4) * periods) ** 0.2;
  let products = laggedProduct(residuals, 0);
  for (let lag = 1; lag < bandwidth; lag++) products += 2 * parzen(lag / bandwidth) * laggedProduct(residuals, lag);
  return Math.sqrt(Math.max(0, products) / residuals.length / periods) / (1 - persistence);
}

/** The same from the spread of the means of overlapping blocks, which sees whatever dependence fits in a block. */
export function blockStandardError(values: Float64Array, blockLength: number): number {
  const means = blockMeans(centredOf(values), blockLength);
  return Math.sqrt(((laggedProduct(means, 0) / values.length) * blockLength) / (values.length - blockLength));
}

/** The variance of the sum of terms with mean 0, by Newey and West: ⌊4(N/100)^(2/9)⌋ lags with Bartlett's weights. */
export function neweyWestVariance(terms: Float64Array): number {
  // At N = 51,200 the power is a whole number, which rounding must not take below itself.
  const lags = Math.floor(4 * (terms.length / 100) ** (2 / 9) + 1e-12);
  let variance = laggedProduct(terms, 0);
  for (let lag = 1; lag <= lags; lag++) variance += 2 * (1 - lag / (lags + 1)) * laggedProduct(terms, lag);
  return variance;
}

const parzen = (x: number): number => (x <= 0.5 ? 1 - 6 * x ** 2 + 6 * x ** 3 : 2 * (1 - x) ** 3);

function boundedAutocorrelation(values: Float64Array): number {
  const correlation = autocorrelationOf(values) || 0;
  return Math.max(-MAX_PERSISTENCE, Math.min(MAX_PERSISTENCE, correlation));
}

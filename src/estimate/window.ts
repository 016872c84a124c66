/**
 * The past that a strategy may see: the latest returns of the eligible assets, and estimates made from them.
 * Everything is per period. A plugin's arrays are copies, so nothing here leads to a later row.
 */
export interface Window {
  /** The n eligible assets. Weights and every array here follow this order. */
  readonly assets: readonly string[];
  /** The end of each return, oldest first. The last is the date of the decision. */
  readonly dates: readonly string[];
  /** T, the number of returns of each asset. */
  readonly length: number;
  /** The scenarios: T × n simple returns, as they were unless `estimator.scenarios` changes them. Asset j in period t is `returns[t * n + j]`. */
  readonly returns: Readonly<Float64Array>;
  /** The probability of each row as a scenario. Undefined where all are equal. */
  readonly probabilities: Readonly<Float64Array> | undefined;
  /** μ, by the study's estimator. Computed on first use. */
  readonly mean: Readonly<Float64Array>;
  /** Q, n × n, by the study's estimator. Computed on first use. */
  readonly covariance: Readonly<Float64Array>;
  /** One asset's T returns. */
  column(asset: string | number): Float64Array;
}

/** The weight, mean and scatter Σ(r − mean)(r − mean)ᵀ of some rows. One row alone has no scatter. */
export interface PooledMoments {
  readonly weight: number;
  readonly mean: Readonly<Float64Array>;
  /** The lower triangle, row by row. */
  readonly scatter?: Readonly<Float64Array>;
}

/** Summed as offsets from the first part, so that a constant column has exactly its value and no variance. */
export function pooledMean(parts: readonly PooledMoments[]): Float64Array {
  const origin = parts[0].mean;
  const total = totalWeight(parts);
  const offsets = new Float64Array(origin.length);
  for (const { weight, mean } of parts) {
    for (let j = 0; j < offsets.length; j++) offsets[j] += weight * (mean[j] - origin[j]);
  }
  return offsets.map((offset, j) => origin[j] + offset / total);
}

/** The moments of all the parts together (Chan, Golub and LeVeque, 1979). Nothing is subtracted, so nothing drifts. */
export function pool(parts: readonly PooledMoments[]): Required<PooledMoments> {
  const mean = pooledMean(parts);
  const n = mean.length;
  const scatter = new Float64Array((n * (n + 1)) / 2);
  const offset = new Float64Array(n);
  for (const part of parts) {
    for (let i = 0, k = 0; i < n; i++) {
      offset[i] = part.mean[i] - mean[i];
      const weighted = part.weight * offset[i];
      for (let j = 0; j <= i; j++) scatter[k++] += weighted * offset[j];
    }
    const within = part.scatter;
    if (within) for (let k = 0; k < within.length; k++) scatter[k] += within[k];
  }
  return { weight: totalWeight(parts), mean, scatter };
}

/** The scatter over `divisor`, as a full n × n matrix. */
export function covarianceOf({ mean, scatter }: Required<PooledMoments>, divisor: number): Float64Array {
  const n = mean.length;
  const covariance = new Float64Array(n * n);
  for (let i = 0, k = 0; i < n; i++) {
    for (let j = 0; j <= i; j++) covariance[i * n + j] = covariance[j * n + i] = scatter[k++] / divisor;
  }
  return covariance;
}

const totalWeight = (parts: readonly PooledMoments[]): number => parts.reduce((total, { weight }) => total + weight, 0);

import { TailwalkError } from '../common/index.js';
import { wardLinkage } from '../math/index.js';
import type { Risks } from './heuristic.js';

/** Assets in clusters, and the tree above those. */
export interface Clustering {
  /** The positions of each cluster's assets. */
  readonly clusters: readonly (readonly number[])[];
  /** From the root down, the two sides of each fork, as positions in `clusters`. */
  readonly forks: readonly (readonly [readonly number[], readonly number[]])[];
}

/** Ward's linkage on the distances √((1 − ρ)/2), stopped at `count` clusters: by default √n, rounded, and at most n. */
export function wardClusters(
  { covariance, volatilities: sigma }: Pick<Risks, 'covariance' | 'volatilities'>,
  count = Math.round(Math.sqrt(sigma.length)),
): Clustering {
  if (!(Number.isInteger(count) && count >= 1)) {
    throw new TailwalkError('BAD_PROBLEM', `wardClusters needs a whole number of clusters, 1 or more, not ${count}.`);
  }
  const n = sigma.length;
  const correlations = covariance.map((entry, k) => Math.min(1, entry / (sigma[Math.floor(k / n)] * sigma[k % n])));
  const merges = wardLinkage(correlations.map((rho) => Math.sqrt((1 - rho) / 2)));

  const groupOf = Array.from(sigma, (_, j) => [j]);
  function join({ first, second }: (typeof merges)[number]): number[][] {
    const sides = [groupOf[first], groupOf[second]];
    const joined = sides.flat();
    for (const j of joined) groupOf[j] = joined;
    return sides;
  }

  const inside = Math.max(0, n - count);
  merges.slice(0, inside).forEach(join);
  const clusters = [...new Set(groupOf)];
  const clusterOf = groupOf.map((group) => clusters.indexOf(group));
  const forks = merges.slice(inside).map((merge) => {
    const [left, right] = join(merge).map((side) => [...new Set(side.map((j) => clusterOf[j]))]);
    return [left, right] as const;
  });
  return { clusters, forks: forks.reverse() };
}

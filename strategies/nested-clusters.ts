import {
  byRiskRule,
  defineStrategy,
  minVarianceWeights,
  parameters,
  wardClusters,
  z,
  type Risks,
} from '../src/plugin/api.js';

/** A portfolio's variance below this share of its assets' own is what rounding leaves of a perfect hedge. */
const HEDGED = 1e-12;

const squareOf = <Item>(items: readonly Item[], entry: (a: Item, b: Item) => number): number[] =>
  items.flatMap((a) => items.map((b) => entry(a, b)));

/** Nested clustered optimisation (López de Prado, 2019). */
function nestedWeights(risks: Risks, count?: number): Float64Array {
  const n = risks.assets.length;
  const covariance = (i: number, j: number) => risks.covariance[i * n + j];
  const { clusters } = wardClusters(risks, count);
  const weights = new Float64Array(n);
  for (const cluster of clusters) {
    minVarianceWeights(squareOf(cluster, covariance)).forEach((weight, k) => (weights[cluster[k]] = weight));
  }

  function between(a: readonly number[], b: readonly number[]): number {
    let total = 0;
    for (const i of a) for (const j of b) total += weights[i] * covariance(i, j) * weights[j];
    return total;
  }
  const ownVariance = (cluster: readonly number[]) => cluster.reduce((total, j) => total + between([j], [j]), 0);
  const risky = new Set(clusters.filter((cluster) => between(cluster, cluster) > HEDGED * ownVariance(cluster)));
  const shares = minVarianceWeights(squareOf(clusters, (a, b) => (risky.has(a) && risky.has(b) ? between(a, b) : 0)));
  clusters.forEach((cluster, k) => cluster.forEach((j) => (weights[j] *= shares[k])));
  return weights;
}

export default defineStrategy({
  name: 'nested-clusters',
  summary: 'Minimises the variance within each cluster of correlated assets, and then across the clusters.',
  params: z.strictObject({ clusters: parameters.clusters }),
  allocate: (context, { clusters }) => byRiskRule(context, (risks) => nestedWeights(risks, clusters)),
});

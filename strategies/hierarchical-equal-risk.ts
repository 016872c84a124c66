import {
  byRiskRule,
  defineStrategy,
  inverseVariancePortfolio,
  parameters,
  proportionalTo,
  wardClusters,
  z,
  type Risks,
} from '../src/plugin/api.js';

/** Hierarchical equal risk contribution (Raffinot, 2018). */
function equalRiskWeights(risks: Risks, count?: number): Float64Array {
  const { clusters, forks } = wardClusters(risks, count);
  const portfolios = clusters.map((cluster) => inverseVariancePortfolio(risks, cluster));
  const money = clusters.map(() => 1);
  for (const sides of forks) {
    const shares = proportionalTo(sides.map((side) => 1 / side.reduce((sum, k) => sum + portfolios[k].variance, 0)));
    sides.forEach((side, s) => side.forEach((k) => (money[k] *= shares[s])));
  }
  const weights = new Float64Array(risks.assets.length);
  clusters.forEach((cluster, k) => cluster.forEach((j, a) => (weights[j] = money[k] * portfolios[k].weights[a])));
  return weights;
}

export default defineStrategy({
  name: 'hierarchical-equal-risk',
  summary: 'Groups correlated assets into clusters, and divides the money between and within them by inverse variance.',
  params: z.strictObject({ clusters: parameters.clusters }),
  allocate: (context, { clusters }) => byRiskRule(context, (risks) => equalRiskWeights(risks, clusters)),
});

import { byRiskRule, defineStrategy, inverseVariancePortfolio, proportionalTo, type Risks } from '../src/plugin/api.js';

/**
 * The leaves of the single-linkage tree of `count` items, from left to right. At each merge the older cluster goes to
 * the left, as in SciPy.
 */
function singleLinkageOrder(count: number, distance: (i: number, j: number) => number): number[] {
  const clusterOf = Array.from({ length: count }, (_, item) => ({ age: item, leaves: [item] }));
  const edges = spanningTree(count, distance).sort((a, b) => a.length - b.length);
  edges.forEach(({ from, to }, merge) => {
    const [left, right] = [clusterOf[from], clusterOf[to]].sort((a, b) => a.age - b.age);
    const merged = { age: count + merge, leaves: left.leaves.concat(right.leaves) };
    for (const leaf of merged.leaves) clusterOf[leaf] = merged;
  });
  return clusterOf[0].leaves;
}

/** Prim's minimum spanning tree, whose edges are the merges of single linkage (Gower and Ross, 1969). */
function spanningTree(count: number, distance: (i: number, j: number) => number) {
  const outside = Array.from({ length: count - 1 }, (_, k) => ({ from: 0, to: k + 1, length: distance(0, k + 1) }));
  const tree: typeof outside = [];
  while (outside.length > 0) {
    const nearest = outside.reduce((best, { length }, k) => (length < outside[best].length ? k : best), 0);
    const [joined] = outside.splice(nearest, 1);
    tree.push(joined);
    for (const edge of outside) {
      const length = distance(joined.to, edge.to);
      if (length < edge.length) [edge.from, edge.length] = [joined.to, length];
    }
  }
  return tree;
}

function hierarchicalWeights(risks: Risks): Float64Array {
  const { covariance, volatilities: sigma } = risks;
  const n = sigma.length;
  const correlation = (i: number, j: number) => Math.min(1, covariance[i * n + j] / (sigma[i] * sigma[j]));
  const weights = new Float64Array(n);

  function bisect(cluster: number[], money: number): void {
    if (cluster.length === 1) return void (weights[cluster[0]] = money);
    const halves = [cluster.slice(0, cluster.length >> 1), cluster.slice(cluster.length >> 1)];
    const shares = proportionalTo(halves.map((half) => 1 / inverseVariancePortfolio(risks, half).variance));
    halves.forEach((half, k) => bisect(half, money * shares[k]));
  }

  const order = singleLinkageOrder(n, (i, j) => Math.sqrt((1 - correlation(i, j)) / 2));
  bisect(order, 1);
  return weights;
}

export default defineStrategy({
  name: 'hierarchical-risk-parity',
  summary: 'Orders the assets by correlation, and repeatedly divides the money between two halves by inverse variance.',
  allocate: (context) => byRiskRule(context, hierarchicalWeights),
});

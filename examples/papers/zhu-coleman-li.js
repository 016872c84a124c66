// Zhu, Coleman and Li (2009), Min-max robust and CVaR robust mean-variance portfolios: their Tables D.1 and D.2.
// In this folder: node zhu-coleman-li.js
// For their charts of actual frontiers: tailwalk estimation-risk --sampling chi
import {
  eightAssetExample,
  ellipticalFactor,
  meanLoss,
  meanUncertainty,
  optimizeWindow,
  scaled,
  stdev,
  variance,
  windowWithMoments,
} from 'tailwalk';

// Their tables rest on one unpublished sample of 100 returns. This one has exactly the true moments of Table B.1.
const window = windowWithMoments(eightAssetExample, 100);

for (const confidence of [0.9, 0.6, 0.3]) {
  const k = Math.sqrt(meanUncertainty(window, 'chi')) * ellipticalFactor({ measure: 'cvar', confidence });
  for (const riskAversion of [0, 100, 500, 1000]) {
    const minimize = [meanLoss(window), scaled(k, stdev(window)), scaled(riskAversion, variance(window))];
    const { weights } = await optimizeWindow({ window }, { minimize });
    console.log(
      `β = ${confidence}, λ = ${String(riskAversion).padEnd(4)}  ${Array.from(weights, (weight) => weight.toFixed(2)).join(' ')}`,
    );
  }
}

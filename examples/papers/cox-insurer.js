// Cox, Lin, Tian and Zuluaga (2007): an insurer's asset-liability portfolio, and the maximum-entropy density of its profit.
// cox-insurer.yaml draws the whole frontier.
// In this folder: node cox-insurer.js
import { assetLiabilityPortfolio, maxEntropyDensity, windowWithMoments } from 'tailwalk';

// Their Table 1 gives each yearly mean and variance, but neither the 26 years of data nor the correlations.
// So the years are simulated with those moments, uncorrelated within each side.
function simulate(table, seed) {
  const rows = Object.values(table);
  const covariance = rows.map(([, variance], i) => rows.map((_, j) => (i === j ? variance : 0)));
  return windowWithMoments({ assets: Object.keys(table), mean: rows.map(([mean]) => mean), covariance }, 26, seed);
}

const margins = simulate(
  { Property: [0.003, 0.0101], Motor: [-0.0402, 0.0018], Surety: [0.1106, 0.0168], Health: [0.006, 0.0007] },
  1,
);
const returns = simulate(
  {
    'Short bonds': [0.0794, 0.0022],
    'Long bonds': [0.0983, 0.009],
    Mortgages: [0.0976, 0.0075],
    Stocks: [0.1431, 0.0259],
  },
  2,
);
const insurer = { margins, returns, capitalRatio: 0.5, targetReturn: 0.17 };

const portfolios = {
  'mean-variance': await assetLiabilityPortfolio(insurer),
  'CVaR limit': await assetLiabilityPortfolio({ ...insurer, use: 'mean-variance-cvar', params: { tighten: 0.05 } }),
  'Boyle-Ding': await assetLiabilityPortfolio({
    ...insurer,
    use: 'boyle-ding',
    params: { epsilon: 0.03, delta: 0.0003, maxSteps: 3 },
  }),
  'fixed lines': await assetLiabilityPortfolio({
    ...insurer,
    lineWeights: { Property: 0.3, Motor: 0.4, Surety: 0.2, Health: 0.1 },
  }),
};

const percent = (value) => `${(100 * value).toFixed(1)}%`;
const listed = (weights) =>
  Object.entries(weights)
    .map(([name, weight]) => `${name} ${percent(weight)}`)
    .join(', ');

for (const [name, { lines, assets, profit }] of Object.entries(portfolios)) {
  const density = maxEntropyDensity(profit);
  console.log(
    `${name}: mean ${percent(profit.mean)}, stdev ${percent(profit.stdev)}, skewness ${profit.skewness.toFixed(2)}`,
  );
  console.log(`  lines:  ${listed(lines)}\n  assets: ${listed(assets)}`);
  console.log(`  chance of a profit under 5%, by maximum entropy: ${percent(density.cdf(0.05))}`);
}

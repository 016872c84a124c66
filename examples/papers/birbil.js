// Birbil, Frenk, Kaynar and Noyan (2008), Risk measures and their applications in asset management: three assets.
// In this folder: node birbil.js
import { ellipticalFactor, optimizeWindow, variance, windowWithMoments } from 'tailwalk';

const moments = {
  assets: ['S&P 500', 'Government bonds', 'Small caps'],
  // The paper misprints the first mean as 0.01001110.
  mean: [0.010111, 0.0043532, 0.0137058],
  covariance: [
    [0.00324625, 0.00022983, 0.00420395],
    [0.00022983, 0.00049937, 0.00019247],
    [0.00420395, 0.00019247, 0.00764097],
  ],
};
const window = windowWithMoments(moments, 60);
const targetReturn = 0.011;

// With the mean fixed, the least VaR and the least CVaR of any elliptical distribution are at the least variance.
const { weights, objective } = await optimizeWindow(
  { window, constraints: { targetReturn } },
  { minimize: variance(window) },
);
console.log(window.assets.map((asset, j) => `${asset} ${weights[j].toFixed(6)}`).join(', '));

for (const dof of [undefined, 4]) {
  for (const confidence of [0.9, 0.95, 0.99]) {
    const risk = (measure) =>
      (ellipticalFactor({ measure, confidence, dof }) * Math.sqrt(objective) - targetReturn).toFixed(6);
    console.log(`${dof ? `t(${dof})` : 'normal'} at ${confidence}: VaR ${risk('var')}, CVaR ${risk('cvar')}`);
  }
}

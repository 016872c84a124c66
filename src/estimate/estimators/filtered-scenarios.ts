import { halfLife } from './ageing.js';
import { defineBuiltInEstimator } from './definition.js';
import { sampleMean } from './sample-mean.js';

/** Filtered historical simulation: row t is μ + eₜ·σ_{T+1}/σₜ, with σ₁² the sample variance and σₜ₊₁² = λσₜ² + (1 − λ)eₜ². */
export default defineBuiltInEstimator({
  name: 'filtered',
  kind: 'scenarios',
  summary: "The historical returns, rescaled to each asset's latest volatility and centred on the estimated mean.",
  params: { halfLife },
  estimate(sample) {
    const { length, returns, probabilities, params } = sample;
    const [centre, mean] = [sampleMean(sample), sample.mean()];
    const n = centre.length;
    const decay = 2 ** (-1 / (params.halfLife ?? length / 2));
    const filtered = new Float64Array(returns.length);
    for (let j = 0; j < n; j++) {
      let variance = 0;
      for (let at = j; at < returns.length; at += n) variance += (returns[at] - centre[j]) ** 2 / (length - 1);
      for (let at = j; at < returns.length; at += n) {
        const deviation = returns[at] - centre[j];
        filtered[at] = variance > 0 ? deviation / Math.sqrt(variance) : 0;
        variance = decay * variance + (1 - decay) * deviation ** 2;
      }
      for (let at = j; at < returns.length; at += n) filtered[at] = mean[j] + filtered[at] * Math.sqrt(variance);
    }
    return { returns: filtered, probabilities };
  },
});

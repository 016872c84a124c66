import { inner, Ranking, zeros } from '../math/index.js';
import { probabilitiesOf, scenarioTerm, type LossMeasure, type LossShape, type Scenarios } from '../terms/index.js';
import { defineMeasure } from './shared/measure.js';

export default defineMeasure({
  name: 'gini',
  summary: "Gini's mean difference: the mean distance between two returns.",
  isNeverNegative: true,
  term: (window) => scenarioTerm('Gini mean difference', 'polyhedral', window, () => meanDifference(window)),
});

/** Σ pₛpₜ|Lₛ − Lₜ| / (1 − Σpₜ²). In sorted order, a loss counts once for each below it, and against each above it. */
function meanDifference(scenarios: Scenarios): LossMeasure {
  const probabilities = probabilitiesOf(scenarios);
  const ranking = new Ranking(probabilities.length);
  const distinct = 1 - inner(probabilities, probabilities);
  const factor = distinct > 0 ? 2 / distinct : 0;
  const shareOf = (p: number, above: number) => factor * p * (1 - p - 2 * above);
  return {
    form: scenarios.probabilities ? undefined : { shape: equallyLikely(scenarios.length, shareOf) },
    weigh(losses, shares) {
      const { order } = ranking.rank(losses);
      for (let k = 0, above = 0; k < order.length; k++) {
        const p = probabilities[order[k]];
        shares[order[k]] = shareOf(p, above);
        above += p;
      }
      return Math.max(0, inner(shares, losses));
    },
  };
}

function equallyLikely(length: number, shareOf: (p: number, above: number) => number): LossShape {
  const weights = zeros(length);
  for (let k = 0; k < length; k++) weights[k] = shareOf(1 / length, k / length);
  return { kind: 'spectrum', weights };
}

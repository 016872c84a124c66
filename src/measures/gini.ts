import { inner, type Vector } from '../math/index.js';
import { probabilitiesOf, scenarioTerm, type LossMeasure } from '../terms/index.js';
import { defineMeasure } from './shared/measure.js';
import { Ranking } from './shared/ranking.js';

export default defineMeasure({
  name: 'gini',
  summary: "Gini's mean difference: the mean distance between two returns.",
  isNeverNegative: true,
  term: (window) =>
    scenarioTerm('Gini mean difference', 'polyhedral', window, () => meanDifference(probabilitiesOf(window))),
});

/** Σ pₛpₜ|Lₛ − Lₜ| / (1 − Σpₜ²). In sorted order, a loss counts once for each below it, and against each above it. */
function meanDifference(probabilities: Vector): LossMeasure {
  const ranking = new Ranking(probabilities.length);
  const distinct = 1 - inner(probabilities, probabilities);
  const factor = distinct > 0 ? 2 / distinct : 0;
  return {
    weigh(losses, shares) {
      const { order } = ranking.rank(losses);
      for (let k = 0, above = 0; k < order.length; k++) {
        const p = probabilities[order[k]];
        shares[order[k]] = factor * p * (1 - p - 2 * above);
        above += p;
      }
      return Math.max(0, inner(shares, losses));
    },
  };
}

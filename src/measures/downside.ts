import { probabilitiesOf, scenarioTerm } from '../terms/index.js';
import { defineMeasure, thresholdParam } from './shared/measure.js';

export default defineMeasure({
  name: 'downside',
  summary: 'The mean shortfall below a threshold.',
  params: { threshold: thresholdParam },
  isNeverNegative: true,
  term(window, { threshold }) {
    const probabilities = probabilitiesOf(window);
    return scenarioTerm(`downside ${threshold}`, 'polyhedral', window, () => ({
      form: { shape: { kind: 'excess', weights: probabilities, shift: threshold } },
      weigh(losses, shares) {
        let total = 0;
        for (let t = 0; t < losses.length; t++) {
          shares[t] = threshold + losses[t] > 0 ? probabilities[t] : 0;
          total += shares[t] * (threshold + losses[t]);
        }
        return total;
      },
    }));
  },
});

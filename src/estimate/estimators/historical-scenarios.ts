import { defineBuiltInEstimator } from './definition.js';

export default defineBuiltInEstimator({
  name: 'historical',
  kind: 'scenarios',
  summary: 'The returns of the window, unchanged.',
  estimate: ({ returns, probabilities }) => ({ returns, probabilities }),
});

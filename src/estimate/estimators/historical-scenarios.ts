import { defineBuiltInEstimator } from './definition.js';

export default defineBuiltInEstimator({
  name: 'historical',
  kind: 'scenarios',
  summary: 'The rows as they are.',
  estimate: ({ returns, probabilities }) => ({ returns, probabilities }),
});

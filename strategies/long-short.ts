import { AllocationError, checkScore, defineStrategy, parameters, ranked, z } from '../src/plugin/api.js';

export default defineStrategy({
  name: 'long-short',
  summary:
    'Buys the assets with the highest scores and shorts those with the lowest, while the wealth itself stays in cash.',
  params: z.strictObject({
    ...parameters.score,
    count: z.int().min(1).describe('The number of assets, k, on each side. Each has a weight of 1/k, long or short.'),
  }),
  needsHistory: false,
  setsExposure: true,
  reads: ({ by }) => (typeof by === 'object' ? [by.series] : []),
  validate: ({ window }, score) => checkScore(score, window),
  allocate(context, { count, ...score }) {
    const scores = context.scores(score);
    const order = ranked(scores, 'highest');
    if (order.length < 2 * count)
      throw new AllocationError(
        'TOO_FEW_SCORES',
        `Only ${order.length} ${order.length === 1 ? 'asset has' : 'assets have'} a score, and two legs of ${count} need ${2 * count}.`,
      );
    const weights = new Float64Array(scores.length);
    for (const j of order.slice(0, count)) [weights[j], scores[j]] = [1 / count, NaN];
    for (const j of ranked(scores, 'lowest').slice(0, count)) weights[j] = -1 / count;
    return weights;
  },
});

import { z } from 'zod';
import { multiply } from '../../math/index.js';
import { weightsFromSeries } from './proportions.js';
import { defineBuiltInEstimator } from './definition.js';

/** Black and Litterman's reverse optimisation: r + δQw. */
export default defineBuiltInEstimator({
  name: 'equilibrium',
  kind: 'mean',
  summary: 'The means under which a given market portfolio would be optimal.',
  options: {
    equilibrium: z
      .string()
      .min(1)
      .describe('The market portfolio: the name of a series, such as capitalisations, or `equal` for equal weights.'),
    riskAversion: z.number().positive().default(2.5).describe("δ, the market's risk aversion."),
  },
  inWords: ({ equilibrium, riskAversion }) =>
    `Those implied by ${equilibrium === 'equal' ? '1/n' : `weights from the series ${equilibrium}`}, at a risk aversion of ${riskAversion}.`,
  reads: ({ equilibrium }) => (equilibrium === 'equal' ? undefined : { name: equilibrium, isByAsset: true }),
  estimate({ assets, covariance, facts }, { equilibrium, riskAversion }) {
    const { series, riskFree } = facts();
    const market =
      equilibrium === 'equal' ? assets.map(() => 1 / assets.length) : weightsFromSeries(series, equilibrium, assets);
    return multiply(covariance(), market).map((risk) => riskFree + riskAversion * risk);
  },
});

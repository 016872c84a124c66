import { z } from 'zod';
import { seriesName } from '../../select/index.js';
import { defineBuiltInEstimator } from './definition.js';

/** An asset without a forecast is not eligible, so each asset of the window has one. */
export default defineBuiltInEstimator({
  name: 'series',
  kind: 'mean',
  summary: 'Your own forecasts, from a series with a column for each asset.',
  options: {
    series: seriesName,
    per: z
      .enum(['period', 'year'])
      .optional()
      .describe('Whether each forecast is for one period of the window or for a year. Default: period.'),
  },
  inWords: ({ series, per }) => `The ${per === 'year' ? 'yearly ' : ''}forecasts in the series ${series}.`,
  reads: ({ series }) => ({ name: series, isByAsset: true }),
  estimate({ assets, facts }, { series: name, per }) {
    const { series, periodsPerYear } = facts();
    return Float64Array.from(assets, (asset) => series[name].latest(asset) / (per === 'year' ? periodsPerYear : 1));
  },
});

import { defineStrategy, nearestAllowed, parameters, weightsFromSeries, z } from '../src/plugin/api.js';

export default defineStrategy({
  name: 'proportional',
  summary: "Weights each asset in proportion to a series' latest value, such as market capitalisation.",
  params: z.strictObject({
    series: parameters.series.describe('The name of the series. A missing or negative value counts as 0.'),
  }),
  needsHistory: false,
  reads: ({ series }) => [series],
  allocate: (context, { series }) =>
    nearestAllowed(context, weightsFromSeries(context.series, series, context.window.assets)),
});

import { defineStrategy } from '../src/plugin/api.js';

export default defineStrategy({
  name: 'track',
  summary: "Minimises the yearly tracking error against the study's benchmark series, or else 1/n.",
  tracksBenchmark: true,
  allocate: ({ optimize, trackingError }) => optimize({ minimize: trackingError() }),
});

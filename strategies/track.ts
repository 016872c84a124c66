import { defineStrategy } from '../src/plugin/api.js';

export default defineStrategy({
  name: 'track',
  summary:
    "Minimises the tracking error against the study's benchmark series or, if there is none, against equal weight.",
  tracksBenchmark: true,
  allocate: ({ optimize, trackingError }) => optimize({ minimize: trackingError() }),
});

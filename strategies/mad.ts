import { defineStrategy, meanAbsoluteDeviation } from '../src/plugin/api.js';

export default defineStrategy({
  name: 'mad',
  summary: 'Minimises the mean absolute deviation of the returns from their mean.',
  risk: (window) => meanAbsoluteDeviation(window),
  allocate: ({ window, optimize }) => optimize({ minimize: meanAbsoluteDeviation(window) }),
});

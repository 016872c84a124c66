import { defineStrategy, semivariance } from '../src/plugin/api.js';

export default defineStrategy({
  name: 'semivariance',
  summary: "Minimises the variance of the returns below the portfolio's own mean.",
  risk: (window) => semivariance(window),
  allocate: ({ window, optimize }) => optimize({ minimize: semivariance(window) }),
});

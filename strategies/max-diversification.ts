import { defineStrategy, linear, ratio, stdev, volatilities } from '../src/plugin/api.js';

export default defineStrategy({
  name: 'max-diversification',
  summary: "Maximises the ratio of the assets' weighted average volatility to the portfolio's volatility.",
  allocate: ({ window, optimize }) =>
    optimize({ maximize: ratio(linear(volatilities(window), 'weighted volatility'), stdev(window)) }),
});

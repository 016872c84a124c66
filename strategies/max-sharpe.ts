import { defineStrategy, linear, ratio, stdev } from '../src/plugin/api.js';

export default defineStrategy({
  name: 'max-sharpe',
  summary: 'Maximises the Sharpe ratio, the mean return above the risk-free rate for each unit of volatility.',
  allocate({ window, riskFree, optimize }) {
    const excess = window.mean.map((mean) => mean - riskFree);
    return optimize({ maximize: ratio(linear(excess, 'excess return'), stdev(window)) });
  },
});

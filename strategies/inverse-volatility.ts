import { byRiskRule, defineStrategy, proportionalTo } from '../src/plugin/api.js';

export default defineStrategy({
  name: 'inverse-volatility',
  summary: 'Weights each asset in inverse proportion to its volatility.',
  allocate: (context) =>
    byRiskRule(context, ({ volatilities }) => proportionalTo(volatilities.map((sigma) => 1 / sigma))),
});

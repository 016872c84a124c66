export { amortizedCost, costModelOf, COSTS, costsSchema, orderCost, type CostModel, type Costs } from './cost-model.js';
export type { TradingCost } from './cost.js';

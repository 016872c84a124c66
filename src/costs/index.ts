export { costModelOf, orderCost, type CostModel } from './cost-model.js';

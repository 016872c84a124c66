export * from './cost-model.js';
export type { TradingCost } from './cost.js';

export * from './cost-model.js';
export type { CostRefusal, TradeDate, TradingCost } from './cost.js';
export { LARGE_TRADE } from './impact.js';

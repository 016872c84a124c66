// The costs: one line for each file.
export { default as borrowFee } from './borrow-fee.js';
export { default as delistingLoss } from './delisting-loss.js';
export { default as feePerTrade } from './fee-per-trade.js';
export { default as impact } from './impact.js';
export { default as managementFee } from './management-fee.js';
export { default as minTrade } from './min-trade.js';
export { default as proportional } from './proportional.js';

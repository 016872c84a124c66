export * from './largest.js';
export { meanLogLoss } from './log-loss.js';
export * from './moments.js';
export { rootOf } from './root.js';
export * from './scenarios.js';
export * from './term.js';
export { trackingError } from './tracking-error.js';
export * from './weights.js';

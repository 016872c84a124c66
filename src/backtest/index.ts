export { caveatInWords, isUnmetLimit, ruleNotApplied } from './caveats.js';
export * from './events.js';
export { scalesAgainstCash } from './exposure.js';
export {
  isMetaStrategyName,
  META_STRATEGIES,
  type BlendParams,
  type MetaStrategy,
  type TunedParams,
} from './meta/meta-strategy.js';
export type { Tuning } from './meta/mixes.js';
export { walkMetaStrategy } from './meta/walk-meta-strategy.js';
export { ordersFor, type Positions } from './orders.js';
export { RollingWindows } from './rolling-windows.js';
export { flowOn, isPaidOn } from './schedule.js';
export {
  cashSchema,
  failurePolicySchema,
  flowSchema,
  rebalanceSchema,
  windowSchema,
  type Flow,
  type Settings,
  type WindowRule,
} from './settings.js';
export * from './strategy-policy.js';
export * from './strategy.js';
export {
  endOf,
  neverDecided,
  trackOfReturns,
  wealthOf,
  type AccountPeriod,
  type Delisting,
  type Expectation,
  type Rebalance,
  type Track,
} from './track.js';
export { DUST } from './trade.js';
export * from './universe.js';
export * from './walk.js';
export { firstFullRow, isWorthless, windowRows } from './window-rows.js';

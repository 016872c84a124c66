// The public functions that analyse one window, outside a backtest.
export type { Estimator } from '../estimate/index.js';
export { windowOf, type WindowData } from '../estimate/index.js';
export { trackingError } from '../terms/index.js';
export { assetLiabilityPortfolio, type AssetLiabilityPortfolio, type AssetLiabilityInput } from './asset-liability.js';
export { eightAssetExample } from './eight-assets.js';
export { estimationRisk, type EstimationRisk, type EstimationRiskOptions } from './estimation-risk.js';
export { frontier, type Frontier, type FrontierInput } from './frontier.js';
export type { FrontierOptions } from './frontier-options.js';
export { maxEntropyDensity, type Density } from './max-entropy.js';
export { windowWithMoments, type MarketMoments } from './moment-window.js';
export { optimizeWindow, type WindowInput } from './optimize-window.js';
export type { Portfolio, ReturnSummary } from './portfolio.js';

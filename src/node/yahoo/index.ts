export type { PriceHistory } from './cache.js';
export { download, downloadWarnings, refuseFailures } from './download.js';
export { isStub } from './flaws.js';
export * from './source.js';

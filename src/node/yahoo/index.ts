export type { PriceHistory } from './cache.js';
export { download, downloadWarnings } from './download.js';

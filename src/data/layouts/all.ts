// Every layout that is tried. The order comes from their ranks.
export * from './compustat.js';
export * from './crsp.js';
export * from './dates-along-top.js';
export * from './headerless.js';
export * from './joined-headers.js';
export * from './long.js';
export * from './one-asset.js';
export * from './side-by-side.js';
export * from './two-header-rows.js';
export * from './unlabelled-bars.js';
export * from './wide.js';
export * from './year-by-month.js';

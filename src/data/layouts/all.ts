// Every layout that is tried. The order comes from their ranks.
export * from './dates-along-top.js';
export * from './joined-headers.js';
export * from './long.js';
export * from './one-asset.js';
export * from './side-by-side.js';
export * from './two-header-rows.js';
export * from './wide.js';

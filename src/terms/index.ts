export * from './moments.js';
export { rootOf } from './root.js';
export * from './scenarios.js';
export * from './term.js';
export * from './weights.js';

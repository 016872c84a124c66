// `tailwalk`: the core on Node, with its files, threads, queue and database. Everything exported here is promised.
export * from './api.js';
export { allocate, compareRuns, evaluateReturns, explain, loadRun, runStudy, type RunOptions } from './node/index.js';
export * from './node/optimize/analysis.js';

// Everything exported here is promised: a program written against one release works in every later one.

// Running studies
export { allocate, compareRuns, evaluateReturns, loadRun, runStudy, type RunOptions } from './study/api.js';
export type { Allocations, StrategyAllocation } from './study/allocate.js';
export type { RunEvent } from './study/execute.js';
export type { RebalanceResult, Result, StrategyResult } from './study/result.js';
export type { Study } from './study/schema.js';
export type { SeriesStudy } from './study/series.js';
export type { Order } from './study/today-orders.js';

// Reading results
export { InputError, TailwalkError } from './common/errors.js';
export type { Warning } from './common/warning.js';
export { metricCatalogue, type MetricKey, type Metrics } from './evaluate/catalogue.js';
export type { Comparison, Verdict } from './evaluate/evaluation.js';

// Writing a strategy
export * from './plugin/api.js';

// Analysing one window
export * from './analysis/api.js';

// What `tailwalk` and `tailwalk/core` both export. All of it is promised: a program written against one release works in
// every later one.

// Studies
export type { AllocateOptions, Allocations, StrategyAllocation } from './run/index.js';
export type { ExplainOptions, Explanation, StrategyExplanation } from './run/index.js';
export type { RunEvent } from './run/index.js';
export type { RebalanceResult, Result, StrategyResult } from './run/index.js';
export type { Study } from './study/index.js';
export type { SeriesStudy } from './run/index.js';
export type { Order } from './run/index.js';

// Reading results
export { InputError, TailwalkError } from './common/index.js';
export type { Warning } from './common/index.js';
export { metricCatalogue, type MetricKey, type Metrics } from './evaluate/index.js';
export type { Comparison, Verdict } from './evaluate/index.js';

// Writing a strategy
export * from './plugin/api.js';

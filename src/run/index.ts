export { allocateToday, type Allocations, type StrategyAllocation } from './allocate/allocate.js';
export type { HoldingsInMemory } from './allocate/holdings.js';
export type { Order } from './allocate/today-orders.js';
export { compareStoredRuns } from './compare.js';
export { evaluateSeries, type SeriesStudy } from './evaluate-series.js';
export { execute, type EvaluatedRun, type ExecuteOptions, type RunEvent } from './execute.js';
export { outlineOf } from './outline.js';
export {
  resultOf,
  strategyResults,
  summaryOf,
  type RebalanceResult,
  type Result,
  type StrategyResult,
} from './result.js';
export { runTask } from './tasks/run-task.js';
export { datasetOf, type Dataset, type Executor, type Segment, type Task } from './tasks/task.js';
export { walkAll } from './walk-all.js';

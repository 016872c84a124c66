export { allocateToday, NEVER_DECIDED, type Allocations, type StrategyAllocation } from './allocate/allocate.js';
export type { HoldingsInMemory } from './allocate/holdings.js';
export type { Order } from './allocate/today-orders.js';
export { compareStoredRuns } from './compare.js';
export { evaluateSeries, type SeriesStudy } from './evaluate-series.js';
export type { Host, Recorder, RunOutline, Workload } from './host.js';
export { outlineOf } from './outline.js';
export {
  resultOf,
  strategyResults,
  summaryOf,
  type RebalanceResult,
  type Result,
  type StrategyResult,
} from './result.js';
export { runPlan, type RunControl, type RunEvent } from './run-plan.js';
export { InlineExecutor } from './tasks/inline-executor.js';
export { runTask, type TaskHost } from './tasks/run-task.js';
export type { Checkpoint, Executor, Segment, Task } from './tasks/task.js';
export { walkAll, type Progress } from './walk-all.js';

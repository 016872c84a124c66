export { fingerprint } from './files/fingerprint.js';
export { codeRoot, packageRoot, version } from './files/package.js';
export { writeWhole } from './files/write-whole.js';
export { allocate, compareRuns, evaluateReturns, loadRun, runStudy, type RunOptions } from './library.js';
export { openStudy } from './open-study.js';
export { callHighs, HighsFailure } from './optimize/highs-thread.js';
export { checkReportFile, writeReport } from './report-file.js';
export {
  checkExecution,
  connectQueue,
  localExecutor,
  type ExecutionOptions,
  type Workload,
} from './threads/choose-executor.js';
export { LocalExecutor } from './threads/local-executor.js';

export { MIN_TEST_PERIODS, type MeanAndStdev } from './arithmetic.js';
export { drawResamplings } from './block-bootstrap.js';
export { metricCatalogue, tabulate, type MetricKey, type Metrics } from './catalogue.js';
export { eliminateInferior } from './confidence-set.js';
export { crossValidate } from './cross-validation.js';
export * from './deflated-sharpe.js';
export * from './evaluate.js';
export type {
  Comparison,
  Drawdown,
  Evaluation,
  Overfitting,
  RiskAndReturn,
  Spread,
  StrategyEvaluation,
  TuningOutcome,
  UniverseRecord,
  Verdict,
} from './evaluation.js';
export { holm } from './holm.js';
export * from './long-run-variance.js';
export { metricsOf } from './metrics.js';
export { NullDistribution } from './null-distribution.js';
export { evaluationSchema } from './options.js';
export type * from './run.js';
export { sampleOf } from './sample.js';
export { NEVER_DECIDED_REASON } from './sampled-strategy.js';
export {
  calendarReturns,
  correlationMatrix,
  drawdownSeries,
  growthSeries,
  returnsOf,
  rollingSharpe,
  rollingVolatility,
} from './series.js';
export { setApartNote, shownComparisons } from './set-apart.js';
export { testOnBlocks, testSharpeDifference, type SharpeTest } from './sharpe-test.js';
export * from './slow-dependence.js';
export { backtestVar } from './var-backtest.js';
export { level, listOf, namesOf } from './wording.js';

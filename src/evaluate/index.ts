export { MIN_TEST_PERIODS, type MeanAndStdev } from './arithmetic.js';
export * from './asset-statistics.js';
export { drawResamplings } from './block-bootstrap.js';
export { LEADS, leadsOf, sizeBetween, type LeadAtSize, type LeadMetric } from './capacity.js';
export { metricCatalogue, tabulate, type MetricKey, type Metrics } from './catalogue.js';
export { longSpells, survivorship } from './caveats.js';
export { eliminateInferior } from './confidence-set.js';
export { crossValidate } from './cross-validation.js';
export * from './deflated-sharpe.js';
export * from './evaluate.js';
export * from './evaluation.js';
export { flawOfFactors } from './factor-regression.js';
export * from './finding.js';
export { holm } from './holm.js';
export {
  atSteps,
  fanSteps,
  finalPercentile,
  horizonOf,
  NO_RESULT_NOTE,
  wealthPathOf,
  type Outlook,
} from './lasting.js';
export * from './long-run-variance.js';
export { metricsOf } from './metrics.js';
export { NullDistribution } from './null-distribution.js';
export { evaluationSchema } from './options.js';
export * from './run.js';
export { sampleOf } from './sample.js';
export * from './series.js';
export { setApartNote, shownComparisons } from './set-apart.js';
export { testOnBlocks, testSharpeDifference, type SharpeTest } from './sharpe-test.js';
export * from './slow-dependence.js';
export { statementOf, type Statement } from './statement.js';
export { isRealChoice } from './sweeps.js';
export { backtestVar } from './var-backtest.js';
export { decimal, listOf, money, namesOf } from './wording.js';

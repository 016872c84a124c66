export {
  dateOfDay,
  DAY_MS,
  dayNumber,
  daysBetween,
  frequencyKey,
  periodEnds,
  periodKey,
  weekday,
  type CalendarPeriod,
} from './calendar.js';
export type { Source, SourceColumn } from './column.js';
export { memoryFiles, readText, type FileContents, type Files } from './files/files.js';
export { plainNumber } from './files/numbers.js';
export { isFiner, standardPeriodsPerYear } from './frequency.js';
export { datasetOf, type Dataset, type History } from './history.js';
export { readHoldings, type Holdings } from './holdings.js';
export { LIMITS, tooLarge } from './limits.js';
export { loadMarket, warningsFor, type LoadedMarket } from './load.js';
export type { Frequency, Market } from './market.js';
export { nameFinder } from './names.js';
export { buildPanel } from './panel.js';
export { accrualsPerYear, periodsPerYearOf } from './periods-per-year.js';
export { dataSchema, dialectShape, nameSchema, type DataOptions } from './schema.js';
export { benchmarkSeriesSchema, riskFreeSchema } from './series-schema.js';
export { columnsToSetAside, loadBenchmark, loadRiskFree, type BenchmarkSeries, type RiskFree } from './series.js';

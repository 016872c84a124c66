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
  type Frequency,
} from './calendar/calendar.js';
export { isFiner, standardPeriodsPerYear } from './calendar/frequency.js';
export { accrualsPerYear, periodsPerYearOf } from './calendar/periods-per-year.js';
export { plainNumber } from './cells/numbers.js';
export * from './files/files.js';
export { readAtMost } from './files/gunzip.js';
export * from './holdings.js';
export { loadMarket, warningsFor, type LoadedMarket } from './market/load.js';
export * from './market/market.js';
export { buildPanel } from './panel/panel.js';
export { readDatedTable } from './read/dated-table.js';
export * from './series/benchmark.js';
export { columnsToSetAside } from './series/find-series.js';
export * from './series/risk-free.js';
export { benchmarkSeriesSchema, riskFreeSchema } from './series/series-schema.js';
export type { DatedTable, SourceColumn } from './source/column.js';
export { LIMITS, tooLarge } from './source/limits.js';
export { nameFinder } from './source/names.js';
export { dataSchema, dialectShape, nameSchema, type DataOptions, type TableOptions } from './source/schema.js';

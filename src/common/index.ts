export type { Axis, ChartPage, Figure, FigurePoint, FigureSeries } from './chart-page.js';
export { checked } from './checked.js';
export { dateSchema, dayOf, rowDatesSchema, type DateInput } from './date-input.js';
export { drain } from './drain.js';
export { AllocationError, InputError, MachineError, messageOf, TailwalkError } from './errors.js';
export { fractionSchema, percentAsFraction } from './fractions.js';
export { groupBy } from './group-by.js';
export { hashOf } from './hash.js';
export { paramsOfAll, type Member, type NoParams, type ParamsOf } from './member.js';
export { suggest } from './suggest.js';
export {
  field,
  tableOf,
  type CellFormat,
  type CellKey,
  type TableCell,
  type TableColumn,
  type TableField,
  type Tabular,
} from './table.js';
export { version } from './version.js';
export type { Warning } from './warning.js';
export { brief, counted, fileName, formatCount, listed, quoted } from './wording.js';

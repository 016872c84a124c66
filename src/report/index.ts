export { EXPORT_TABLES } from './export-tables.js';
export { chooseColumns, defaultColumns, type ExportTable, type Reader } from './exports/columns.js';
export { reportSchema, type ReportOptions } from './page/options.js';
export type { PageAssets } from './page-markup.js';
export { drawdownBasis } from './page/drawdown-basis.js';
export { formatCell, roundable } from './page/format.js';
export { featuredTracks, periodName } from './page/report-data.js';
export * from './render.js';
export * from './table-formats.js';

export { EXPORT_TABLES } from './export-tables.js';
export type { PageAssets } from './page-markup.js';
export { drawdownBasis } from './page/drawdown-basis.js';
export { formatCell } from './page/format.js';
export { renderChartPage, renderReport } from './render.js';
export { formatRows, toCsv, toLatex, toMarkdown } from './table-formats.js';

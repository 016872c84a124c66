export { EXPORT_TABLES } from './export-tables.js';
export { drawdownBasis } from './page/drawdown-basis.js';
export { formatCell } from './page/format.js';
export { renderChartPage, renderReport } from './render.js';
export { formatRows, toCsv, toLatex, toMarkdown, type Tabular } from './table-formats.js';

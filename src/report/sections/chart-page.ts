import type { ChartPage } from '../../common/index.js';
import { rounded } from '../page/lines.js';
import { chartBlock, menuOf, tabsOf, text, type Content, type Pane, type TableBlock } from '../page/page.js';
import type { ReportData } from '../page/report-data.js';

export const summaryBlock = ({ summary }: ChartPage): Content => !!summary && text('plain', summary);

export const figureBlocks = ({ figures }: ChartPage): Content =>
  figures.map(({ title, caption, x, y, series }) => {
    const compact = series.map((each) => ({
      ...each,
      points: each.points
        .filter(({ x, y }) => Number.isFinite(x + y))
        .map((point) => ({ ...point, x: rounded(point.x), y: rounded(point.y) })),
    }));
    return chartBlock(title, caption, { kind: 'plot', x, y, series: compact });
  });

export const tableBlocks = ({ tables }: ChartPage): TableBlock[] =>
  tables.map((table) => ({ kind: 'table', ...table }));

function paneOf(page: ChartPage): Pane {
  const tables = tableBlocks(page).map((table): Pane => [table.title, table]);
  return [page.title, [summaryBlock(page), figureBlocks(page), tabsOf('Table', tables)]];
}

export const frontiersSection = ({ run }: ReportData): Content => menuOf('Showing', run.frontiers.map(paneOf));

import type { ChartPage } from '../../analysis/index.js';
import { rounded } from '../page/lines.js';
import { menuOf, tabsOf, text, type Block, type Section, type TableBlock } from '../page/page.js';
import type { ReportData } from '../page/report-data.js';

export const summaryBlocks = ({ summary }: ChartPage): Block[] => (summary ? [text('plain', summary)] : []);

export const figureBlocks = ({ figures }: ChartPage): Block[] =>
  figures.map(({ title, caption, x, y, series }) => {
    const compact = series.map((each) => ({
      ...each,
      points: each.points
        .filter(({ x, y }) => Number.isFinite(x + y))
        .map((point) => ({ ...point, x: rounded(point.x), y: rounded(point.y) })),
    }));
    return { kind: 'chart', title, caption, chart: { kind: 'plot', x, y, series: compact } };
  });

export const tableBlocks = ({ tables }: ChartPage): TableBlock[] =>
  tables.map((table) => ({ kind: 'table', ...table }));

export function frontiersSection({ run }: ReportData): Section {
  const panels = run.frontiers.map((exhibit) => ({
    name: exhibit.title,
    blocks: [
      ...summaryBlocks(exhibit),
      ...figureBlocks(exhibit),
      ...tabsOf(
        'Table',
        tableBlocks(exhibit).map((table) => ({ name: table.title, blocks: [table] })),
      ),
    ],
  }));
  return { id: 'frontiers', title: 'Frontiers', blocks: menuOf('Showing', panels) };
}

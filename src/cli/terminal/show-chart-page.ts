import type { ChartPage } from '../../analysis/index.js';
import { checkReportFile, writeWhole } from '../../node/index.js';
import { formatTable, notify, print, printJson, wrap } from './print.js';

export interface ChartPageFlags {
  readonly out?: string;
  readonly json?: boolean;
}

/** Writes the charts of an analysis, and prints its tables, or with `--json` its data. */
export async function showChartPage(
  exhibit: ChartPage,
  data: unknown,
  { out, json }: ChartPageFlags,
  defaultFile: string,
): Promise<void> {
  const file = out ?? defaultFile;
  checkReportFile(file);
  const { renderChartPage: renderExhibit } = await import('../../report/render.js');
  writeWhole(file, renderExhibit(exhibit));
  if (json) printJson(data);
  else {
    const tables = exhibit.tables.map((table) => `${table.title}\n${formatTable(table)}`);
    print([[exhibit.title, wrap(exhibit.summary ?? '')].join('\n'), ...tables].join('\n\n'));
  }
  notify(`Charts: ${file}`);
}

import type { ChartPage } from '../../common/index.js';
import { checkReportFile, pageAssets, writeWhole } from '../../node/index.js';
import { renderChartPage } from '../../report/index.js';
import type { CommonFlags } from './flags.js';
import { notify, print, printJson, wrap } from './print.js';
import { formatTable } from './table.js';

/** Writes the charts of an analysis, and prints its tables, or with `--json` its data. */
export function showChartPage(
  page: ChartPage,
  data: unknown,
  { out, json }: Partial<CommonFlags>,
  defaultFile: string,
): void {
  const file = out ?? defaultFile;
  checkReportFile(file);
  writeWhole(file, renderChartPage(page, pageAssets()));
  if (json) printJson(data);
  else {
    const tables = page.tables.map((table) => `${table.title}\n${formatTable(table)}`);
    print([[page.title, wrap(page.summary ?? '')].join('\n'), ...tables].join('\n\n'));
  }
  notify(`Charts: ${file}`);
}

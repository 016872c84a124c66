// What a strategy selects and estimates.
import { estimatorInWords } from '../../estimate/index.js';
import type { TestedStrategy } from '../../evaluate/index.js';
import { selectionInWords } from '../../select/index.js';
import { linesOf } from '../page/lines.js';
import { chartBlock, sentences, text, type Content } from '../page/page.js';
import { periodName, type ReportData, type ReportedStrategy } from '../page/report-data.js';

export function stagesInWords({ run }: ReportData, { stages = {} }: TestedStrategy): Content {
  const period = periodName({ frequency: stages.frequency ?? run.frequency });
  const selection = selectionInWords(stages, period);
  const parts = [...(selection ? [['Selection', selection]] : []), ...estimatorInWords(stages.estimator ?? {}, period)];
  return parts.map(([part, words]) => text('note', `${part}: ${words}`));
}

export function selectedOverTime(report: ReportData, strategy: ReportedStrategy): Content {
  const { rebalances, periods } = strategy.track;
  if (rebalances.selected.every(Number.isNaN)) return false;
  const byDate = new Map(Array.from(rebalances, ({ date, selected }) => [date, selected]));
  let latest: number | null = null;
  const counts = report.run.dates.slice(0, periods.length + 1).map((date) => (latest = byDate.get(date) ?? latest));
  const y = { label: 'Assets', format: 'number' } as const;
  const { chart, thinning } = linesOf(report, y, () => counts, { strategies: [strategy] });
  const caption = sentences('How many assets were left by its steps at the latest rebalance.', thinning);
  return chartBlock('Assets selected', caption, chart);
}

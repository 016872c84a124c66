import type { Tabular } from '../../common/index.js';
import { money, type CapacityRecord, type Evaluation } from '../../evaluate/index.js';
import { formatCell } from '../../report/index.js';
import { wrap } from './print.js';
import { fitTable } from './table.js';

const MOST_ROWS = 10;

/** The leads in Sharpe ratio at each size, and where each is gone. A long list keeps those that lead most at the smallest size. */
export function capacityTable({ capacity, capacityLimits, benchmark }: Evaluation): string | undefined {
  if (!capacity || !capacityLimits?.length) return undefined;
  const sizes = capacity.toSorted((a, b) => a.initialWealth - b.initialWealth);
  const records = sizes.map(({ strategies }) => new Map(strategies.map((record) => [record.name, record])));
  const firstLead = (name: string) => records[0].get(name)?.sharpeDifference ?? -Number.MAX_VALUE;
  const limits = capacityLimits.toSorted((a, b) => firstLead(b.strategy) - firstLead(a.strategy)).slice(0, MOST_ROWS);
  const labels = sizes.map(({ initialWealth }) => money(initialWealth));
  const table: Tabular = {
    columns: [{ label: 'Strategy', format: 'text' }, ...labels.map((label) => ({ label, format: 'number' as const }))],
    rows: limits.map(({ strategy }) => [strategy, ...records.map((byName) => cellOf(byName.get(strategy)))]),
  };
  const rest = capacityLimits.length - limits.length;
  return [
    wrap(`Capacity: the Sharpe difference from ${benchmark}, by initial wealth`),
    fitTable(table, labels.slice(1, -1)),
    ...(rest > 0 ? [`and ${rest} more in "tailwalk export --table capacity"`] : []),
    ...limits.flatMap(({ sharpe }) => (sharpe.goneAt === null ? [] : wrap(`- ${sharpe.summary}`, '  '))),
  ].join('\n');
}

const cellOf = (record?: CapacityRecord): string =>
  record && record.status !== 'ok' ? record.status : formatCell(record?.sharpeDifference ?? null, 'number', 2);

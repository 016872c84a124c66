import { counted } from '../../common/index.js';
import { setApartNote, type Spread, type UniverseRecord } from '../../evaluate/index.js';
import type { Intervals } from '../page/chart.js';
import { basisOf } from '../page/drawdown-basis.js';
import { sentences, tabsOf, text, type Panel, type Section } from '../page/page.js';
import type { ReportData } from '../page/report-data.js';
import { metricAxis, optional, strategyTable, type Field } from '../page/strategy-table.js';

const METRICS = ['sharpe', 'cagr', 'volatility', 'maxDrawdown', 'cvar95', 'annualTurnover'] as const;
const MARKS = ['5th percentile', 'Lower quartile', 'Median', 'Upper quartile', '95th percentile'];

const mishaps = (label: string, key: 'ruined' | 'failed' | 'fallbacks', explanation: string): Field<UniverseRecord> =>
  optional({ label, format: 'integer', explanation, of: (record) => record[key] || null });

const FIELDS: Field<UniverseRecord>[] = [
  {
    label: 'Win rate',
    format: 'percent',
    decimals: 0,
    explanation: 'The share of universes in which its Sharpe ratio was above the baseline’s. Ruin and failure lose.',
    of: ({ winRate }) => winRate,
  },
  { label: 'Wins', format: 'integer', of: ({ wins, winRate }) => (winRate === null ? null : wins) },
  { label: 'Out of', format: 'integer', of: ({ compared }) => compared || null },
  { label: 'Median Sharpe', format: 'number', decimals: 2, of: ({ metrics }) => metrics.sharpe?.median ?? null },
  {
    label: 'Median difference',
    format: 'number',
    decimals: 2,
    explanation: 'The median of its Sharpe ratio less the baseline’s in the same universe.',
    of: ({ sharpeDifference }) => sharpeDifference?.median ?? null,
  },
  mishaps('Ruined', 'ruined', 'In how many universes it lost everything.'),
  mishaps('Failed', 'failed', 'In how many universes it could not go on.'),
  mishaps('Fallbacks', 'fallbacks', 'How many rebalances the failure policy decided, over all the universes.'),
];

export function universesSection({
  run,
  evaluation: { universes },
  featured,
  setApart,
  selection,
}: ReportData): Section {
  const heading = { id: 'universes', title: 'Many universes' };
  if (!universes) return { ...heading, blocks: [] };
  const { description, baseline } = universes;
  const apart = new Set(setApart.map(({ name }) => name));
  if (apart.has(baseline)) return { ...heading, blocks: setApartNote([baseline]).map((note) => text('note', note)) };
  const records = universes.strategies
    .filter(({ name }) => !apart.has(name))
    .sort((a, b) => (b.winRate ?? -1) - (a.winRate ?? -1));
  const drawn = records.filter(
    (record) => record.name === baseline || featured.some(({ name }) => name === record.name),
  );
  const caption = sentences(
    `The dot is the median of ${counted(universes.count, 'universe')}; the box holds the middle half, and the line nine in ten.`,
    selection,
  );
  const panel = (x: Intervals['x'], spreadOf: (record: UniverseRecord) => Spread | null, basis?: string): Panel[] => {
    const rows = drawn.flatMap((record) => {
      const spread = spreadOf(record);
      return spread
        ? [{ name: record.name, values: [spread.p5, spread.p25, spread.median, spread.p75, spread.p95] }]
        : [];
    });
    const title = `${x.label} across the universes`;
    return rows.length > 0
      ? [
          {
            name: x.label,
            blocks: [
              {
                kind: 'chart',
                title,
                caption: sentences(caption, basis),
                chart: { kind: 'intervals', x, marks: MARKS, rows },
              },
            ],
          },
        ]
      : [];
  };
  const panels = [
    ...panel({ label: 'Sharpe difference', format: 'number' }, ({ sharpeDifference }) => sharpeDifference),
    ...METRICS.flatMap((key) => panel(metricAxis(key), ({ metrics }) => metrics[key], basisOf(key, run))),
  ];
  const overlap = 'The universes are drawn from one history, so a win rate describes it and is not a test.';
  const table = strategyTable(
    { title: `How often each strategy beat ${baseline}`, caption: overlap, sortedBy: 1 },
    records,
    FIELDS,
  );
  return { ...heading, blocks: [text('plain', description), table, ...tabsOf('Metric', panels)] };
}

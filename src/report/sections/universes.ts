import { counted, field, type Axis, type TableField } from '../../common/index.js';
import { namesOf, setApartNote, type Spread, type UniverseRecord } from '../../evaluate/index.js';
import type { Intervals } from '../page/chart.js';
import { basisOf } from '../page/drawdown-basis.js';
import { chartBlock, sentences, tabsOf, text, type Content, type Pane } from '../page/page.js';
import type { ReportData } from '../page/report-data.js';
import { metricAxis, optional, RATIO, strategyTable, WHOLE_PERCENT } from '../page/tables.js';

const METRICS = ['sharpe', 'cagr', 'volatility', 'maxDrawdown', 'cvar95', 'annualTurnover'] as const;
const MARKS = ['5th percentile', 'Lower quartile', 'Median', 'Upper quartile', '95th percentile'];

const mishaps = (label: string, key: 'ruined' | 'failed' | 'fallbacks', explanation: string) =>
  optional<UniverseRecord>(field(label, 'integer', (record) => record[key] || null, explanation));

const FIELDS: TableField<UniverseRecord>[] = [
  field(
    'Win rate',
    WHOLE_PERCENT,
    'winRate',
    'The share of universes in which its Sharpe ratio was above the baseline’s. Ruin and failure lose.',
  ),
  field('Wins', 'integer', ({ wins, winRate }) => (winRate === null ? null : wins)),
  field('Out of', 'integer', ({ compared }) => compared || null),
  field('Median Sharpe', RATIO, ({ metrics }) => metrics.sharpe?.median),
  field(
    'Median difference',
    RATIO,
    ({ sharpeDifference }) => sharpeDifference?.median,
    'The median of its Sharpe ratio less the baseline’s in the same universe.',
  ),
  mishaps('Ruined', 'ruined', 'In how many universes it lost everything.'),
  mishaps('Failed', 'failed', 'In how many universes it could not go on.'),
  mishaps('Fallbacks', 'fallbacks', 'How many rebalances were fallbacks, over all the universes.'),
];

export function universesSection({ run, evaluation, featured, setApart, selection }: ReportData): Content {
  const { universes } = evaluation;
  if (!universes) return false;
  const { description, baseline } = universes;
  const apart = new Set(namesOf(setApart));
  if (apart.has(baseline)) return text('note', setApartNote([baseline]));
  const records = universes.strategies
    .filter(({ name }) => !apart.has(name))
    .sort((a, b) => (b.winRate ?? -1) - (a.winRate ?? -1));
  const drawn = records.filter(({ name }) => name === baseline || namesOf(featured).includes(name));
  const caption = sentences(
    `The dot is the median of ${counted(universes.count, 'universe')}; the box holds the middle half, and the line nine in ten.`,
    selection,
  );
  const pane = (x: Axis, spreadOf: (record: UniverseRecord) => Spread | null, basis?: string): Pane => {
    const rows = drawn.flatMap((record) => {
      const spread = spreadOf(record);
      return spread
        ? { name: record.name, values: [spread.p5, spread.p25, spread.median, spread.p75, spread.p95] }
        : [];
    });
    const chart: Intervals = { kind: 'intervals', x, marks: MARKS, rows };
    return [
      x.label,
      rows.length > 0 && chartBlock(`${x.label} across the universes`, sentences(caption, basis), chart),
    ];
  };
  const overlap = 'The universes are drawn from one history, so a win rate describes it and is not a test.';
  return [
    text('plain', description),
    { ...strategyTable(`How often each strategy beat ${baseline}`, overlap, records, FIELDS), sortedBy: 1 },
    tabsOf('Metric', [
      pane({ label: 'Sharpe difference', format: 'number' }, ({ sharpeDifference }) => sharpeDifference),
      ...METRICS.map((key) => pane(metricAxis(key), ({ metrics }) => metrics[key], basisOf(key, run))),
    ]),
  ];
}

import { field, type FigurePoint, type FigureSeries, type TableField } from '../../common/index.js';
import {
  LEADS,
  leadsOf,
  money,
  namesOf,
  sizeBetween,
  type CapacityRecord,
  type CapacitySize,
  type LeadAtSize,
  type LeadMetric,
} from '../../evaluate/index.js';
import { chartBlock, menuOf, sentences, tabsOf, text, type Content, type Pane } from '../page/page.js';
import type { ReportData } from '../page/report-data.js';
import { metricAxis, metricColumn, optional, RATIO, strategyTable } from '../page/tables.js';

/** The steps in which a line goes from one size to the next. */
const STEPS = 12;

const metric = (key: 'cagr' | 'sharpe' | 'costDrag' | 'annualTurnover') =>
  field<CapacityRecord>(metricColumn(key).label, metricColumn(key), key, metricColumn(key).explanation);

const FIELDS: TableField<CapacityRecord>[] = [
  metric('sharpe'),
  field('Sharpe difference', RATIO, 'sharpeDifference', 'Its Sharpe ratio less the benchmark’s at the same size.'),
  metric('cagr'),
  field('CAGR difference', 'percent', 'cagrDifference', 'Its CAGR less the benchmark’s at the same size.'),
  metric('costDrag'),
  metric('annualTurnover'),
  optional<CapacityRecord>(
    field(
      'Large trades',
      'integer',
      ({ largeTrades }) => largeTrades || null,
      'On how many dates a trade was over a tenth of a day’s volume, where market impact is only a rough guess.',
    ),
  ),
  optional<CapacityRecord>(field('Fallbacks', 'integer', ({ fallbacks }) => fallbacks || null)),
  optional<CapacityRecord>(field('Ended', 'text', ({ status }) => (status === 'ok' ? null : status))),
];

export function capacitySection({ run, evaluation, featured, selection }: ReportData): Content {
  const { capacity, capacityLimits } = evaluation;
  if (!capacity || !capacityLimits) return false;
  const shown = namesOf(featured);
  const limits = capacityLimits.filter(({ strategy }) => shown.includes(strategy));
  const sizes = capacity.toSorted((a, b) => a.initialWealth - b.initialWealth);

  const pane = (key: LeadMetric): Pane => {
    const { label } = LEADS[key];
    const series = limits.flatMap(({ strategy }) => seriesOf(strategy, leadsOf(capacity, strategy, key)));
    const zero = sizes.map(({ initialWealth: x }) => ({ x, y: 0 }));
    const caption = sentences(
      `Each mark is the study run again at that size, and the lines between are interpolated. A lead is gone where its line falls below that of ${run.benchmark}.`,
      selection,
    );
    const chart = chartBlock(`Difference in ${label} against the money managed`, caption, {
      kind: 'plot',
      ofStrategies: true,
      isLogarithmic: true,
      x: { label: 'Initial wealth', format: 'number' },
      y: { ...metricAxis(key), label: `Difference in ${label}` },
      series: [{ name: run.benchmark, style: 'line', points: zero }, ...series],
    });
    const items = limits.map((limit) => limit[key].summary);
    return [label, [series.length > 0 && sizes.length > 1 && chart, items.length > 0 && { kind: 'list', items }]];
  };
  const table = ({ initialWealth, strategies, benchmark }: CapacitySize): Pane => {
    const rows = [benchmark, ...strategies.filter(({ name }) => name !== benchmark.name && shown.includes(name))];
    return [money(initialWealth), strategyTable(`Starting with ${money(initialWealth)}`, selection, rows, FIELDS)];
  };
  const isSeries = run.strategies.some(({ name, use }) => name === run.benchmark && use === 'series');
  const basis = isSeries ? 'is a series, and pays no costs at any size' : 'is run again too, and pays its costs';
  return [
    text(
      'plain',
      `The study again with other sums of money. The benchmark, ${run.benchmark}, ${basis}. These leads are not tested for luck.`,
    ),
    tabsOf('Metric', [pane('sharpe'), pane('cagr')]),
    menuOf('Initial wealth', sizes.map(table)),
  ];
}

/** The lines are interpolated as the size at which a lead is gone is, so they cross zero there. */
function seriesOf(name: string, leads: readonly LeadAtSize[]): FigureSeries[] {
  const points = leads.flatMap(({ size, lead }) => (lead === null ? [] : { x: size, y: lead }));
  const curve = points.flatMap((to, k) => (k === 0 ? to : [...between(points[k - 1], to, name), to]));
  return points.length === 0
    ? []
    : [
        { name, style: 'line', points: curve },
        { name, style: 'points', points },
      ];
}

/** Evenly spaced on the logarithmic axis. */
function between(from: FigurePoint, to: FigurePoint, name: string): FigurePoint[] {
  const ratio = Math.sqrt(to.x / from.x);
  return Array.from({ length: STEPS - 1 }, (_, k) => {
    const share = (ratio ** ((k + 1) / STEPS) - 1) / (ratio - 1);
    return { x: sizeBetween(from.x, to.x, share), y: from.y + share * (to.y - from.y), label: `${name}, interpolated` };
  });
}

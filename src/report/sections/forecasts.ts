import type { RiskAndReturn } from '../../evaluate/index.js';
import type { Intervals } from '../page/chart.js';
import { sentences, tabsOf, text, type ChartBlock, type Section } from '../page/page.js';
import { periodName, type ReportData, type ReportedStrategy } from '../page/report-data.js';
import { metricColumn, strategyTable, type Field } from '../page/strategy-table.js';

const NAMES: Record<keyof RiskAndReturn, string> = {
  mean: 'mean',
  stdev: 'st. dev.',
  var95: 'VaR 95%',
  cvar95: 'CVaR 95%',
};

const pair = (key: keyof RiskAndReturn): Field[] => [
  { label: `Promised ${NAMES[key]}`, format: 'percent', of: ({ forecasts }) => forecasts?.promised[key] ?? null },
  {
    label: `Delivered ${NAMES[key]}`,
    explanation: metricColumn(key).explanation,
    format: 'percent',
    of: ({ forecasts }) => forecasts?.delivered[key] ?? null,
  },
];

const tally = (label: string, key: 'observations' | 'breaches' | 'expectedBreaches', explanation: string): Field => ({
  label,
  format: 'number',
  explanation,
  of: ({ forecasts }) => forecasts?.varBacktest[key] ?? null,
});

const test = (label: string, key: 'kupiec' | 'independence' | 'conditionalCoverage', explanation: string): Field => ({
  label,
  format: 'probability',
  explanation,
  of: ({ forecasts }) => forecasts?.varBacktest[key]?.pValue ?? null,
});

const BREACH_FIELDS = [
  tally('Periods', 'observations', 'How many periods had a promised VaR.'),
  tally('Expected', 'expectedBreaches', 'One period in twenty.'),
  tally('Breaches', 'breaches', 'How many losses exceeded the promised 95% VaR.'),
  test('Coverage p-value', 'kupiec', 'Small where there were too many breaches, or too few (Kupiec).'),
  test('Independence p-value', 'independence', 'Small where breaches came in runs (Christoffersen).'),
  test('Joint p-value', 'conditionalCoverage', 'Both tests at once: conditional coverage (Christoffersen).'),
];

export function forecastsSection({ run, featured, selection }: ReportData): Section {
  const heading = { id: 'forecasts', title: 'Promised against delivered' };
  const forecasters = featured.filter(({ forecasts }) => forecasts);
  if (forecasters.length === 0) return { ...heading, blocks: [] };
  const about = `The promise is what the chosen weights showed in their own estimation window; the delivery is what followed. Both are for one ${periodName(run)}, before costs.`;
  const figures = strategyTable(
    { title: 'In the window, and afterwards' },
    forecasters,
    (['mean', 'stdev', 'var95', 'cvar95'] as const).flatMap(pair),
  );
  const caption = 'A small p-value says that the promise could not be relied on.';
  const breaches = strategyTable({ title: 'Breaches of the promised VaR', caption }, forecasters, BREACH_FIELDS);
  return {
    ...heading,
    blocks: [
      text('plain', sentences(about, selection)),
      ...moves(forecasters, 'mean', 'Mean return', 'Leftwards is a let-down.'),
      ...moves(forecasters, 'cvar95', 'CVaR 95%', 'Rightwards is a let-down.'),
      ...tabsOf('Table', [
        { name: 'Return and risk', blocks: [figures] },
        { name: 'VaR breaches', blocks: [breaches] },
      ]),
    ],
  };
}

function moves(
  strategies: readonly ReportedStrategy[],
  key: keyof RiskAndReturn,
  label: string,
  reading: string,
): ChartBlock[] {
  const rows = strategies.flatMap(({ name, forecasts, entry }) => {
    const [promised = null, delivered = null] = [forecasts?.promised[key], forecasts?.delivered[key]];
    // The loss of everything would squeeze all the other rows into a dot.
    return promised === null || delivered === null || entry.status === 'ruined'
      ? []
      : [{ name, values: [promised, delivered] }];
  });
  const chart: Intervals = {
    kind: 'intervals',
    x: { label, format: 'percent' },
    marks: ['Promised', 'Delivered'],
    rows,
  };
  const caption = `Hollow is promised, filled is delivered. ${reading}`;
  return rows.length > 0 ? [{ kind: 'chart', title: label, caption, half: true, chart }] : [];
}

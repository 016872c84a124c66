import { field } from '../../common/index.js';
import type { RiskAndReturn } from '../../evaluate/index.js';
import type { Intervals } from '../page/chart.js';
import { chartBlock, half, sentences, tabsOf, text, type Content } from '../page/page.js';
import { periodName, type ReportData, type ReportedStrategy } from '../page/report-data.js';
import { metricColumn, strategyTable, type StrategyField } from '../page/tables.js';

const pair = (key: keyof RiskAndReturn, name: string): StrategyField[] => [
  field(`Expected ${name}`, 'percent', ({ forecasts }) => forecasts?.promised[key]),
  field(`Realised ${name}`, 'percent', ({ forecasts }) => forecasts?.delivered[key], metricColumn(key).explanation),
];

const EXPECTED_FIELDS = [
  pair('mean', 'mean'),
  pair('stdev', 'st. dev.'),
  pair('var95', 'VaR 95%'),
  pair('cvar95', 'CVaR 95%'),
].flat();

const tally = (
  label: string,
  key: 'observations' | 'breaches' | 'expectedBreaches',
  explanation: string,
): StrategyField => field(label, 'number', ({ forecasts }) => forecasts?.varBacktest[key], explanation);

const test = (
  label: string,
  key: 'kupiec' | 'independence' | 'conditionalCoverage',
  explanation: string,
): StrategyField => field(label, 'probability', ({ forecasts }) => forecasts?.varBacktest[key]?.pValue, explanation);

const BREACH_FIELDS = [
  tally('Periods', 'observations', 'How many periods had an expected VaR.'),
  tally('Expected breaches', 'expectedBreaches', 'One period in twenty.'),
  tally('Breaches', 'breaches', 'How many losses exceeded the expected 95% VaR.'),
  test('Coverage p-value', 'kupiec', 'Small where there were too many breaches, or too few (Kupiec).'),
  test('Independence p-value', 'independence', 'Small where breaches came in runs (Christoffersen).'),
  test('Joint p-value', 'conditionalCoverage', 'Both tests at once: conditional coverage (Christoffersen).'),
];

export function forecastsSection({ run, featured, selection }: ReportData): Content {
  const forecasters = featured.filter(({ forecasts }) => forecasts);
  if (forecasters.length === 0) return false;
  const about = `The expected figures are those of the chosen weights in their own estimation window. The realised ones are what followed. Both are for one ${periodName(run)}, before costs.`;
  const caption = 'A small p-value says that the expected VaR could not be relied on.';
  return [
    text('plain', sentences(about, selection)),
    moves(forecasters, 'mean', 'Mean return', 'A move to the left is a disappointment.'),
    moves(forecasters, 'cvar95', 'CVaR 95%', 'A move to the right is a disappointment.'),
    tabsOf('Table', [
      ['Return and risk', strategyTable('In the window, and afterwards', undefined, forecasters, EXPECTED_FIELDS)],
      ['VaR breaches', strategyTable('Breaches of the expected VaR', caption, forecasters, BREACH_FIELDS)],
    ]),
  ];
}

function moves(strategies: ReportedStrategy[], key: keyof RiskAndReturn, label: string, reading: string): Content {
  const rows = strategies.flatMap(({ name, forecasts, track }) => {
    const values = [forecasts?.promised[key], forecasts?.delivered[key]].filter((value) => typeof value === 'number');
    // The loss of everything would squeeze all the other rows into a dot.
    return values.length < 2 || track.status === 'ruined' ? [] : [{ name, values }];
  });
  const marks = ['Expected', 'Realised'];
  const chart: Intervals = { kind: 'intervals', x: { label, format: 'percent' }, marks, rows };
  return (
    rows.length > 0 &&
    half(chartBlock(label, `The ring is what was expected, and the filled mark what was realised. ${reading}`, chart))
  );
}

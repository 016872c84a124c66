import { field } from '../../common/index.js';
import type { RiskAndReturn } from '../../evaluate/index.js';
import type { Intervals } from '../page/chart.js';
import { chartBlock, half, sentences, tabsOf, text, type Content } from '../page/page.js';
import { periodName, type ReportData, type ReportedStrategy } from '../page/report-data.js';
import { metricColumn, strategyTable, type StrategyField } from '../page/tables.js';

const pair = (key: keyof RiskAndReturn, name: string): StrategyField[] => [
  field(`Promised ${name}`, 'percent', ({ forecasts }) => forecasts?.promised[key]),
  field(`Delivered ${name}`, 'percent', ({ forecasts }) => forecasts?.delivered[key], metricColumn(key).explanation),
];

const PROMISE_FIELDS = [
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
  tally('Periods', 'observations', 'How many periods had a promised VaR.'),
  tally('Expected', 'expectedBreaches', 'One period in twenty.'),
  tally('Breaches', 'breaches', 'How many losses exceeded the promised 95% VaR.'),
  test('Coverage p-value', 'kupiec', 'Small where there were too many breaches, or too few (Kupiec).'),
  test('Independence p-value', 'independence', 'Small where breaches came in runs (Christoffersen).'),
  test('Joint p-value', 'conditionalCoverage', 'Both tests at once: conditional coverage (Christoffersen).'),
];

export function forecastsSection({ run, featured, selection }: ReportData): Content {
  const forecasters = featured.filter(({ forecasts }) => forecasts);
  if (forecasters.length === 0) return false;
  const about = `The promise is what the chosen weights showed in their own estimation window; the delivery is what followed. Both are for one ${periodName(run)}, before costs.`;
  const caption = 'A small p-value says that the promise could not be relied on.';
  return [
    text('plain', sentences(about, selection)),
    moves(forecasters, 'mean', 'Mean return', 'Leftwards is a let-down.'),
    moves(forecasters, 'cvar95', 'CVaR 95%', 'Rightwards is a let-down.'),
    tabsOf('Table', [
      ['Return and risk', strategyTable('In the window, and afterwards', undefined, forecasters, PROMISE_FIELDS)],
      ['VaR breaches', strategyTable('Breaches of the promised VaR', caption, forecasters, BREACH_FIELDS)],
    ]),
  ];
}

function moves(strategies: ReportedStrategy[], key: keyof RiskAndReturn, label: string, reading: string): Content {
  const rows = strategies.flatMap(({ name, forecasts, track }) => {
    const values = [forecasts?.promised[key], forecasts?.delivered[key]].filter((value) => typeof value === 'number');
    // The loss of everything would squeeze all the other rows into a dot.
    return values.length < 2 || track.status === 'ruined' ? [] : [{ name, values }];
  });
  const marks = ['Promised', 'Delivered'];
  const chart: Intervals = { kind: 'intervals', x: { label, format: 'percent' }, marks, rows };
  return rows.length > 0 && half(chartBlock(label, `Hollow is promised, filled is delivered. ${reading}`, chart));
}

import { wealthOf } from '../../backtest/index.js';
import { formatCount, type Axis } from '../../common/index.js';
import { drawdownSeries, growthSeries, returnsOf } from '../../evaluate/index.js';
import { LARGE_GROWTH, MOST_CLEAR_LINES, type ChartValues, type Timeline } from '../page/chart.js';
import { drawdownBasis } from '../page/drawdown-basis.js';
import { formatCell } from '../page/format.js';
import { linesOf } from '../page/lines.js';
import { chartBlock, sentences, tabsOf, type ChartBlock, type Content, type Pane } from '../page/page.js';
import type { ReportData, ReportedStrategy } from '../page/report-data.js';

export const WEALTH: Axis = { label: 'Wealth', format: 'number' };

/** What the first wealth grew to with no deposits or withdrawals. */
export const growthOf = ({ track }: ReportedStrategy, kind?: 'grossReturn'): ChartValues =>
  growthSeries(returnsOf(track, kind)).map((growth) => track.initialWealth * growth);

const endsOf = ({ coloured }: ReportData): Timeline['ends'] =>
  coloured.flatMap(({ track: { name, status, endedOn } }) =>
    status === 'ok' || !endedOn ? [] : [{ name, date: endedOn, label: status }],
  );

function wealthChart(
  report: ReportData,
  title: string,
  about: string,
  valuesOf: (strategy: ReportedStrategy) => ChartValues,
  y = WEALTH,
): ChartBlock {
  const { benchmark, ranked, coloured, hidden } = report;
  const { chart, thinning } = linesOf(report, y, valuesOf);
  const standIn = benchmark.neverDecided && `The line of ${benchmark.name} is that of its fallback weights.`;
  const crowd =
    hidden.length > 0
      ? `The chart starts with the benchmark and a few leaders among ${formatCount(ranked.length)} strategies, which are not a fair sample.`
      : coloured.length > MOST_CLEAR_LINES &&
        'The benchmark and the leaders by Sharpe ratio are drawn in full, and the others faintly.';
  const hasGrown = chart.series.some(({ values }) => {
    const first = values.find(Boolean) ?? Infinity;
    return values.some((value) => value !== null && value > LARGE_GROWTH * first);
  });
  const timeline: Timeline = { ...chart, scale: hasGrown ? 'logarithmic' : 'linear', ends: endsOf(report) };
  return chartBlock(title, sentences(about, thinning, crowd, standIn), timeline);
}

const stakeOf = ({ run, benchmark }: ReportData): string =>
  `What ${formatCell(benchmark.track.initialWealth, 'number')} invested on ${run.dates[0]} grew to`;

const growthTitle = ({ hasCosts }: ReportData): string => (hasCosts ? 'Wealth after costs' : 'Wealth');

const accountOf =
  ({ run }: ReportData) =>
  ({ track }: ReportedStrategy) =>
    wealthOf(track, run.dates.length);

/** The chart of the summary. */
export const accountChart = (report: ReportData): Content =>
  report.hasFlows
    ? wealthChart(report, 'Value of the account', 'With its deposits and withdrawals.', accountOf(report))
    : wealthChart(report, growthTitle(report), `${stakeOf(report)}.`, accountOf(report));

export function wealthSection(report: ReportData): Content {
  const { run, hasCosts, hasFlows } = report;
  const about = `${stakeOf(report)}${hasFlows ? ', had nothing been paid in or taken out' : ''}.`;
  const index = run.priceIndex ?? [];
  const base = index.findIndex(Boolean);
  const realOf = (strategy: ReportedStrategy) =>
    accountOf(report)(strategy).map((value, k) =>
      value !== null && index[k] ? (value * (index[base] ?? NaN)) / index[k] : null,
    );
  const real = `${hasFlows ? 'The value of the account' : 'Wealth'} in the money of ${run.dates[base]}, by the price index as it was known on each date.`;
  const grossOf = (strategy: ReportedStrategy) => growthOf(strategy, 'grossReturn');
  const panes: Pane[] = [
    ['Against the benchmark', relativeWealth(report)],
    ['After inflation', base >= 0 && wealthChart(report, 'Real wealth', real, realOf)],
    ['Time-weighted', hasFlows && wealthChart(report, growthTitle(report), about, growthOf)],
    ['Before costs', hasCosts && wealthChart(report, 'Wealth before costs', about, grossOf)],
  ];
  return [tabsOf('Wealth', panes), drawdown(report)];
}

function relativeWealth(report: ReportData): Content {
  const { benchmark, coloured, hasFlows } = report;
  if (coloured.length < 2 || benchmark.neverDecided) return false;
  const base = growthSeries(returnsOf(benchmark.track));
  const ratioOf = ({ track }: ReportedStrategy) =>
    growthSeries(returnsOf(track)).map((growth, k) => (base[k] > 0 ? growth / base[k] : null));
  const about = sentences(
    'Each strategy’s growth divided by the benchmark’s. A rising line is gaining on the benchmark, and one above 1 is ahead.',
    hasFlows && 'Deposits and withdrawals are not counted.',
  );
  const y = { label: 'Times the benchmark', format: 'number' } as const;
  return wealthChart(report, `Wealth relative to ${benchmark.name}`, about, ratioOf, y);
}

function drawdown(report: ReportData): Content {
  const y = { label: 'Drawdown', format: 'percent' } as const;
  const depthsOf = ({ track }: ReportedStrategy) => drawdownSeries(returnsOf(track)).map((depth) => -depth);
  const { chart, thinning } = linesOf(report, y, depthsOf, { keepTroughs: true });
  const caption = sentences('How far each strategy stood below its earlier peak.', drawdownBasis(report.run), thinning);
  return chartBlock('Drawdown', caption, chart);
}

import { wealthOf } from '../../backtest/index.js';
import type { Axis } from '../../common/index.js';
import { drawdownSeries, growthSeries, returnsOf } from '../../evaluate/index.js';
import type { ChartValues, Timeline } from '../page/chart.js';
import { drawdownBasis } from '../page/drawdown-basis.js';
import { formatCell } from '../page/format.js';
import { linesOf } from '../page/lines.js';
import { chartBlock, sentences, tabsOf, type Content, type Pane } from '../page/page.js';
import type { ReportData, ReportedStrategy } from '../page/report-data.js';

export const WEALTH: Axis = { label: 'Wealth', format: 'number' };

/** What the first wealth grew to with no deposits or withdrawals. */
export const growthOf = ({ track }: ReportedStrategy, kind?: 'grossReturn'): ChartValues =>
  growthSeries(returnsOf(track, kind)).map((growth) => track.initialWealth * growth);

const endsOf = ({ coloured }: ReportData): Timeline['ends'] =>
  coloured.flatMap(({ track: { name, status, endedOn } }) =>
    status === 'ok' || !endedOn ? [] : [{ name, date: endedOn, label: status }],
  );

export function wealthSection(report: ReportData): Content {
  const { run, benchmark, hidden, selection, hasCosts, hasFlows } = report;
  const few = hidden.length > 0 && 'Only the benchmark and a few leaders start switched on.';
  const standIn = benchmark.neverDecided && `The line of ${benchmark.name} is that of the failure policy.`;
  const wealth = (title: string, about: string, valuesOf: (strategy: ReportedStrategy) => ChartValues) => {
    const { chart, thinning } = linesOf(report, WEALTH, valuesOf);
    const caption = sentences(about, thinning, selection, few, standIn);
    return chartBlock(title, caption, { ...chart, scalable: true, ends: endsOf(report) });
  };
  const stake = `What ${formatCell(benchmark.track.initialWealth, 'number')} invested on ${run.dates[0]} grew to`;
  const about = hasFlows ? `${stake}, had nothing been paid in or taken out.` : `${stake}.`;
  const title = hasCosts ? 'Wealth after costs' : 'Wealth';
  const valueOf = ({ track }: ReportedStrategy) => wealthOf(track, run.dates.length);
  const index = run.priceIndex ?? [];
  const base = index.findIndex(Boolean);
  const realOf = (strategy: ReportedStrategy) =>
    valueOf(strategy).map((value, k) =>
      value !== null && index[k] ? (value * (index[base] ?? NaN)) / index[k] : null,
    );
  const real = `${hasFlows ? 'The value of the account' : 'Wealth'} in the money of ${run.dates[base]}, by the price index as it was known on each date.`;
  const panes: Pane[] = [
    ['Account value', hasFlows && wealth('Value of the account', 'With its deposits and withdrawals.', valueOf)],
    hasFlows ? ['Time-weighted', wealth(title, about, growthOf)] : ['After costs', wealth(title, about, valueOf)],
    ['Before costs', hasCosts && wealth('Wealth before costs', about, (each) => growthOf(each, 'grossReturn'))],
    ['After inflation', base >= 0 && wealth('Real wealth', real, realOf)],
  ];
  return [tabsOf('Wealth', panes), drawdown(report)];
}

function drawdown(report: ReportData): Content {
  const y = { label: 'Drawdown', format: 'percent' } as const;
  const depthsOf = ({ track }: ReportedStrategy) => drawdownSeries(returnsOf(track)).map((depth) => -depth);
  const { chart, thinning } = linesOf(report, y, depthsOf, { keepTroughs: true });
  const caption = sentences('How far each strategy stood below its earlier peak.', drawdownBasis(report.run), thinning);
  return chartBlock('Drawdown', caption, chart);
}

import { wealthOf } from '../../backtest/index.js';
import { drawdownSeries, growthSeries, returnsOf } from '../../evaluate/index.js';
import type { Timeline, Values } from '../page/chart.js';
import { drawdownBasis } from '../page/drawdown-basis.js';
import { formatCell } from '../page/format.js';
import { linesOf } from '../page/lines.js';
import { sentences, tabsOf, type ChartBlock, type Panel, type Section } from '../page/page.js';
import type { ReportData, ReportedStrategy } from '../page/report-data.js';

/** What the first wealth grew to with no deposits or withdrawals. */
export const growthOf = ({ entry }: ReportedStrategy, kind?: 'grossReturn'): Values =>
  growthSeries(returnsOf(entry, kind)).map((growth) => entry.initialWealth * growth);

const endsOf = ({ coloured }: ReportData): Timeline['ends'] =>
  coloured.flatMap(({ entry: { name, status, endedOn } }) =>
    status === 'ok' || !endedOn ? [] : [{ name, date: endedOn, label: status }],
  );

/** One way to count wealth. */
interface View {
  readonly name: string;
  readonly title: string;
  readonly about: string;
  readonly valuesOf: (strategy: ReportedStrategy) => Values;
}

function viewsOf({ run, benchmark, hasCosts, hasFlows }: ReportData): View[] {
  const stake = `What ${formatCell(benchmark.entry.initialWealth, 'number')} invested on ${run.dates[0]} grew to`;
  const about = hasFlows ? `${stake}, had nothing been paid in or taken out.` : `${stake}.`;
  const title = hasCosts ? 'Wealth after costs' : 'Wealth';
  const valuesOf = ({ entry }: ReportedStrategy) => wealthOf(entry, run.dates.length);
  const net: View[] = hasFlows
    ? [
        { name: 'Account value', title: 'Value of the account', about: 'With its deposits and withdrawals.', valuesOf },
        { name: 'Time-weighted', title, about, valuesOf: growthOf },
      ]
    : [{ name: 'After costs', title, about, valuesOf }];
  const gross = (strategy: ReportedStrategy) => growthOf(strategy, 'grossReturn');
  return hasCosts ? [...net, { name: 'Before costs', title: 'Wealth before costs', about, valuesOf: gross }] : net;
}

export function wealthSection(subject: ReportData): Section {
  const { benchmark, hidden, selection } = subject;
  const few = hidden.length > 0 && 'Only the benchmark and a few leaders start switched on.';
  const standIn = benchmark.neverDecided && `The line of ${benchmark.name} is that of the failure policy.`;
  const panels = viewsOf(subject).map(({ name, title, about, valuesOf }): Panel => {
    const { chart, thinning } = linesOf(subject, { label: 'Wealth', format: 'number' }, valuesOf);
    const caption = sentences(about, thinning, selection, few, standIn);
    return {
      name,
      blocks: [{ kind: 'chart', title, caption, chart: { ...chart, scalable: true, ends: endsOf(subject) } }],
    };
  });
  return { id: 'wealth', title: 'Wealth and drawdown', blocks: [...tabsOf('Wealth', panels), drawdown(subject)] };
}

function drawdown(subject: ReportData): ChartBlock {
  const depthsOf = ({ entry }: ReportedStrategy) => drawdownSeries(returnsOf(entry)).map((depth) => -depth);
  const { chart, thinning } = linesOf(subject, { label: 'Drawdown', format: 'percent' }, depthsOf, {
    keepTroughs: true,
  });
  return {
    kind: 'chart',
    title: 'Drawdown',
    caption: sentences('How far each strategy stood below its earlier peak.', drawdownBasis(subject.run), thinning),
    chart,
  };
}

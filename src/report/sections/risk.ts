import { correlationMatrix, MIN_TEST_PERIODS, namesOf, returnsOf, type MetricKey } from '../../evaluate/index.js';
import type { Plot } from '../page/chart.js';
import { correlationChart } from '../page/correlation.js';
import { basisOf } from '../page/drawdown-basis.js';
import { rounded } from '../page/lines.js';
import { chartBlock, sentences, tabsOf, type Content, type Pane } from '../page/page.js';
import type { ReportData, ReportedStrategy } from '../page/report-data.js';
import { metricAxis } from '../page/tables.js';

const RISKS = ['volatility', 'cvar95', 'maxDrawdown'] as const;

/** The table of results says all there is to say of fewer. */
const FEWEST_TO_COMPARE = 3;

/** A labelled point for each strategy that has both figures. A ruined one would squeeze the others into a corner. */
function pointsOf(strategies: readonly ReportedStrategy[], risk: MetricKey): Plot['series'] {
  return strategies.flatMap(({ name, track, metrics: { [risk]: x, cagr: y } }) =>
    x === null || y === null || track.status === 'ruined'
      ? []
      : [{ name, style: 'points', points: [{ x: rounded(x), y: rounded(y), label: name }] }],
  );
}

export function riskAndReturnSection({ run, ranked, coloured, hidden }: ReportData): Content {
  if (ranked.length < FEWEST_TO_COMPARE) return false;
  const caption = sentences(
    'Up and to the left is better.',
    hidden.length > 0 && 'The grey points are the other strategies.',
    ranked.some(({ track }) => track.status === 'ruined') && 'Ruined strategies are off the chart.',
  );
  const others = ranked.filter((strategy) => !coloured.includes(strategy));
  const panes = RISKS.map((risk): Pane => {
    const [x, y] = [metricAxis(risk), metricAxis('cagr')];
    // One series for all the rest draws far faster than a thousand. No strategy has an empty name.
    const crowd = {
      name: '',
      style: 'points',
      points: pointsOf(others, risk).flatMap(({ points }) => points),
    } as const;
    const series = [...pointsOf(coloured, risk), crowd].filter(({ points }) => points.length > 0);
    const chart: Plot = { kind: 'plot', ofStrategies: true, x, y, series };
    const about = sentences(caption, basisOf(risk, run));
    return [x.label, series.length > 0 && chartBlock(`${x.label} and ${y.label}`, about, chart)];
  });
  return tabsOf('Measure of risk', panes);
}

export function correlationSection({ run, featured, selection }: ReportData): Content {
  if (featured.length < FEWEST_TO_COMPARE) return false;
  // The few returns of a strategy that ended early would correlate with anything.
  const shown = featured.filter(({ track }) => track.periods.length >= MIN_TEST_PERIODS);
  const values = correlationMatrix(shown.map(({ track }) => returnsOf(track)));
  const chart = correlationChart('Strategy', namesOf(shown), values);
  const caption = sentences(
    'Two strategies with a correlation near 1 are one bet: holding both spreads no risk.',
    shown.length < featured.length && `Those with fewer than ${MIN_TEST_PERIODS} returns are left out.`,
    selection,
  );
  return chart && chartBlock(`Correlation of ${run.frequency} returns`, caption, chart);
}

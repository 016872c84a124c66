import { counted } from '../../common/index.js';
import type { ChartValues, Timeline } from './chart.js';
import { periodName, type ReportData, type ReportedStrategy } from './report-data.js';

/** No screen shows more points on a line, and many lines share a budget, so that the file stays small. */
const MOST_POINTS = 1600;
const LEAST_POINTS = 600;
const POINTS_OF_ALL_LINES = 24_000;

/** Five significant digits are more than a chart or its tooltip shows. */
export function rounded(value: number): number {
  const size = Math.abs(value);
  if (size < 1e-12) return 0;
  const scale = 10 ** Math.max(0, 4 - Math.floor(Math.log10(size)));
  return Math.round(value * scale) / scale;
}

/** At most about `most` of the positions from `first` up to `length`, evenly spaced, and always the last. */
export function thinned(length: number, most: number, first = 0): { positions: number[]; stride: number } {
  const stride = Math.max(1, Math.ceil((length - first) / most));
  const positions: number[] = [];
  for (let k = first; k < length - 1; k += stride) positions.push(k);
  return { positions: length > first ? [...positions, length - 1] : [], stride };
}

interface LineOptions {
  readonly strategies?: readonly ReportedStrategy[];
  /** The position of the first date that has values. */
  readonly first?: number;
  /** Where dates are left out, each point takes the lowest value since the one before. */
  readonly keepTroughs?: boolean;
}

/** The order of a legend. */
const byFamily = ({ coloured, families }: ReportData): ReportedStrategy[] =>
  [...coloured.keys()].sort((a, b) => families[a] - families[b]).map((k) => coloured[k]);

/** A line for each strategy over the run's dates, and a sentence if some dates had to be left out. */
export function linesOf(
  report: ReportData,
  y: Timeline['y'],
  valuesOf: (strategy: ReportedStrategy) => ChartValues,
  { strategies = byFamily(report), first = 0, keepTroughs = false }: LineOptions = {},
): { chart: Timeline; thinning?: string } {
  const { run } = report;
  const most = Math.max(LEAST_POINTS, Math.min(MOST_POINTS, POINTS_OF_ALL_LINES / strategies.length));
  const { positions, stride } = thinned(run.dates.length, most, first);
  const series = strategies.map((strategy) => {
    const all = valuesOf(strategy);
    const values = positions.map((k, point) => {
      const value =
        keepTroughs && stride > 1 ? lowest(all.slice((positions[point - 1] ?? -1) + 1, k + 1)) : (all[k] ?? null);
      return value === null || !Number.isFinite(value) ? null : rounded(value);
    });
    return { name: strategy.name, values };
  });
  const thinning = `Drawn from ${keepTroughs ? 'the lowest' : 'one'} of every ${counted(stride, periodName(run))}; the tables use all.`;
  return {
    chart: { kind: 'timeline', style: 'line', dates: positions.map((k) => run.dates[k]), y, series },
    thinning: stride > 1 ? thinning : undefined,
  };
}

function lowest(values: ChartValues): number | null {
  const present = values.filter((value) => value !== null);
  return present.length > 0 ? Math.min(...present) : null;
}

import {
  field,
  groupBy,
  tableOf,
  type ChartPage,
  type FigurePoint,
  type FigureSeries,
  type TableField,
} from '../common/index.js';
import { capitalised, compositionFigure, largestWeights, percentAxis } from './chart-parts.js';
import type { Frontier } from './frontier.js';
import type { MeanRiskFrontier } from './mean-risk.js';
import type { Portfolio } from './portfolio.js';
import type { SkewnessFrontier } from './skewness.js';
import type { Surface } from './surface.js';

const MEAN = percentAxis('Mean return');
const STDEV = percentAxis('Standard deviation');
const PERIODS: Readonly<Record<number, string>> = {
  1: 'year',
  4: 'quarter',
  12: 'month',
  52: 'week',
  252: 'day',
  365: 'day',
};

const mean = field<Portfolio>('Mean', 'percent', 'mean');
const stdev = field<Portfolio>('Stdev', 'percent', 'stdev');

const shapeFields = (sample: 'inSample' | 'outOfSample'): TableField<Portfolio>[] => [
  field('Skewness', 'number', (point) => point[sample]?.skewness),
  field('Ex. kurtosis', 'number', (point) => point[sample]?.excessKurtosis),
  field('Worst', 'percent', (point) => point[sample]?.min),
  field('Best', 'percent', (point) => point[sample]?.max),
];

const IN_SAMPLE = [field<Portfolio>('Holdings', 'integer', 'holdings'), ...shapeFields('inSample')];
const OUT_OF_SAMPLE: TableField<Portfolio>[] = [
  field('Mean', 'percent', (point) => point.outOfSample?.mean),
  field('Median', 'percent', (point) => point.outOfSample?.median),
  field('Stdev', 'percent', (point) => point.outOfSample?.stdev),
  ...shapeFields('outOfSample'),
];

/** The same points in the window and, where there are later returns, after it. */
function tablesOf<Point extends Portfolio>(
  points: readonly Point[],
  keys: TableField<NoInfer<Point>>[],
  figures: TableField<NoInfer<Point>>[],
): ChartPage['tables'] {
  const inSample = { title: 'In sample', ...tableOf(points, [...keys, ...figures, ...IN_SAMPLE]) };
  if (!points[0].outOfSample) return [inSample];
  return [inSample, { title: 'Out of sample', ...tableOf(points, [...keys, ...OUT_OF_SAMPLE]) }];
}

const seriesBy = <Point>(
  points: readonly Point[],
  nameOf: (point: Point) => string,
  place: (point: Point) => FigurePoint[],
): FigureSeries[] =>
  [...groupBy(points, nameOf)].map(([name, group]) => ({ name, style: 'line', points: group.flatMap(place) }));

function meanRiskCharts(
  { riskName: measure, points, equalWeight, singleAssets }: MeanRiskFrontier,
  assets: readonly string[],
): ChartPage {
  const isSquared = measure.endsWith('variance');
  const risk = {
    label: measure === 'stdev' ? STDEV.label : capitalised(measure),
    format: isSquared ? 'number' : 'percent',
  } as const;
  const place = (point: { risk: number; mean: number }) => ({ x: point.risk, y: point.mean });
  const rows = [...points.map((point, k) => ({ ...point, name: String(k + 1) })), { ...equalWeight, name: '1/n' }];
  const name = field<(typeof rows)[number]>('Point', 'text', 'name');
  const riskField = field<(typeof rows)[number]>(risk.label, risk.format, 'risk');
  const largest = field<Portfolio>('Assets', 'text', ({ weights }) => largestWeights(assets, weights));
  const weights = points.map(({ mean, weights }) => ({ x: mean, weights }));
  return {
    title: `Frontier of return against ${measure === 'stdev' ? 'standard deviation' : measure}`,
    figures: [
      {
        title: 'Return against risk',
        caption: 'The frontier is fitted to the window, so it tends to promise more than it delivers.',
        x: risk,
        y: MEAN,
        series: [
          { name: 'Frontier', style: points.length > 1 ? 'line' : 'points', points: points.map(place) },
          { name: '1/n', style: 'points', points: [{ ...place(equalWeight), label: '1/n' }] },
          {
            name: 'Single assets',
            style: 'points',
            points: singleAssets.map((single) => ({ ...place(single), label: single.asset })),
          },
        ],
      },
      compositionFigure('Weights along the frontier', MEAN, assets, weights),
    ],
    tables: [
      ...tablesOf(rows, [name], measure === 'stdev' ? [mean, stdev] : [mean, riskField, stdev]),
      { title: 'Largest weights', ...tableOf(rows.slice(0, -1), [name, largest]) },
    ],
  };
}

function surfaceCharts({ confidence, points }: Surface): ChartPage {
  const meanAt = new Map(points.map(({ level, mean }) => [level, `${(100 * mean).toPrecision(3)}%`]));
  const level = (point: (typeof points)[number]) => `Level ${point.level}: ${meanAt.get(point.level)}`;
  const cvar = `CVaR ${confidence}`;
  return {
    title: 'Mean-variance-CVaR surface',
    figures: [
      {
        title: 'Standard deviation against CVaR',
        caption:
          'Each curve is one level of mean return. It runs from the mean-CVaR portfolio, top left, to the mean-variance portfolio.',
        x: percentAxis(cvar),
        y: STDEV,
        series: seriesBy(points, level, (point) => [{ x: point.cvar, y: point.stdev }]).flatMap((curve) => [
          curve,
          { ...curve, style: 'points' },
        ]),
      },
      {
        title: 'Number of holdings',
        x: { label: 'Position, from mean-CVaR (0) to mean-variance (1)', format: 'number' },
        y: { label: 'Holdings', format: 'number' },
        series: seriesBy(points, level, (point) => [{ x: point.position, y: point.holdings }]),
      },
    ],
    tables: tablesOf(
      points,
      [field('Level', 'integer', 'level'), field('Position', 'number', 'position')],
      [mean, stdev, field(cvar, 'percent', 'cvar')],
    ),
  };
}

function skewnessCharts({ confidence, points }: SkewnessFrontier): ChartPage {
  const model = (point: (typeof points)[number]) => point.model;
  return {
    title: 'Skewness against variance',
    figures: [
      {
        title: 'Skewness in the window',
        caption: `Each model at the same levels of mean return. mean-variance-cvar cuts the CVaR ${confidence} of min-variance by 5%, where it can.`,
        x: { label: 'Variance, in squared percent', format: 'number' },
        y: { label: 'Skewness', format: 'number' },
        series: seriesBy(points, model, ({ stdev, inSample: { skewness } }) =>
          skewness === null ? [] : [{ x: (100 * stdev) ** 2, y: skewness }],
        ),
      },
      {
        title: 'What the skewness costs',
        caption:
          'The further a model lies to the right of min-variance, the more variance it accepts for the same mean.',
        x: STDEV,
        y: MEAN,
        series: seriesBy(points, model, (point) => [{ x: point.stdev, y: point.mean }]),
      },
    ],
    tables: tablesOf(points, [field('Level', 'integer', 'level'), field('Model', 'text', 'model')], [mean, stdev]),
  };
}

/** The charts and tables of a frontier. */
export function frontierCharts(frontier: Frontier): ChartPage {
  const { date, assets, window, periodsPerYear, later } = frontier;
  const period = PERIODS[periodsPerYear ?? 0] ?? 'period';
  const page =
    frontier.kind === 'mean-risk'
      ? meanRiskCharts(frontier, assets)
      : frontier.kind === 'surface'
        ? surfaceCharts(frontier)
        : skewnessCharts(frontier);
  const afterwards = later
    ? `Out of sample are the next ${later.periods} ${period}s, to ${later.to}, with constant weights and no costs.`
    : 'Too few returns follow this date for out-of-sample figures.';
  const summary = `${assets.length} assets over ${window} ${period}s. Figures are for one ${period}. Limits on return and turnover do not apply.\n${afterwards}`;
  return { ...page, title: `${page.title} on ${date}`, summary };
}

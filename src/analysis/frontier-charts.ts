import {
  capitalised,
  counted,
  field,
  groupBy,
  tableOf,
  type ChartPage,
  type Figure,
  type FigurePoint,
  type FigureSeries,
  type TableField,
} from '../common/index.js';
import { normalCdf, normalPdf } from '../math/index.js';
import { gapInPercent, isProved } from '../optimize/index.js';
import type { AssetLiabilityFrontier } from './asset-liability-frontier.js';
import { compositionFigure, largestWeights, percentAxis } from './chart-parts.js';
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
        caption: 'The frontier is fitted to the window, so the expected returns tend to exceed those realised later.',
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

function skewnessCharts({ confidence, points }: Omit<SkewnessFrontier, 'kind'>, meanAxis = MEAN): ChartPage {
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
        y: meanAxis,
        series: seriesBy(points, model, (point) => [{ x: point.stdev, y: point.mean }]),
      },
    ],
    tables: tablesOf(points, [field('Level', 'integer', 'level'), field('Model', 'text', 'model')], [mean, stdev]),
  };
}

function assetLiabilityCharts(frontier: AssetLiabilityFrontier, assets: readonly string[]): ChartPage {
  const { lines, capitalRatio, points } = frontier;
  const meanProfit = percentAxis('Mean profit');
  const [skewness, cost] = skewnessCharts(frontier, meanProfit).figures;
  const limited = points.filter(({ model }) => model === 'mean-variance-cvar');
  const sides = [
    { title: 'Lines of business', names: lines },
    { title: 'Investments', names: assets.filter((asset) => !lines.includes(asset)) },
  ].map((side) => ({
    ...side,
    of: ({ weights }: Portfolio) => side.names.map((name) => weights[assets.indexOf(name)]),
  }));
  type Point = (typeof points)[number];
  const keys = [field<Point>('Level', 'integer', 'level'), field<Point>('Model', 'text', 'model')];
  const largest = sides.map(({ title, names, of }) =>
    field<Point>(title, 'text', (point) => largestWeights(names, of(point))),
  );
  const lack =
    frontier.densities.length === 0
      ? ' The profit is too skewed, or constant, so it has no maximum-entropy density.'
      : '';
  const caption = `The profit on a unit of premium, with a capital ratio of ${capitalRatio}. ${cost.caption}${lack}`;
  return {
    title: 'Asset-liability frontier',
    figures: [
      { ...cost, title: 'Profit against risk', caption },
      ...densityFigures(frontier),
      skewness,
      ...sides.map(({ title, names, of }) => {
        const weights = limited.map((point) => ({ x: point.mean, weights: of(point) }));
        return compositionFigure(`${title} under the CVaR limit`, meanProfit, names, weights);
      }),
    ],
    tables: [
      ...tablesOf(points, keys, [mean, stdev, field('Chance of a loss', 'percent', 'lossProbability')]),
      { title: 'Largest weights', ...tableOf(points, [...keys, ...largest]) },
    ],
  };
}

/** Figure 10 of Cox and others. */
function densityFigures({ densities, points }: AssetLiabilityFrontier): Figure[] {
  if (densities.length === 0) return [];
  const [{ model, level, curve }] = densities;
  const atLevel = points.filter((point) => point.level === level);
  const [{ inSample }] = atLevel.filter((point) => point.model === model);
  const missing = atLevel.map((point) => point.model).filter((name) => densities.every((one) => one.model !== name));
  const lack = missing.length > 0 ? ` There is none for ${missing.join(', ')}: too skewed, or constant.` : '';
  const figure = (key: 'pdf' | 'cdf', normal: (z: number) => number) => ({
    x: percentAxis('Profit'),
    series: [
      ...seriesBy(
        densities,
        (one) => one.model,
        (one) => one.curve.map((at) => ({ x: at.profit, y: at[key] })),
      ),
      {
        name: `Normal, as ${model}`,
        style: 'dashed',
        points: curve.map(({ profit }) => ({ x: profit, y: normal((profit - inSample.mean) / inSample.stdev) })),
      } as const,
    ],
  });
  return [
    {
      title: 'Maximum-entropy density of the profit',
      caption: `At level ${level}, from each portfolio's mean, standard deviation and skewness in the window, on mean ± 4σ.${lack}`,
      y: { label: 'Density', format: 'number' },
      ...figure('pdf', (z) => normalPdf(z) / inSample.stdev),
    },
    {
      title: 'Chance of a lower profit',
      caption: 'The cumulative probability of the same distributions.',
      y: percentAxis('Probability'),
      ...figure('cdf', normalCdf),
    },
  ];
}

function chartsOfKind(frontier: Frontier): ChartPage {
  switch (frontier.kind) {
    case 'mean-risk':
      return meanRiskCharts(frontier, frontier.assets);
    case 'surface':
      return surfaceCharts(frontier);
    case 'skewness':
      return skewnessCharts(frontier);
    case 'asset-liability':
      return assetLiabilityCharts(frontier, frontier.assets);
  }
}

/** The charts and tables of a frontier. */
export function frontierCharts(frontier: Frontier): ChartPage {
  const { date, assets, window, periodsPerYear, later, gap } = frontier;
  const period = PERIODS[periodsPerYear ?? 0] ?? 'period';
  const page = chartsOfKind(frontier);
  const lines = 'lines' in frontier ? frontier.lines.length : 0;
  const columns = `${lines > 0 ? `${counted(lines, 'line')} of business and ` : ''}${counted(assets.length - lines, 'asset')}`;
  const afterwards = later
    ? `Out of sample are the next ${later.periods} ${period}s, to ${later.to}, with constant weights and no costs.`
    : 'Too few returns follow this date for out-of-sample figures.';
  const doubt = isProved(gap) ? '' : ` Some points were not proved optimal, and may be ${gapInPercent(gap)} off.`;
  const summary = `${columns} over ${window} ${period}s. Figures are for one ${period}. Constraints on return and turnover do not apply. ${afterwards}${doubt}`;
  return { ...page, title: `${page.title} on ${date}`, summary };
}

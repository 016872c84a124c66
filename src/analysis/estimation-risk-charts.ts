import {
  field,
  tableOf,
  type CellFormat,
  type ChartPage,
  type Figure,
  type FigureSeries,
  type Tabular,
} from '../common/index.js';
import type { MeanAndStdev } from '../evaluate/index.js';
import { mean, sampleStdev } from '../math/index.js';
import { compositionFigure, percentAxis } from './chart-parts.js';
import type { EstimationRisk, SampledPortfolio } from './estimation-risk.js';
import { countHoldings } from './portfolio.js';

type ModelFrontiers = EstimationRisk['models'][number];

const AXES = { x: percentAxis('Standard deviation'), y: percentAxis('Mean return') };
/** More lines than this only darken the chart. */
const MOST_LINES = 100;
const MOST_ROWS_FOR_A_MODEL = 4;

const curve = (name: string, style: FigureSeries['style'], places: readonly MeanAndStdev[]): FigureSeries => ({
  name,
  style,
  points: places.map((place) => ({ x: place.stdev, y: place.mean })),
});

/** Over the samples, for each risk aversion. */
const averageFrontier = ({ frontiers }: ModelFrontiers, side: 'estimated' | 'actual'): MeanAndStdev[] =>
  frontiers[0].map((_, k) => ({
    mean: mean(frontiers.map((frontier) => frontier[k][side].mean)),
    stdev: mean(frontiers.map((frontier) => frontier[k][side].stdev)),
  }));

function figuresOf(model: ModelFrontiers, assets: readonly string[], truth: FigureSeries): Figure[] {
  const samples = model.frontiers.slice(0, MOST_LINES).map((frontier) => frontier.map(({ actual }) => actual));
  const frontiers: Figure = {
    title: `Frontiers: ${model.model}`,
    caption:
      'Estimated is what the samples lead you to expect. Actual is what the same weights give under the true parameters.',
    ...AXES,
    series: [
      truth,
      curve('Actual, on average', 'line', averageFrontier(model, 'actual')),
      curve('Estimated, on average', 'dashed', averageFrontier(model, 'estimated')),
      ...samples.map((places) => curve('Actual, each sample', 'faint', places)),
    ],
  };
  const first = model.frontiers[0]
    .map(({ weights, estimated }) => ({ x: estimated.stdev, weights }))
    .sort((a, b) => a.x - b.x);
  const x = percentAxis('Estimated standard deviation');
  return [frontiers, compositionFigure(`Weights from the first sample: ${model.model}`, x, assets, first)];
}

function summaryTable({ options: { riskAversions }, trueFrontier, models }: EstimationRisk): Tabular {
  const step = Math.ceil(riskAversions.length / MOST_ROWS_FOR_A_MODEL);
  const rows = riskAversions.flatMap((riskAversion, k) => {
    if (k % step !== 0) return [];
    const known = trueFrontier
      .filter((point) => point.riskAversion === riskAversion)
      .map((point) => ({ weights: point.weights, estimated: point, actual: point }));
    return [
      { riskAversion, model: 'true parameters', portfolios: known },
      ...models.map(({ model, frontiers }) => ({ riskAversion, model, portfolios: frontiers.map((each) => each[k]) })),
    ];
  });
  const averaged = (label: string, format: CellFormat, of: (portfolio: SampledPortfolio, aversion: number) => number) =>
    field<(typeof rows)[number]>(label, format, (row) =>
      mean(row.portfolios.map((each) => of(each, row.riskAversion))),
    );
  return tableOf(rows, [
    field('Risk aversion', 'number', 'riskAversion'),
    field('Model', 'text', 'model'),
    averaged('Estimated mean', 'percent', ({ estimated }) => estimated.mean),
    averaged('Actual mean', 'percent', ({ actual }) => actual.mean),
    field('Spread', 'percent', ({ portfolios }) =>
      portfolios.length > 1 ? sampleStdev(portfolios.map(({ actual }) => actual.mean)) : null,
    ),
    averaged('Actual stdev', 'percent', ({ actual }) => actual.stdev),
    averaged('Actual utility', 'percent', ({ actual }, aversion) => actual.mean - aversion * actual.stdev ** 2),
    averaged('Holdings', 'number', ({ weights }) => countHoldings(weights)),
  ]);
}

/** The charts and the table of the estimation-risk experiment. */
export function estimationRiskCharts(experiment: EstimationRisk): ChartPage {
  const { assets, options, trueFrontier, models } = experiment;
  const truth = curve('True frontier', 'line', trueFrontier);
  const comparison: Figure = {
    title: 'Actual frontiers, on average',
    caption: 'A robust model gives up the far end of the frontier for results that vary less from sample to sample.',
    ...AXES,
    series: [truth, ...models.map((model) => curve(model.model, 'line', averageFrontier(model, 'actual')))],
  };
  const trueWeights = trueFrontier.map(({ stdev, weights }) => ({ x: stdev, weights })).reverse();
  return {
    title: 'Estimation risk',
    summary:
      `${options.draws} samples of ${options.window} normal returns of ${assets.length} assets, with confidence ${options.confidence}, ` +
      `quantile ${options.quantile} and sampling ${options.sampling}.\nFigures are for one period. Utility is the mean less risk aversion times variance.`,
    figures: [
      comparison,
      compositionFigure('Weights on the true frontier', AXES.x, assets, trueWeights),
      ...models.flatMap((model) => figuresOf(model, assets, truth)),
    ],
    tables: [{ title: 'Averages over the samples', ...summaryTable(experiment) }],
  };
}

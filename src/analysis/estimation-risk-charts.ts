import { mean, sampleStdev } from '../math/index.js';
import { compositionFigure, percentAxis, tableOf } from './chart-parts.js';
import type { EstimationRisk, MeanAndStdev, Outcome } from './estimation-risk.js';
import type { ChartPage, Figure, FigureSeries, Table } from './figure.js';
import { countHoldings } from './portfolio.js';

type Model = EstimationRisk['models'][number];

const AXES = { x: percentAxis('Standard deviation'), y: percentAxis('Mean return') };
/** More lines than this only darken the chart. */
const MOST_LINES = 100;
const MOST_ROWS_FOR_A_MODEL = 4;

const curve = (name: string, style: FigureSeries['style'], places: readonly MeanAndStdev[]): FigureSeries => ({
  name,
  style,
  points: places.map((place) => ({ x: place.stdev, y: place.mean })),
});

const average = (places: readonly MeanAndStdev[]): MeanAndStdev => ({
  mean: mean(places.map((place) => place.mean)),
  stdev: mean(places.map((place) => place.stdev)),
});

/** Every sample's outcome, for each risk aversion. */
const byRiskAversion = ({ frontiers }: Model): Outcome[][] =>
  frontiers[0].map((_, k) => frontiers.map((frontier) => frontier[k]));

const averageFrontier = (model: Model, side: 'estimated' | 'actual'): MeanAndStdev[] =>
  byRiskAversion(model).map((outcomes) => average(outcomes.map((outcome) => outcome[side])));

function figuresOf(model: Model, assets: readonly string[], truth: FigureSeries): Figure[] {
  const frontiers: Figure = {
    title: `Frontiers: ${model.model}`,
    caption: 'Estimated is what the samples promise. Actual is what the same weights give under the true parameters.',
    ...AXES,
    series: [
      truth,
      curve('Actual, on average', 'line', averageFrontier(model, 'actual')),
      curve('Estimated, on average', 'dashed', averageFrontier(model, 'estimated')),
      ...model.frontiers.slice(0, MOST_LINES).map((frontier) =>
        curve(
          'Actual, each sample',
          'faint',
          frontier.map(({ actual }) => actual),
        ),
      ),
    ],
  };
  const first = model.frontiers[0]
    .map(({ weights, estimated }) => ({ x: estimated.stdev, weights }))
    .sort((a, b) => a.x - b.x);
  return [
    frontiers,
    compositionFigure(
      `Weights from the first sample: ${model.model}`,
      percentAxis('Estimated standard deviation'),
      assets,
      first,
    ),
  ];
}

function summaryTable({ options: { riskAversions }, trueFrontier, models }: EstimationRisk): Table {
  const step = Math.ceil(riskAversions.length / MOST_ROWS_FOR_A_MODEL);
  const rows = riskAversions.flatMap((riskAversion, k) => {
    if (k % step !== 0) return [];
    const known = trueFrontier
      .filter((point) => point.riskAversion === riskAversion)
      .map((point) => ({ weights: point.weights, estimated: point, actual: point }));
    return [
      { riskAversion, model: 'true parameters', outcomes: known },
      ...models.map(({ model, frontiers }) => ({
        riskAversion,
        model,
        outcomes: frontiers.map((frontier) => frontier[k]),
      })),
    ];
  });
  const averageOf = (figure: (outcome: Outcome, riskAversion: number) => number) => (row: (typeof rows)[number]) =>
    mean(row.outcomes.map((outcome) => figure(outcome, row.riskAversion)));
  return tableOf('Averages over the samples', rows, [
    ['Risk aversion', 'number', (row) => row.riskAversion],
    ['Model', 'text', (row) => row.model],
    ['Estimated mean', 'percent', averageOf(({ estimated }) => estimated.mean)],
    ['Actual mean', 'percent', averageOf(({ actual }) => actual.mean)],
    [
      'Its spread',
      'percent',
      ({ outcomes }) => (outcomes.length > 1 ? sampleStdev(outcomes.map(({ actual }) => actual.mean)) : null),
    ],
    ['Actual stdev', 'percent', averageOf(({ actual }) => actual.stdev)],
    [
      'Actual utility',
      'percent',
      averageOf(({ actual }, riskAversion) => actual.mean - riskAversion * actual.stdev ** 2),
    ],
    ['Holdings', 'number', averageOf(({ weights }) => countHoldings(weights))],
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
    tables: [summaryTable(experiment)],
  };
}

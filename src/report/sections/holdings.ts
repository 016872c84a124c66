import { counted, SMALLEST_WEIGHT } from '../../common/index.js';
import type { Run, TestedStrategy } from '../../evaluate/index.js';
import { sum } from '../../math/index.js';
import { BASIS_POINTS, type Bars, type Timeline } from '../page/chart.js';
import { thinned } from '../page/lines.js';
import { chartBlock, half, sentences, type Content } from '../page/page.js';
import type { ReportData } from '../page/report-data.js';

const MOST_LAYERS = 20;
const MOST_TARGETS = 520;
/** The strategies share this many, so that the file stays small. */
const TARGETS_OF_ALL = 8000;
const MOST_BARS = 15;

type WeightLayer = Timeline['series'][number];

/** The largest positions one by one, then the other long and short ones, then cash. */
function layersOf(assets: readonly string[], targets: readonly Float64Array[]) {
  const sizes = new Float64Array(assets.length);
  for (const weights of targets) for (let i = 0; i < sizes.length; i++) sizes[i] += Math.abs(weights[i]);
  const held = [...sizes.keys()]
    .filter((i) => sizes[i] > SMALLEST_WEIGHT)
    .sort((a, b) => Math.round((sizes[b] - sizes[a]) / SMALLEST_WEIGHT));
  const rest = held.splice(MOST_LAYERS);
  // While there are colours enough, an asset keeps its colour and its place from one strategy to the next.
  const few = assets.length <= MOST_LAYERS;
  if (few) held.sort((a, b) => a - b);
  const layer = (
    name: string,
    colour: WeightLayer['colour'],
    weightOf: (weights: Float64Array) => number,
  ): WeightLayer => ({
    name,
    colour,
    values: targets.map((weights) => Math.round(BASIS_POINTS * weightOf(weights))),
  });
  const ofTheRest = (side: (weight: number, zero: 0) => number) => (weights: Float64Array) =>
    rest.reduce((total, i) => total + side(weights[i], 0), 0);
  const layers = [
    ...held.map((i, place) => layer(assets[i], few ? i : place, (weights) => weights[i])),
    layer('Other assets', 'other', ofTheRest(Math.max)),
    layer('Other assets, short', 'other', ofTheRest(Math.min)),
    layer('Cash balance', 'cash', (weights) => 1 - sum(weights)),
  ];
  return { layers: layers.filter(({ values }) => values.some((value) => value !== 0)), merged: rest.length };
}

export function weightsOverTime({ run, featured }: ReportData, track: TestedStrategy): Content {
  const { rebalances } = track;
  const traded = [...rebalances.tradeStep.keys()].filter((k) => !Number.isNaN(rebalances.tradeStep[k]));
  if (traded.length === 0) return false;
  const { positions, stride } = thinned(traded.length, Math.min(MOST_TARGETS, TARGETS_OF_ALL / featured.length));
  const drawn = positions.map((k) => rebalances.get(traded[k]));
  const dates = [...drawn.map(({ tradedOn, date }) => tradedOn ?? date), run.dates[track.periods.length]];
  const targets = drawn.map(({ weights, tradedWeights }) => tradedWeights ?? weights);
  // The last target stands until the strategy's last date.
  const { layers, merged } = layersOf(run.assets, [...targets, ...targets.slice(-1)]);
  const caption = sentences(
    'The target of each rebalance; holdings drift in between.',
    merged > 0 && `The ${MOST_LAYERS} largest on average are named, and ${counted(merged, 'other')} merged.`,
    stride > 1 && `Drawn from one of every ${stride} rebalances.`,
  );
  const y = { label: 'Weight', format: 'percent' } as const;
  return chartBlock(`Weights of ${track.name}`, caption, {
    kind: 'timeline',
    style: 'stack',
    dates,
    y,
    series: layers,
  });
}

/** A bar for each asset, from the highest down, without those that are only rounding beside a `whole`. */
export const downwards = (assets: readonly string[], values: readonly number[], whole = 1): Bars['rows'] =>
  values
    .map((value, i) => ({ name: assets[i], value }))
    .filter(({ value }) => Math.abs(value) > 1e-9 * whole)
    .sort((a, b) => b.value - a.value);

export const assetBars = ({ name }: TestedStrategy, x: Bars['x'], rows: Bars['rows']): Bars => ({
  kind: 'bars',
  x,
  strategy: name,
  rows,
  mostBars: MOST_BARS,
});

export function latestHoldings(run: Run, track: TestedStrategy): Content {
  if (track.finalWeights.length === 0 || track.status === 'ruined') return false;
  const cash = 1 - sum(track.finalWeights);
  const rows = [
    ...downwards(run.assets, track.finalWeights),
    ...(Math.abs(cash) > SMALLEST_WEIGHT ? [{ name: 'Cash balance', value: cash, muted: true }] : []),
  ];
  const caption = `On ${run.dates[track.periods.length]}, after drifting with prices.`;
  const chart = assetBars(track, { label: 'Weight', format: 'percent' }, rows);
  return rows.length > 0 && half(chartBlock('Latest holdings', caption, chart));
}

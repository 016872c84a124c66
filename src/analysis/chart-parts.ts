import type { Axis, Figure } from '../common/index.js';
import { sum } from '../math/index.js';
import { countHoldings } from './portfolio.js';

export const percentAxis = (label: string): Axis => ({ label, format: 'percent' });

/** More bands than this cannot be told apart. */
const MOST_BANDS = 11;

/** The weights along a frontier: stacked, or as lines where some are short. The smallest holdings share one band. */
export function compositionFigure(
  title: string,
  x: Axis,
  assets: readonly string[],
  points: readonly { readonly x: number; readonly weights: readonly number[] }[],
): Figure {
  const held = assets
    .map((name, j) => ({ name, weights: points.map(({ weights }) => weights[j]) }))
    // With few assets each keeps its band, and so its colour from one chart to the next.
    .filter(({ weights }) => assets.length <= MOST_BANDS || countHoldings(weights) > 0);
  const largest = held
    .toSorted((a, b) => sum(b.weights.map(Math.abs)) - sum(a.weights.map(Math.abs)))
    .slice(0, MOST_BANDS);
  const bands = held.filter((band) => largest.includes(band));
  const rest = held.filter((band) => !largest.includes(band));
  if (rest.length > 0) {
    const name = rest.length === 1 ? rest[0].name : `${rest.length} others`;
    bands.push({ name, weights: points.map((_, k) => sum(rest.map(({ weights }) => weights[k]))) });
  }
  const style = held.some(({ weights }) => countHoldings(weights.filter((weight) => weight < 0)) > 0) ? 'line' : 'area';
  const series = bands.map(
    ({ name, weights }) => ({ name, style, points: points.map(({ x }, k) => ({ x, y: weights[k] })) }) as const,
  );
  return { title, x, y: percentAxis('Weight'), series };
}

const MOST_LISTED = 6;

/** Such as "KO 40.0%, XOM 35.5%, GE 24.5%". */
export const largestWeights = (assets: readonly string[], weights: readonly number[]): string =>
  [...assets.keys()]
    .sort((i, j) => Math.abs(weights[j]) - Math.abs(weights[i]))
    .slice(0, Math.min(MOST_LISTED, countHoldings(weights)))
    .map((j) => `${assets[j]} ${(100 * weights[j]).toFixed(1)}%`)
    .join(', ');

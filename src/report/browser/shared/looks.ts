import { svgElement } from './dom.js';
import { pageData } from './state.js';

/** How a series is told from the others. `colour` names a CSS variable, so that it follows the theme. */
export interface Look {
  readonly colour: string;
  readonly dash: readonly number[];
  readonly shape: number;
  /** Of an area: stripes that rise (1) or fall (−1) to the right. */
  readonly hatch?: number;
}

export type Mark = 'line' | 'point' | 'area';

const SERIES_COLOURS = 7;
const SHADES = ['', '-strong', '-pale'];
const ASSET_COLOURS = 10;
const HATCHES = [undefined, 1, -1];
const DASHES = [[], [6, 3], [1.5, 2.5], [8, 2.5, 1.5, 2.5], [3, 3], [11, 3], [6, 2, 1.5, 2, 1.5, 2], [1.5, 5]];

/** Paths in a box of 10 by 10: a disc, a square, a triangle, a diamond, and so on. */
const SHAPES = [
  'M0 5A5 5 0 0 1 10 5A5 5 0 0 1 0 5Z',
  'M0.5 0.5H9.5V9.5H0.5Z',
  'M5 0L10 10H0Z',
  'M5 0L10 5L5 10L0 5Z',
  'M0 0H10L5 10Z',
  'M3.5 0H6.5V3.5H10V6.5H6.5V10H3.5V6.5H0V3.5H3.5Z',
  'M0 0L10 5L0 10Z',
  'M10 0V10L0 5Z',
];

const plain = (colour: string): Look => ({ colour, dash: [], shape: 0 });

export const FAINT = plain('--faint');

/** The colours go round once with each dash and shape. */
export function seriesLook(position: number): Look {
  const round = Math.floor(position / SERIES_COLOURS) % DASHES.length;
  return { colour: `--series-${position % SERIES_COLOURS}`, dash: DASHES[round], shape: round };
}

/** No more colours can be told apart by the colour-blind, so they go round once with each hatching. */
export function assetLook(colour: number | 'other' | 'cash' = 'other'): Look {
  if (typeof colour !== 'number') return plain(`--asset-${colour}`);
  const hatch = HATCHES[Math.floor(colour / ASSET_COLOURS) % HATCHES.length];
  return { ...plain(`--asset-${colour % ASSET_COLOURS}`), hatch };
}

/** A family has one hue. Those who share a hue differ in shade, dash and shape. */
function looksOfStrategies(): Map<string, Look> {
  const users = new Array<number>(SERIES_COLOURS).fill(0);
  const lookOf = (family: number): Look => {
    const hue = family % SERIES_COLOURS;
    const place = users[hue]++;
    const round = place % DASHES.length;
    return { colour: `--series-${hue}${SHADES[place % SHADES.length]}`, dash: DASHES[round], shape: round };
  };
  return new Map(pageData.strategies.map((name, k) => [name, k === 0 ? plain('--ink') : lookOf(pageData.families[k])]));
}

const strategyLooks = looksOfStrategies();

export const BENCHMARK = pageData.strategies.at(0);

export const hasLook = (strategy: string): boolean => strategyLooks.has(strategy);

export const strategyLook = (name: string): Look => strategyLooks.get(name) ?? FAINT;

export const dashed = (look: Look): Look => ({ ...look, dash: DASHES[1] });

export const symbolOf = ({ shape }: Look): string => `path://${SHAPES[shape]}`;

/** The present value of a CSS variable. */
export const cssValue = (variable: string): string =>
  getComputedStyle(document.documentElement).getPropertyValue(variable).trim();

export const SWATCH_WIDTH = 22;

export function swatch(
  { colour, dash, shape, hatch }: Look,
  mark: Mark,
  paintOf = (variable: string) => `var(${variable})`,
): SVGElement {
  const paint = paintOf(colour);
  const line = {
    d: `M0 5H${SWATCH_WIDTH}`,
    stroke: paint,
    'stroke-width': 2.5,
    'stroke-dasharray': dash.join(' ') || 'none',
  };
  const path = mark === 'line' ? line : { d: SHAPES[mark === 'area' ? 1 : shape], fill: paint };
  const width = mark === 'line' ? SWATCH_WIDTH : 10;
  const stripes = {
    d: hatch === 1 ? 'M0 6L6 0M4 10L10 4' : 'M0 4L6 10M4 0L10 6',
    stroke: paintOf('--paper'),
    'stroke-width': 1.2,
  };
  const paths = (hatch ? [path, stripes] : [path]).map((attributes) => svgElement('path', attributes));
  return svgElement('svg', { class: 'swatch', width, height: 10, 'aria-hidden': 'true' }, ...paths);
}

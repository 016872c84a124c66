// The charts of a page as plain data: written in Node, drawn in the browser.
import type { Axis, Figure } from '../../common/index.js';

export const BASIS_POINTS = 10_000;
/** More lines than this tangle. */
export const MOST_CLEAR_LINES = 8;
/** Growth beyond this factor flattens the first half of a linear chart. */
export const LARGE_GROWTH = 5;

export type ChartValues = readonly (number | null)[];

/** Lines, or stacked areas, over dates. All the timelines of a page zoom together. */
export interface Timeline {
  readonly kind: 'timeline';
  readonly dates: readonly string[];
  readonly y: Axis;
  /** A `stack` is of assets and comes in basis points; lines are of strategies. */
  readonly style: 'line' | 'stack';
  readonly series: readonly {
    readonly name: string;
    readonly values: ChartValues;
    readonly colour?: number | 'other' | 'cash';
  }[];
  /** A large chart, with names beside its lines. It offers both scales, and starts with this one. */
  readonly scale?: 'linear' | 'logarithmic';
  /** Where strategies were ruined or failed. */
  readonly ends?: readonly { readonly name: string; readonly date: string; readonly label: string }[];
}

/** Lines and points against two numeric axes. */
export interface Plot extends Pick<Figure, 'x' | 'y' | 'series'> {
  readonly kind: 'plot';
  /** Its series are named after strategies, and take their colours. */
  readonly ofStrategies?: boolean;
  /** The x axis is logarithmic, and every x is above 0. */
  readonly isLogarithmic?: boolean;
  /** The axes end with the data. */
  readonly isTight?: boolean;
  /** A small chart of one series, with no legend. */
  readonly low?: boolean;
}

/** One row for each strategy: an estimate within its interval, and perhaps within a box. */
export interface Intervals {
  readonly kind: 'intervals';
  readonly x: Axis;
  /** The names of a row's marks: two for a move from one to the other, three for an interval, five for a box. */
  readonly marks: readonly string[];
  readonly rows: readonly { readonly name: string; readonly values: readonly number[] | null }[];
}

export interface Bars {
  readonly kind: 'bars';
  readonly x: Axis;
  /** The strategy whose colour all the bars take. Without one, each row is a strategy. */
  readonly strategy?: string;
  readonly rows: readonly { readonly name: string; readonly value: number | null; readonly muted?: boolean }[];
  /** Where there are more rows, the smallest are summed in one line. An export still has them all. */
  readonly mostBars?: number;
}

export interface Histogram {
  readonly kind: 'histogram';
  readonly x: Axis;
  readonly counted: string;
  readonly strategy?: string;
  /** Bin k runs from `start + k * width`. */
  readonly start: number;
  readonly width: number;
  readonly counts: readonly number[];
  readonly markers: readonly { readonly label: string; readonly value: number }[];
}

export interface HeatMap {
  readonly kind: 'heatMap';
  readonly value: Axis;
  readonly rows: { readonly label: string; readonly names: readonly string[] };
  readonly columns: { readonly label: string; readonly names: readonly string[] };
  /** Writes the labels of the rows and columns beside them. */
  readonly titled?: boolean;
  /** The columns are the rows again, and are headed by their numbers. */
  readonly numbered?: boolean;
  readonly cells: readonly ChartValues[];
  readonly decimals?: number;
  /** Colours diverge from this value. Without one they run from the least to the greatest. */
  readonly centre?: number;
  /** The colours start no higher than this, so that they do not make much of a trifle. */
  readonly floor?: number;
  /** Blue is better and orange worse, so this turns the colours round. */
  readonly lowerIsBetter?: boolean;
}

/** The spread of many paths of one strategy: its median, within a band for the middle half and one for nine in ten. */
export interface Fan {
  readonly kind: 'fan';
  readonly x: Axis;
  readonly y: Axis;
  readonly strategy: string;
  readonly positions: readonly number[];
  /** The y axis is logarithmic, and every value is above 0. */
  readonly isLogarithmic: boolean;
  /** Five percentiles, from the lowest up, each with a value for every position. */
  readonly percentiles: readonly { readonly name: string; readonly values: readonly number[] }[];
}

export type Chart = Timeline | Plot | Intervals | Bars | Histogram | HeatMap | Fan;

/** All that the page's script is given. */
export interface PageData {
  /** In the order that gives each its colour and dash, the benchmark first. */
  readonly strategies: readonly string[];
  /** For each of those, the number of its family. A family shares a hue. */
  readonly families: readonly number[];
  /** Where a chart has many lines, only so many of the first strategies are drawn in full. */
  readonly prominent: number;
  /** The strategies that start switched off in the legend. */
  readonly hidden: readonly string[];
  /** The first and last dates. */
  readonly span?: readonly [string, string];
  readonly charts: readonly Chart[];
}

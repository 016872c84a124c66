import type { Tabular } from './table.js';

/** A chart, as plain data that any renderer can draw. */
export interface Figure {
  readonly title: string;
  /** One or two sentences on how to read it. */
  readonly caption?: string;
  readonly x: Axis;
  readonly y: Axis;
  readonly series: readonly FigureSeries[];
}

export interface Axis {
  readonly label: string;
  /** `percent` shows 0.01 as 1%. */
  readonly format: 'percent' | 'number';
}

export interface FigureSeries {
  /** Series of one name share a colour and a legend entry. */
  readonly name: string;
  /** `faint` is one thin line of many; `area` series stack, and share their x values. */
  readonly style: 'line' | 'dashed' | 'faint' | 'points' | 'area';
  readonly points: readonly FigurePoint[];
}

export type FigurePoint = { readonly x: number; readonly y: number; readonly label?: string };

/** What an analysis shows, in the terminal and on a page. Databases hold it as JSON. */
export interface ChartPage {
  readonly title: string;
  readonly summary?: string;
  readonly figures: readonly Figure[];
  readonly tables: readonly (Tabular & { readonly title: string })[];
}

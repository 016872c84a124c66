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
  readonly points: readonly { readonly x: number; readonly y: number; readonly label?: string }[];
}

export interface Table {
  readonly title: string;
  readonly columns: readonly { readonly label: string; readonly format: 'text' | 'integer' | 'percent' | 'number' }[];
  readonly rows: readonly (readonly (string | number | null)[])[];
}

/** What an analysis shows, in the terminal and on a page. */
export interface ChartPage {
  readonly title: string;
  readonly summary?: string;
  readonly figures: readonly Figure[];
  readonly tables: readonly Table[];
}

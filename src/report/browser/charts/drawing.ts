import type { EChartsOption } from 'echarts';
import type { Tabular } from '../../../common/index.js';
import type { Look, Mark } from '../shared/looks.js';

/** One item of a legend. */
export interface LegendKey {
  readonly name: string;
  readonly look: Look;
  readonly mark: Mark;
}

/** What the reader has chosen, and the room that there is. */
export interface ViewState {
  readonly width: number;
  readonly hidden: ReadonlySet<string>;
  readonly logarithmic: boolean;
}

/** How one chart is drawn. Its size and keys are known at once, so that the page does not move as charts appear. */
export interface Drawing {
  readonly height: number;
  /** On a narrower screen the chart scrolls sideways. */
  readonly minWidth?: number;
  readonly keys?: readonly LegendKey[];
  /** Its keys are strategies, which are hidden and shown on the whole page at once. */
  readonly ofStrategies?: boolean;
  /** Its figures, where they make a table. */
  readonly table?: Tabular;
  /** A series that belongs to a key has the key's position as its name. */
  option(view: ViewState): EChartsOption;
}

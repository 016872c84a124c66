// What Markdown and LaTeX may know of a column beyond its label and format.
import { groupBy, type TableColumn, type Tabular } from '../../common/index.js';

export interface TypesetColumn extends TableColumn {
  /** It says what a row is, so it is repeated where the table is split. Default: the first column does. */
  readonly namesRow?: boolean;
  /** A heading over this column and its neighbours of the same group. */
  readonly group?: string;
  /** The columns of each panel are set as a table of their own, under that name. */
  readonly panel?: string;
}

export interface TypesetTable extends Tabular {
  readonly columns: readonly TypesetColumn[];
}

export function panelsOf<Column extends TypesetColumn>(columns: readonly Column[]): Column[][] {
  const figures = columns.filter(({ namesRow }) => !namesRow);
  const panels = [...groupBy(figures, ({ panel }) => panel).keys()];
  if (panels.length === 0) return [[...columns]];
  return panels.map((name) => columns.filter(({ namesRow, panel }) => namesRow || panel === name));
}

/** Each group's neighbouring columns together, and every other column alone. */
export function spansOf<Column extends TypesetColumn>(columns: readonly Column[]): Column[][] {
  const spans: Column[][] = [];
  for (const column of columns) {
    const last = spans.at(-1);
    if (column.group !== undefined && last?.[0].group === column.group) last.push(column);
    else spans.push([column]);
  }
  return spans;
}

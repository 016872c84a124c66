// Tables as plain data, for the terminal, the report and the exports.
export type CellFormat = 'text' | 'integer' | 'percent' | 'number' | 'probability' | 'scientific';
export type TableCell = string | number | null;

export interface TableColumn {
  readonly label: string;
  readonly format: CellFormat;
  /** Default: as many as its figures need. */
  readonly decimals?: number;
  readonly explanation?: string;
}

export interface Tabular {
  readonly columns: readonly TableColumn[];
  readonly rows: readonly (readonly TableCell[])[];
}

/** A column, and how to find its cell in a row. */
export interface TableField<Row> {
  readonly column: TableColumn;
  readonly of: (row: Row) => TableCell | undefined;
  /** The column is left out where it would be blank throughout. */
  readonly optional?: boolean;
}

export type CellKey<Row> = { [Key in keyof Row]-?: Row[Key] extends TableCell | undefined ? Key : never }[keyof Row];

/** `of` is a key of the row, or a function of it. */
export const field = <Row>(
  label: string,
  format: CellFormat | Pick<TableColumn, 'format' | 'decimals'>,
  of: NoInfer<CellKey<Row>> | TableField<Row>['of'],
  explanation?: string,
): TableField<Row> => ({
  column: { ...(typeof format === 'string' ? { label, format } : { ...format, label }), explanation },
  of: typeof of === 'function' ? of : (row) => row[of] as TableCell | undefined,
});

export function tableOf<Row>(rows: readonly Row[], fields: readonly TableField<NoInfer<Row>>[]): Tabular {
  const shown = fields.filter(({ optional, of }) => !optional || rows.some((row) => (of(row) ?? null) !== null));
  return {
    columns: shown.map(({ column }) => column),
    rows: rows.map((row) => shown.map(({ of }) => of(row) ?? null)),
  };
}

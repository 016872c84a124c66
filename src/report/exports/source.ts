// What an exported table is made from, and the columns that name its strategies.
import { field, type TableCell, type TableColumn } from '../../common/index.js';
import { type EvaluatedRun } from '../../evaluate/index.js';
import { keyed, rowName, type ExportField, type Reader } from './columns.js';

export interface Source extends EvaluatedRun {
  readonly reader: Reader;
  /** Each trade as its strategy, date, asset and amount. */
  readTrades(): Promise<TableCell[][]>;
}

/** A table for people has no column of statuses, so a name says where its figures are not what they seem. */
export function labeller({ run, evaluation, reader }: Source): (name: string) => string {
  const labels = new Map<string, string>();
  for (const [i, { name, status }] of run.strategies.entries()) {
    if (evaluation.strategies[i].neverDecided) labels.set(name, `${name} (never decided)`);
    else if (status !== 'ok') labels.set(name, `${name} (ended early)`);
  }
  return (name) => (reader === 'program' ? name : (labels.get(name) ?? name));
}

export function strategyName<Row>(source: Source, of: (row: Row) => string, label = 'Strategy'): ExportField<Row> {
  const labelOf = labeller(source);
  return rowName<Row>('strategy', label, (row) => labelOf(of(row)));
}

/** A column for each strategy, where a row is a position in its series. */
export function byStrategy(
  source: Source,
  format: TableColumn['format'],
  of: (position: number) => readonly TableCell[],
) {
  const labelOf = labeller(source);
  return source.run.strategies.map(({ name, cell }, i) => {
    const values = of(i);
    return keyed(
      name,
      field(labelOf(name), format, (k: number) => values[k]),
      { aliases: cell && [cell.family] },
    );
  });
}

import { fileName, InputError } from '../../common/index.js';
import { dateRecogniser } from '../cells/date-formats.js';
import type { Grid } from '../files/grid.js';
import type { ReadingNotes } from '../source/column.js';
import type { ReadOptions } from '../source/schema.js';
import { findDateColumn } from './date-column.js';
import { pickRows, type DatedRows } from './dated-rows.js';
import { holdsText, namedColumns, readHeader, type NamedColumn } from './header.js';
import { previewOf } from './preview.js';

/** The ticker in a file's name, without what vendors add to it. */
function tickerOf(path: string): string {
  const stem = fileName(path).replace(/(\.(csv|tsv|txt|dat|prn|xlsx|xlsm|parquet|pq|gz|zip))+$/i, '');
  const stooq = /^([^_]+)_([a-z]{2})_[dwmqy]$/.exec(stem);
  if (stooq) return `${stooq[1]}.${stooq[2]}`.toUpperCase();
  return stem.replace(/( Stock Price History| Historical Data)?( \(\d+\))?$/i, '') || stem;
}

/** A grid on its way to a layout. What most layouts need is found when first asked for, and refused if it is not there. */
export class RawTable {
  #dateColumn?: { readonly index?: number };
  #unchecked?: DatedRows;
  #dated?: DatedRows & { readonly header: readonly string[] };
  #named?: NamedColumn[];
  #numeric?: NamedColumn[];

  /** `notes.detected` takes phrases, which make one line for the file. */
  constructor(
    readonly grid: Grid,
    readonly path: string,
    readonly options: ReadOptions,
    readonly notes: ReadingNotes,
    /** The asset's name, if the table holds one asset and does not name it. */
    readonly name = tickerOf(path),
  ) {}

  /** A part of this table, or its cells in another arrangement. */
  rearranged(grid: Grid, options: ReadOptions = {}, name = this.name): RawTable {
    return new RawTable(grid, this.path, { ...this.options, ...options }, this.notes, name);
  }

  /** This table, with another header above one column. */
  renamed(column: number, name: string): RawTable {
    const table = this.rearranged(this.grid);
    [table.#unchecked, table.#dated] = [
      this.unchecked,
      { ...this.dated, header: this.dated.header.with(column, name) },
    ];
    return table;
  }

  get dateColumn(): number | undefined {
    const { grid, options } = this;
    return (this.#dateColumn ??= { index: findDateColumn(grid, dateRecogniser(options.dateFormat), options) }).index;
  }

  /** The dated rows, which may be ragged or have no header. */
  get unchecked(): DatedRows {
    return (this.#unchecked ??= pickRows(this.grid, this.dateColumn, this.options, this.notes));
  }

  /** The dated rows, with a header that is as wide as each. Where they have none, the columns are numbered. */
  get dated() {
    return (this.#dated ??= { ...this.unchecked, header: readHeader(this.grid, this.unchecked) });
  }

  get named(): readonly NamedColumn[] {
    return (this.#named ??= namedColumns(this.grid, this.dated, this.dated.header));
  }

  get numeric(): readonly NamedColumn[] {
    return (this.#numeric ??= this.withoutText(this.named));
  }

  withoutText(columns: readonly NamedColumn[]): NamedColumn[] {
    const numeric = columns.filter((column) => !holdsText(this.grid, this.dated.rows, column));
    if (numeric.length > 0) return numeric;
    throw new InputError('NO_VALUES', `${this.grid.source} has dates but no column of numbers. Add one.`);
  }

  /** The first rows, with what has been made of them so far. */
  preview(): string {
    return previewOf(this.grid, this.#unchecked ?? { dateColumn: this.#dateColumn?.index });
  }
}

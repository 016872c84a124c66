import { InputError } from '../../common/index.js';
import type { Grid } from '../files/grid.js';
import type { ReadingNotes } from '../source/column.js';
import type { ReadOptions } from '../source/schema.js';
import { pickRows, type DatedRows } from './dated-rows.js';
import { holdsWords, namedColumns, readHeader, type NamedColumn } from './header.js';

/** A grid on its way to a layout. What most layouts need is found when first asked for, and refused if it is not there. */
export class RawTable {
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
  ) {}

  /** The dated rows, which may be ragged or have no header. */
  get unchecked(): DatedRows {
    return (this.#unchecked ??= pickRows(this.grid, this.options, this.notes));
  }

  /** The dated rows, with a header that is as wide as each. */
  get dated() {
    return (this.#dated ??= { ...this.unchecked, header: readHeader(this.grid, this.unchecked) });
  }

  get named(): readonly NamedColumn[] {
    return (this.#named ??= namedColumns(this.grid, this.dated, this.dated.header));
  }

  get numeric(): readonly NamedColumn[] {
    return (this.#numeric ??= this.withoutWords(this.named));
  }

  withoutWords(columns: readonly NamedColumn[]): NamedColumn[] {
    const numeric = columns.filter((column) => !holdsWords(this.grid, this.dated.rows, column));
    if (numeric.length > 0) return numeric;
    throw new InputError('NO_VALUES', `${this.grid.source} has dates but no column of numbers. Add one.`);
  }
}

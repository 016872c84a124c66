import type { SourceColumn } from '../source/column.js';
import type { RawTable } from '../tables/raw-table.js';

export interface LaidOut {
  /** The layout, in a phrase for `tailwalk inspect`. */
  readonly description: string;
  readonly columns: readonly SourceColumn[];
}

export interface Layout {
  /** Layouts are tried from the lowest rank up. */
  readonly rank: number;
  /** Gives the columns, rearranged tables for the later layouts to read, or undefined if the table is not of its kind. */
  readonly read: (table: RawTable) => LaidOut | RawTable[] | undefined;
}

export const defineLayout = (rank: number, read: Layout['read']): Layout => ({ rank, read });

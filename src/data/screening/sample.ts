import { daysBetween } from '../calendar/calendar.js';
import type { SourceColumn } from '../source/column.js';

const SAMPLE_VALUES = 120;

/** A column's first values, in the file's order. */
export class ColumnSample {
  /** Where the values stand in the column. */
  readonly rows: number[] = [];
  readonly values: number[] = [];
  readonly areWhole: boolean;

  constructor(readonly column: SourceColumn) {
    const { values } = column;
    for (let i = 0; i < values.length && this.rows.length < SAMPLE_VALUES; i++) {
      if (!Number.isFinite(values[i])) continue;
      this.rows.push(i);
      this.values.push(values[i]);
    }
    this.areWhole = this.values.every(Number.isInteger);
  }

  /** Does each value pass, in the whole column? `before` is the position of the value before it, if there is one. */
  always(holds: (value: number, i: number, before?: number) => boolean): boolean {
    const { values } = this.column;
    let before: number | undefined;
    for (let i = 0; i < values.length; i++) {
      if (Number.isNaN(values[i])) continue;
      if (!holds(values[i], i, before)) return false;
      before = i;
    }
    return true;
  }

  get isConstant(): boolean {
    return this.always((value) => value === this.values[0]);
  }

  /** A header that may well be a ticker. */
  get hasTicker(): boolean {
    return /^[A-Z]{1,5}([.-][A-Z]{1,2})?$/.test(this.column.name);
  }

  /** The share of steps in which the value changes by more than a factor of e to the `size`. */
  shareOfMovesOver(size: number): number {
    const { values } = this;
    const bound = Math.exp(size);
    let count = 0;
    for (let k = 1; k < values.length; k++)
      if (values[k] > bound * values[k - 1] || values[k - 1] > bound * values[k]) count++;
    return count / (values.length - 1);
  }

  /** The mean number of days between its values, and at least 1. */
  get stepDays(): number {
    const { dates } = this.column;
    const span = Math.abs(daysBetween(dates[this.rows[0]], dates[this.rows[this.rows.length - 1]]));
    return Math.max(1, span / (this.rows.length - 1));
  }
}

/** What a column seems to be, in place of an asset. */
export interface Finding {
  /** Follows "holds" or "seems to hold". */
  readonly what: string;
  readonly isSure: boolean;
}

export interface Neighbourhood {
  /** The other columns of the same table. */
  readonly siblings: readonly ColumnSample[];
  readonly arePrices: boolean;
  readonly inPercent: boolean;
}

export type Screen = (sample: ColumnSample, table: Neighbourhood) => Finding | undefined;

/** A time of day as it is written, and its offset from UTC if that is known. Both are in hours. */
export interface Clock {
  readonly hour: number;
  readonly offset?: number;
}

export interface DateFormat {
  readonly name: string;
  readonly pattern: RegExp;
  /** Undefined where the text fits the pattern and yet there is no such day. */
  readonly toIso: (match: RegExpExecArray) => string | undefined;
  /** A bare number, which might as well be a price or a row number. */
  readonly weak?: boolean;
  /** Whether it names the month. */
  readonly hasWord?: boolean;
  /** Where the time of day is part of a count. */
  readonly clockOf?: (cell: string) => Clock;
}

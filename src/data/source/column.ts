import type { ReadingQuestion, Warning } from '../../common/index.js';

/** One named run of values as its source gives it: in any order, and not yet checked. */
export interface SourceColumn {
  readonly name: string;
  readonly source: string;
  /** ISO dates. Columns with the same dates share this array. */
  readonly dates: readonly string[];
  /** NaN where missing, and NOT_A_NUMBER for text. */
  readonly values: Float64Array;
  /** 1 where the cell has a % sign, which `values` ignores. */
  readonly percentSigns?: Uint8Array;
  /** Whether each value is the close of a vendor's bar, beside fields such as Open and Volume. */
  readonly bars?: boolean;
  /** Each row's time in days since 1970, where the source may have times of day. */
  readonly times?: () => Float64Array;
  /** Whether nothing but its place in a wide table says that it is an asset. */
  readonly isPresumed?: boolean;
  /** Shows how its table was understood, for a refusal that may come of a wrong layout. */
  readonly preview?: () => string;
  /** The text above the dates, in a file. */
  readonly dateHeader?: string;
  /** The price at which the asset traded, where `values` are something else, such as adjusted closes. NaN if unknown. */
  readonly tradedPrice?: (index: number) => number;
  /** What to do about an impossible price, where the user cannot correct it. */
  readonly cure?: string;
  /** Where a value stands and how it is written, for messages. */
  readonly locate: (index: number) => { place: string; text: string };
}

/** An asset's values, from one file or from several. */
export type AssetParts = readonly SourceColumn[];

/** What each step of reading adds to. */
export interface ReadingNotes {
  readonly detected: string[];
  readonly warnings: Warning[];
  /** The other sheets and tables that might have been meant. */
  readonly questions?: ReadingQuestion[];
}

/** What a file, a download or a caller's arrays hold. */
export interface DatedTable extends ReadingNotes {
  readonly columns: readonly SourceColumn[];
}

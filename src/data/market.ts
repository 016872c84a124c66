export type Frequency = 'daily' | 'weekly' | 'monthly' | 'quarterly' | 'yearly';

/** Simple returns of some assets over time. Plain data, so that it can travel to threads and queues. */
export interface Market {
  readonly assets: readonly string[];
  /** ISO dates, ascending. Row t of `returns` ends on `dates[t]`. */
  readonly dates: readonly string[];
  /** The date on which the first return starts, where the data were prices. */
  readonly origin?: string;
  /** dates × assets, row by row. NaN before an asset's listing and after its delisting. */
  readonly returns: Float64Array;
  /** dates × assets: 1 where the asset may be chosen on that date. Left out: always. */
  readonly membership?: Uint8Array;
  readonly frequency: Frequency;
  /** Over all the dates. A decision or a run takes its own from its own dates: see `periodsPerYearOf`. */
  readonly periodsPerYear: number;
  /** As the study sets it, whatever the dates. */
  readonly fixedPeriodsPerYear?: number;
}

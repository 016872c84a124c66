import { hashOf } from '../../common/index.js';
import type { Dated } from '../calendar/periods-per-year.js';

/** Simple returns of some assets over time. Plain data, so that it can travel to threads and queues. */
export interface Market extends Dated {
  readonly assets: readonly string[];
  /** dates × assets, row by row. NaN before an asset's listing and after its delisting. */
  readonly returns: Float64Array;
  /** dates × assets: 1 where the asset may be chosen on that date. Left out: always. */
  readonly membership?: Uint8Array;
  /** Over all the dates. A decision or a run takes its own from its own dates: see `periodsPerYearOf`. */
  readonly periodsPerYear: number;
}

/** What strategies walk through. Plain data, so that it can travel to threads and queues. */
export interface History {
  readonly market: Market;
  /** For each row: the risk-free return of the period that ends there, and the rate for one period as known there. */
  readonly riskFree: { readonly earned: Float64Array; readonly known: Float64Array };
  /** The market's last column, where that stands for cash and strategies may choose it like an asset. */
  readonly cashColumn?: number;
}

/** A history with a hash of its contents, by which threads and queue workers keep it. */
export interface Dataset {
  readonly history: History;
  readonly hash: string;
}

export function datasetOf(history: History): Dataset {
  const { returns, membership, ...labels } = history.market;
  const { earned, known } = history.riskFree;
  return { history, hash: hashOf(labels, returns, membership, earned, known, history.cashColumn) };
}

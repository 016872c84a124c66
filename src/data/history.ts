import type { Market } from './market.js';

/** What strategies walk through. Plain data, so that it can travel to threads and queues. */
export interface History {
  readonly market: Market;
  /** For each row: the risk-free return of the period that ends there, and the rate for one period as known there. */
  readonly riskFree: { readonly earned: Float64Array; readonly known: Float64Array };
  /** The market's last column, where that stands for cash and strategies may choose it like an asset. */
  readonly cashColumn?: number;
}

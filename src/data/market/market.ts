import { hashOf } from '../../common/index.js';
import type { Dated } from '../calendar/periods-per-year.js';

/** Simple returns of some assets over time. Plain data, so that it can travel to threads and queues. */
export interface Market extends Dated {
  readonly assets: readonly string[];
  /** dates × assets, row by row. NaN before an asset's listing and after its delisting. */
  readonly returns: Float64Array;
  /** dates × assets: 1 where the asset may be chosen on that date. Default: always. */
  readonly membership?: Uint8Array;
  /** dates × assets: 1 where there is a price, even a first one that ends no return. Only a study with no window has it. */
  readonly priced?: Uint8Array;
  /** Over all the dates. A decision or a run takes its own from its own dates: see `periodsPerYearOf`. */
  readonly periodsPerYear: number;
}

/** A table of the user's beside the prices. Read it only through `knownOn`, which hides what was not yet known. */
export interface NamedSeries {
  /** `returns` has a row for each date of the market. */
  readonly kind: 'values' | 'returns';
  readonly columns: readonly string[];
  /** Each row's date as a day number, ascending. */
  readonly days: Float64Array;
  /** Where some row of returns ends later than the market's period does: the day on which each one ends. */
  readonly endDays?: Float64Array;
  /** days × columns, row by row. NaN for an empty cell. */
  readonly values: Float64Array;
  /** In calendar days. */
  readonly delay: number;
  readonly maxAge?: number;
}

export type SeriesByName = Readonly<Record<string, NamedSeries>>;

/** What a backtest runs on. Plain data, so that it can travel to threads and queues. */
export interface History {
  readonly market: Market;
  /** For each row: the risk-free return of the period that ends there, and the rate for one period as known there. */
  readonly riskFree: { readonly earned: Float64Array; readonly known: Float64Array };
  /** The market's last column, where that stands for cash and strategies may choose it like an asset. */
  readonly cashColumn?: number;
  readonly series?: SeriesByName;
  /** The returns of the study's benchmark, where that is a series and some strategy tracks it. */
  readonly benchmark?: NamedSeries;
}

/** Whether an asset can be traded on a row: it has a price or, in data of returns, a return. */
export const hasPrice = ({ assets, returns, priced }: Market, row: number, column: number): boolean =>
  !Number.isNaN(returns[row * assets.length + column]) || priced?.[row * assets.length + column] === 1;

/** A history with a hash of its contents, by which threads and queue workers keep it. */
export interface Dataset {
  readonly history: History;
  readonly hash: string;
}

export function datasetOf(history: History): Dataset {
  const { returns, membership, priced, ...labels } = history.market;
  const { earned, known } = history.riskFree;
  const series = Object.entries(history.series ?? {}).flatMap(([name, { days, endDays, values, ...rest }]) => [
    [name, rest],
    days,
    endDays,
    values,
  ]);
  const optional = [...(priced ? [priced] : []), ...series, ...(history.benchmark ? [history.benchmark.values] : [])];
  return { history, hash: hashOf(labels, returns, membership, earned, known, history.cashColumn, ...optional) };
}

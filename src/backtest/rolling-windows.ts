import { LRUCache } from 'lru-cache';
import { periodsPerYearOf, standardPeriodsPerYear, type Frequency, type History, type Market } from '../data/index.js';
import { WindowSource, withCash, type Estimator, type Window } from '../estimate/index.js';
import type { WindowRule } from './settings.js';
import { windowRows, type WindowRows } from './window-rows.js';

/** Each source keeps a cache, and a grid may try any number of estimators. */
const MOST_SOURCES = 4;

const sources = new WeakMap<Market, LRUCache<string, WindowSource>>();

/** The part of the market that a decision may see. */
export interface WindowSpan {
  /** The eligible assets. */
  readonly columns: readonly number[];
  /** In the window's periods. */
  readonly length: number;
  /** In the market's rows. */
  readonly firstRow: number;
  readonly lastRow: number;
}

/** Cuts one strategy's windows from a market. */
export class RollingWindows {
  readonly #market: Market;
  readonly #rows: WindowRows;
  /** The window's frequency, where that is lower than the market's. */
  readonly #coarse?: Frequency;

  constructor(
    private readonly history: History,
    private readonly rule: WindowRule,
    private readonly estimator: Estimator = {},
  ) {
    const market = (this.#market = history.market);
    this.#coarse = rule.frequency === market.frequency ? undefined : rule.frequency;
    this.#rows = windowRows(market, this.#coarse);
  }

  /** The window's periods in a year. */
  periodsPerYear({ lastRow, length }: WindowSpan): number {
    return this.#coarse ? standardPeriodsPerYear(this.#coarse) : periodsPerYearOf(this.#market, lastRow, length);
  }

  /** The latest known risk-free rate, for one of the window's periods. */
  riskFree({ firstRow, lastRow }: WindowSpan): number {
    const rate = this.history.riskFree.known[lastRow];
    if (!this.#coarse) return rate;
    const rows = periodsPerYearOf(this.#market, lastRow, lastRow + 1 - firstRow) / standardPeriodsPerYear(this.#coarse);
    return (1 + rate) ** rows - 1;
  }

  /** An expanding window goes back as far as all eligible assets do. */
  span(row: number): WindowSpan {
    const { assets, membership } = this.#market;
    const { unbroken, ends, periodOf } = this.#rows;
    const columns: number[] = [];
    let common = Infinity;
    for (let j = 0, at = row * assets.length; j < assets.length; j++, at++) {
      if (unbroken[at] < this.rule.length || membership?.[at] === 0) continue;
      columns.push(j);
      common = Math.min(common, unbroken[at]);
    }
    const length = this.rule.expanding && columns.length > 0 ? common : this.rule.length;
    return { columns, length, firstRow: (ends[periodOf[row] - length] ?? -1) + 1, lastRow: row };
  }

  /** A `shared` window serves other strategies too, so only trusted code may have it. */
  window(span: WindowSpan, shared: boolean): Window {
    const { cashColumn } = this.history;
    if (cashColumn === undefined || span.columns.at(-1) !== cashColumn) return this.#estimated(span, shared);
    const risky = this.#estimated({ ...span, columns: span.columns.slice(0, -1) }, shared);
    return withCash(risky, this.#market.assets[cashColumn], this.riskFree(span));
  }

  #estimated(span: WindowSpan, shared: boolean): Window {
    return this.#coarse ? this.#coarseWindow(span) : this.#source().at(span.lastRow, span.length, span.columns, shared);
  }

  #source(): WindowSource {
    const known = sources.get(this.#market) ?? new LRUCache({ max: MOST_SOURCES });
    const key = JSON.stringify(this.estimator);
    const source = known.get(key) ?? new WindowSource(this.#market, this.estimator);
    sources.set(this.#market, known.set(key, source));
    return source;
  }

  /** Its last return runs to the date of the decision, which may fall inside a period. */
  #coarseWindow({ columns, length, lastRow }: WindowSpan): Window {
    const { assets, dates } = this.#market;
    const { ends, periodOf } = this.#rows;
    const n = assets.length;
    const rows = [...ends.slice(periodOf[lastRow] + 1 - length, periodOf[lastRow]), lastRow];
    const returns = new Float64Array(length * n);
    rows.forEach((row, t) => returns.set(this.#rows.returns.subarray(row * n, (row + 1) * n), t * n));
    const source = new WindowSource({ assets, dates: rows.map((row) => dates[row]), returns }, this.estimator);
    return source.at(length - 1, length, columns, true);
  }
}

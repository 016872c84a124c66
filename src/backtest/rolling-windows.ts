import {
  allKnownOn,
  hasPrice,
  knownOn,
  periodsPerYearOf,
  returnsBetween,
  standardPeriodsPerYear,
  type Frequency,
  type History,
  type Market,
  type NamedSeries,
} from '../data/index.js';
import {
  EstimateCache,
  forecastsOf,
  WindowSource,
  withCash,
  type DecisionFacts,
  type Estimator,
  type LoadedEstimator,
  type Window,
} from '../estimate/index.js';
import { select, selects, type Past, type Selection, type SelectionRules } from '../select/index.js';
import type { WindowRule } from './settings.js';
import { windowRows, type WindowRows } from './window-rows.js';

/** What the walks on one history work out once. */
class Shared {
  readonly estimates = new EstimateCache();
  /** For each row, the periods in a year of the last window that ended there, and that window's length. */
  readonly years: Float64Array;
  readonly lengths: Int32Array;

  constructor({ dates }: Market) {
    this.years = new Float64Array(dates.length);
    this.lengths = new Int32Array(dates.length).fill(-1);
  }
}

const shared = new WeakMap<History, Shared>();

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

/** A span whose columns are those that `select` left. Its rows are those of all the eligible assets. */
export interface SelectedSpan extends WindowSpan, Selection {
  /** How many assets there were to select from. */
  readonly eligible: number;
}

/** Cuts one strategy's windows from a market. */
export class RollingWindows {
  readonly #market: Market;
  readonly #rows: WindowRows;
  /** The window's frequency, where that is lower than the market's. */
  readonly #coarse?: Frequency;
  readonly #shared: Shared;
  readonly #source: WindowSource;

  constructor(
    private readonly history: History,
    private readonly rule: WindowRule,
    private readonly estimator: Estimator = {},
  ) {
    const market = (this.#market = history.market);
    this.#coarse = rule.frequency === market.frequency ? undefined : rule.frequency;
    this.#rows = windowRows(market, this.#coarse);
    shared.set(history, (this.#shared = shared.get(history) ?? new Shared(market)));
    this.#source = new WindowSource(market, estimator, this.#shared.estimates);
  }

  /** The window's periods in a year. */
  periodsPerYear({ lastRow, length }: WindowSpan): number {
    if (this.#coarse) return standardPeriodsPerYear(this.#coarse);
    const { years, lengths } = this.#shared;
    if (lengths[lastRow] !== length) years[lastRow] = periodsPerYearOf(this.#market, lastRow, length);
    lengths[lastRow] = length;
    return years[lastRow];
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
    const { assets, dates, membership } = this.#market;
    const { series = {}, cashColumn } = this.history;
    const { unbroken, lostOn, ends, periodOf } = this.#rows;
    const source = forecastsOf(this.estimator)?.series;
    const forecasts = source === undefined ? undefined : knownOn(series[source], dates[row]);
    const columns = new Array<number>(assets.length);
    let count = 0;
    let common = Infinity;
    for (let j = 0, at = row * assets.length; j < assets.length; j++, at++) {
      if (unbroken[at] < this.rule.length || membership?.[at] === 0) continue;
      if (this.rule.length === 0 && (row >= lostOn[j] || !hasPrice(this.#market, row, j))) continue;
      if (forecasts && j !== cashColumn && Number.isNaN(forecasts.latest(assets[j]))) continue;
      columns[count++] = j;
      common = Math.min(common, unbroken[at]);
    }
    if (count < columns.length) columns.length = count;
    const length = this.rule.expanding && columns.length > 0 ? common : this.rule.length;
    return { columns, length, firstRow: (ends[periodOf[row] - length] ?? -1) + 1, lastRow: row };
  }

  /** Why `span` leaves an asset out. */
  whyIneligible(row: number, column: number): string {
    const { assets, membership } = this.#market;
    const at = row * assets.length + column;
    if (row >= this.#rows.lostOn[column]) return 'it has lost all its value';
    if (!hasPrice(this.#market, row, column)) return 'it has no price';
    if (membership?.[at] === 0) return 'it is not a member on this date';
    const returns = this.#rows.unbroken[at];
    return returns < this.rule.length
      ? `it has ${returns} of the window's ${this.rule.length} returns`
      : 'it has no forecast';
  }

  selectedSpan(row: number, rules: SelectionRules): SelectedSpan {
    const span = this.span(row);
    const { length, firstRow, lastRow, columns: eligible } = span;
    const { columns, share, safeColumn }: Selection = selects(rules)
      ? select(rules, eligible, this.past(span))
      : { columns: eligible, share: 1 };
    return { columns, length, firstRow, lastRow, share, safeColumn, eligible: eligible.length };
  }

  past(span: WindowSpan): Past {
    const { assets, dates } = this.#market;
    const rows = this.#periodEnds(span);
    const cashReturn = (first: number, end: number) =>
      this.history.riskFree.earned
        .subarray(first > 0 ? rows[first - 1] + 1 : span.firstRow, rows[end - 1] + 1)
        .reduce((growth, rate) => growth * (1 + rate), 1) - 1;
    const series = allKnownOn(this.history.series, dates[span.lastRow]);
    return { assets, returns: this.#rows.returns, rows, series, cashReturn };
  }

  /** It serves other strategies too, so only trusted code may have it without a `privateCopy`. */
  window(span: WindowSpan): Window {
    const { source, lastRow, columns, facts, finish } = this.#request(span);
    return finish(source.at(lastRow, span.length, columns, facts));
  }

  /** That window as the user's estimator changes it. */
  async customWindow(span: WindowSpan, custom: LoadedEstimator): Promise<Window> {
    const { source, lastRow, columns, facts, finish } = this.#request(span);
    if (columns.length === 0) return this.window(span);
    return finish(await source.customAt(lastRow, span.length, columns, facts, custom));
  }

  /** Each column of a series of returns, for the window's periods. NaN where one is not known. */
  returnsOf(series: NamedSeries, span: WindowSpan): Float64Array[] {
    const { dates, origin = '' } = this.#market;
    const bounds = [dates[span.firstRow - 1] ?? origin, ...this.#periodEnds(span).map((row) => dates[row])];
    return returnsBetween(series, dates[span.lastRow], bounds);
  }

  /** No estimator sees cash, which joins the window afterwards. */
  #request(span: WindowSpan) {
    const { cashColumn } = this.history;
    const hasCash = cashColumn !== undefined && span.columns.at(-1) === cashColumn;
    return {
      source: this.#coarse ? this.#coarseSource(span) : this.#source,
      lastRow: this.#coarse ? span.length - 1 : span.lastRow,
      columns: hasCash ? span.columns.slice(0, -1) : span.columns,
      facts: () => this.#facts(span),
      finish: (risky: Window) =>
        hasCash ? withCash(risky, this.#market.assets[cashColumn], this.riskFree(span)) : risky,
    };
  }

  #facts(span: WindowSpan): DecisionFacts {
    const { dates } = this.#market;
    const { series = {} } = this.history;
    const date = dates[span.lastRow];
    const seriesReturns = (name: string) =>
      new Map(this.returnsOf(series[name], span).map((values, j) => [series[name].columns[j], values]));
    const [periodsPerYear, riskFree] = [this.periodsPerYear(span), this.riskFree(span)];
    return { date, periodsPerYear, riskFree, series: allKnownOn(series, date), seriesReturns };
  }

  /** The last row of each of the window's periods. The last runs to the date of the decision, which may fall inside it. */
  #periodEnds({ length, lastRow }: WindowSpan): number[] {
    const { ends, periodOf } = this.#rows;
    const rows = ends.slice(periodOf[lastRow] + 1 - length, periodOf[lastRow] + 1);
    if (length > 0) rows[length - 1] = lastRow;
    return rows;
  }

  #coarseSource(span: WindowSpan): WindowSource {
    const { assets, dates } = this.#market;
    const n = assets.length;
    const rows = this.#periodEnds(span);
    const returns = new Float64Array(rows.length * n);
    rows.forEach((row, t) => returns.set(this.#rows.returns.subarray(row * n, (row + 1) * n), t * n));
    const market = { assets, dates: rows.map((row) => dates[row]), returns };
    return new WindowSource(
      market,
      this.estimator,
      this.#shared.estimates,
      ` ${this.#coarse} ${span.length} to ${span.lastRow}`,
    );
  }
}

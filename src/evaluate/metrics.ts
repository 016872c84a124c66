import type { Track } from '../backtest/index.js';
import { InputError } from '../common/index.js';
import { accountMetrics } from './account-metrics.js';
import { defined } from './arithmetic.js';
import { NO_METRICS, NO_RELATIVE_METRICS, NO_RETURN_METRICS, type Metrics, type ReturnMetrics } from './catalogue.js';
import { investorMetrics } from './investor-metrics.js';
import { DEFAULT_RISK_AVERSION } from './options.js';
import { relativeMetrics } from './relative-metrics.js';
import { returnMetrics, type Conventions } from './return-metrics.js';
import type { Run } from './run.js';
import { wholeYears, type Span } from './series.js';
import { columnsOfTrack, type TrackColumns } from './track-columns.js';

/** The time over which tracks ran. A `Run` is one. */
interface MetricBasis extends Pick<Run, 'dates' | 'periodsPerYear' | 'priceIndex'> {
  /** The risk-free return of each period: one fewer than `dates`. */
  readonly riskFree: ArrayLike<number>;
  /** Of the certainty equivalent. */
  readonly riskAversion?: number;
}

/** The metrics of one track over all the dates. Without a benchmark, those that need one are null. */
export function metricsOf(track: Track, basis: MetricBasis, benchmark?: Track): Metrics {
  const meter = new Meter(basis, benchmark);
  return meter.metrics(meter.open(track), meter.whole);
}

/** Measures accounts over spans of the same dates, against one benchmark. */
export class Meter {
  readonly whole: Span;
  readonly riskFree: Float64Array;
  readonly #conventions: Conventions;
  readonly #priceIndex: Run['priceIndex'];
  readonly #years: readonly Span[];
  readonly #benchmark: TrackColumns | undefined;

  constructor(
    { dates, periodsPerYear, riskFree, priceIndex, riskAversion = DEFAULT_RISK_AVERSION }: MetricBasis,
    benchmark?: Track,
  ) {
    const periods = Math.max(0, dates.length - 1);
    if (riskFree.length !== periods) {
      const message = `riskFree has ${riskFree.length} values for ${dates.length} dates. Give one for each period.`;
      throw new InputError('BAD_TIMELINE', message);
    }
    this.whole = { name: 'whole', start: 0, end: periods };
    this.riskFree = Float64Array.from(riskFree);
    this.#conventions = { periodsPerYear, riskAversion };
    this.#priceIndex = priceIndex;
    this.#years = wholeYears(dates);
    this.#benchmark = benchmark && this.open(benchmark);
  }

  open(track: Track): TrackColumns {
    if (track === this.#benchmark?.track) return this.#benchmark;
    const lived = track.periods.length;
    if (lived > this.whole.end || (track.status === 'ok' && lived < this.whole.end)) {
      const message = `"${track.name}" has ${lived} returns for ${this.whole.end} periods. Give one for each period.`;
      throw new InputError('BAD_TIMELINE', message);
    }
    return columnsOfTrack(track);
  }

  metrics(account: TrackColumns, { start, end }: Span): Metrics {
    const fate = fateOf(account.track, start, end);
    if (fate === 'absent') return { ...NO_METRICS };
    const riskFree = this.riskFree.subarray(start, end);
    const { periodsPerYear } = this.#conventions;
    const benchmark = this.#benchmark;
    const comparable = benchmark && fate === 'lived' && fateOf(benchmark.track, start, end) === 'lived';
    const ofReturns = this.#ofReturns(account.track, account.net, start, end);
    const invested = Math.min(end, investedPeriods(account.track));
    const record = {
      returns: account.net.subarray(start, invested),
      cutShort: fate === 'ruined',
      years: this.#yearsWithin(start, end),
      benchmark: comparable ? benchmark.net.subarray(start, end) : undefined,
    };
    // Spreading them took as long as computing them.
    return Object.assign(
      ofReturns,
      accountMetrics(account, start, Math.min(end, account.net.length), periodsPerYear),
      comparable ? relativeMetrics(account, benchmark, start, riskFree, periodsPerYear) : NO_RELATIVE_METRICS,
      { realCagr: this.#real(ofReturns.cagr, start, invested), ...investorMetrics(record, periodsPerYear) },
    );
  }

  /** As positions from `start`. */
  #yearsWithin(start: number, end: number): Span[] {
    return this.#years
      .filter((year) => year.start >= start && year.end <= end)
      .map((year) => ({ name: year.name, start: year.start - start, end: year.end - start }));
  }

  /** (1 + CAGR)·(I₀/I₁)^(P/N) − 1. */
  #real(cagr: number | null, start: number, end: number): number | null {
    const [first, last] = [this.#priceIndex?.[start], this.#priceIndex?.[end]];
    if (cagr === null || !first || !last) return null;
    return defined((1 + cagr) * (first / last) ** (this.#conventions.periodsPerYear / (end - start)) - 1);
  }

  beforeCosts({ track, gross }: TrackColumns): ReturnMetrics {
    return this.#ofReturns(track, gross, this.whole.start, this.whole.end);
  }

  #ofReturns(track: Track, allReturns: Float64Array, start: number, end: number): ReturnMetrics {
    const fate = fateOf(track, start, end);
    const returns = allReturns.subarray(start, Math.min(end, investedPeriods(track)));
    if (fate === 'absent' || returns.length === 0) return { ...NO_RETURN_METRICS };
    return returnMetrics(returns, this.riskFree.subarray(start, end), this.#conventions, fate === 'ruined');
  }
}

/** Where a withdrawal emptied the account, its last period records that withdrawal and has no return. */
function investedPeriods({ status, periods }: Track): number {
  return status === 'ruined' && periods.netReturn.at(-1) === 0 ? periods.length - 1 : periods.length;
}

/** A track that failed within a span is absent from it: figures for a part would pass for those of the whole. */
function fateOf({ status, periods }: Track, start: number, end: number): 'lived' | 'ruined' | 'absent' {
  if (start >= Math.min(end, periods.length)) return 'absent';
  if (status === 'ruined' && periods.length <= end) return 'ruined';
  return periods.length >= end ? 'lived' : 'absent';
}

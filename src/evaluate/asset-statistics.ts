// How the assets themselves did, over the dates on which the strategies were tested.
import type { Track } from '../backtest/index.js';
import type { Market } from '../data/index.js';
import { MIN_TEST_PERIODS } from './arithmetic.js';
import { NO_RETURN_METRICS, type ReturnMetrics } from './catalogue.js';
import { DEFAULT_RISK_AVERSION } from './options.js';
import { returnMetrics } from './return-metrics.js';
import { correlationOf } from './series.js';

/** More would not fit on a page, and the work grows with the square. */
const MOST_CORRELATED = 30;

export const ASSET_METRICS = ['totalReturn', 'cagr', 'volatility', 'sharpe', 'maxDrawdown', 'cvar95'] as const;

/** One asset held alone, with no costs, over the `observations` periods of the run in which it has a return. */
interface AssetRecord extends Pick<ReturnMetrics, (typeof ASSET_METRICS)[number]> {
  readonly name: string;
  readonly observations: number;
}

export interface AssetStatistics {
  /** In the order of the run's assets. */
  readonly metrics: readonly AssetRecord[];
  /**
   * Of up to 30 assets: those on which the strategies gained or lost most. Each is over the periods that both assets
   * have, and null where these are fewer than 24 or either asset is constant.
   */
  readonly correlations: {
    readonly assets: readonly string[];
    readonly values: readonly (readonly (number | null)[])[];
  };
}

interface Timeline {
  /** Of each of the run's periods, which are the market's last. */
  readonly riskFree: readonly number[];
  readonly periodsPerYear: number;
}

export function assetStatisticsOf(market: Market, timeline: Timeline, tracks: readonly Track[]): AssetStatistics {
  const { assets, dates, returns } = market;
  const periods = timeline.riskFree.length;
  const columnOf = (j: number) => {
    const column = new Float64Array(periods);
    for (let t = 0; t < periods; t++) column[t] = returns[(dates.length - periods + t) * assets.length + j];
    return column;
  };
  const chosen = mostInfluential(assets.length, tracks);
  const columns = chosen.map(columnOf);
  const values = columns.map(() => new Array<number | null>(columns.length).fill(null));
  for (let i = 0; i < columns.length; i++) {
    for (let j = 0; j <= i; j++) {
      const [a, b] = whereBothAreKnown(columns[i], columns[j]);
      if (a.length >= MIN_TEST_PERIODS) values[i][j] = values[j][i] = correlationOf(a, b);
    }
  }
  const riskFree = Float64Array.from(timeline.riskFree);
  return {
    metrics: assets.map((name, j) => recordOf(name, ...whereBothAreKnown(columnOf(j), riskFree), timeline)),
    correlations: { assets: chosen.map((j) => assets[j]), values },
  };
}

function recordOf(name: string, returns: Float64Array, riskFree: Float64Array, timeline: Timeline): AssetRecord {
  const conventions = { periodsPerYear: timeline.periodsPerYear, riskAversion: DEFAULT_RISK_AVERSION };
  const loss = returns.indexOf(-1);
  const lived = loss < 0 ? returns : returns.subarray(0, loss + 1);
  const { totalReturn, cagr, volatility, sharpe, maxDrawdown, cvar95 } =
    lived.length > 0 ? returnMetrics(lived, riskFree, conventions, loss >= 0) : NO_RETURN_METRICS;
  return { name, observations: lived.length, totalReturn, cagr, volatility, sharpe, maxDrawdown, cvar95 };
}

function whereBothAreKnown(a: Float64Array, b: Float64Array): [Float64Array, Float64Array] {
  if (!a.some(Number.isNaN) && !b.some(Number.isNaN)) return [a, b];
  const isKnown = (_: number, t: number) => !Number.isNaN(a[t] + b[t]);
  return [a.filter(isKnown), b.filter(isKnown)];
}

/** Their columns, in the data's order. */
function mostInfluential(count: number, tracks: readonly Track[]): number[] {
  const influence = new Float64Array(count);
  for (const { attribution } of tracks) attribution?.assets.forEach((gain, j) => (influence[j] += Math.abs(gain)));
  const ranked = [...influence.keys()].sort((a, b) => influence[b] - influence[a]);
  return ranked.slice(0, MOST_CORRELATED).sort((a, b) => a - b);
}

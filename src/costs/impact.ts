// The square-root law: trading the amount a costs k·σ·a·√(a/V), for a day's standard deviation σ and volume V.
import { z } from 'zod';
import { formatCount } from '../common/index.js';
import { hasPrice, knownOn, type History, type KnownSeries, type NamedSeries } from '../data/index.js';
import { largest, type Vector } from '../math/index.js';
import { scaled, termOf, type Oracle, type Term } from '../terms/index.js';
import { defineCost, type TradeDate, type TradingCost } from './cost.js';

export const LARGE_TRADE = 'LARGE_TRADE';
/** As a share of a day's volume. The law was fitted to smaller trades. */
const LARGE_SHARE = 0.1;
/** The curvature of |d|^1.5 is infinite at 0, so it is taken no nearer than this change in a weight. */
const LEAST_CHANGE = 1e-12;

const impactSchema = z.strictObject({
  volume: z.string().min(1).describe('The name of a series that holds the value traded in each asset in a day.'),
  coefficient: z.number().min(0).optional().describe('The factor k in the cost k·σ·a·√(a/V). Default: 1.'),
});

export default defineCost({
  name: 'impact',
  summary: "Market impact: a trade moves the price by the square root of its share of a day's volume.",
  params: {
    impact: impactSchema
      .nullish()
      .describe('Market impact, which makes a large trade cost more for each unit traded. Default: none.'),
  },
  charges: ({ impact }, history) =>
    impact && impact.coefficient !== 0
      ? { trading: marketImpact(impact.volume, impact.coefficient ?? 1, history) }
      : {},
  inWords: ({ impact }) => !!impact && impact.coefficient !== 0 && 'market impact',
  reads: ({ impact }) => (impact ? { name: impact.volume, path: ['impact', 'volume'] } : undefined),
});

function marketImpact(name: string, coefficient: number, { market, cashColumn, series = {} }: History): TradingCost {
  const { assets, dates } = market;
  let today: { readonly on: TradeDate; readonly known: KnownSeries; readonly scales: number[] } | undefined;
  const factsOf = (on: TradeDate) =>
    today?.on === on ? today : (today = { on, known: knownOn(series[name], dates[on.row]), scales: [] });

  function volumeOf(j: number, on: TradeDate): number {
    const volume = factsOf(on).known.latest(assets[j]);
    if (volume > 0 || hasPrice(market, on.row, j) || on.row === 0) return volume;
    // A delisted asset is sold at its last price, and files often give it a volume of 0 from then on.
    return knownOn(series[name], dates[on.row - 1]).latest(assets[j]);
  }

  /** k·σ/√V. It is 0 where either is unknown: `refusal` stops such a trade, and an asset that is left alone needs neither. */
  function scaleOf(j: number, on: TradeDate): number {
    const { scales } = factsOf(on);
    if (scales[j] !== undefined) return scales[j];
    const scale = j === cashColumn ? 0 : (coefficient * on.dailyStdev(j)) / Math.sqrt(volumeOf(j, on));
    return (scales[j] = Number.isFinite(scale) ? scale : 0);
  }

  const tradedIn = (amounts: Vector) => [...assets.keys()].filter((j) => amounts[j] !== 0 && j !== cashColumn);

  return {
    value: (amount, j, on) => scaleOf(j, on) * Math.abs(amount) * Math.sqrt(Math.abs(amount)),
    slope: (amount, j, on) => 1.5 * scaleOf(j, on) * Math.sign(amount) * Math.sqrt(Math.abs(amount)),
    term({ columns, from, wealth, on }) {
      const scales = from.map((_, j) => scaleOf(columns[j], on) * Math.sqrt(Math.abs(wealth)));
      return impactTerm(scales, from);
    },
    refusal(amounts, on) {
      for (const j of tradedIn(amounts)) {
        const trade = `${assets[j]} is traded on ${dates[on.row]}`;
        if (!(volumeOf(j, on) > 0)) {
          const problem = `gives no volume: ${trade}, but ${whyNoVolume(name, series[name], assets[j], dates[on.row])}`;
          return { path: ['impact', 'volume'], problem, code: 'NO_VOLUME' };
        }
        if (Number.isNaN(on.dailyStdev(j))) {
          const problem = `needs a standard deviation: ${trade}, but has under two returns in the latest decision's window`;
          return { path: ['impact'], problem: `${problem}. Give it a longer history.`, code: 'NO_VOLATILITY' };
        }
      }
      return undefined;
    },
    remark(amounts, on) {
      const shareOf = (j: number) => Math.abs(amounts[j]) / volumeOf(j, on);
      const [j] = tradedIn(amounts)
        .filter((j) => shareOf(j) > LARGE_SHARE)
        .sort((a, b) => shareOf(b) - shareOf(a));
      if (j === undefined) return undefined;
      const percent = formatCount(Math.ceil(100 * shareOf(j)));
      const trade = `A ${amounts[j] > 0 ? 'purchase' : 'sale'} of ${assets[j]} is ${percent}% of a day's volume`;
      const message = `${trade}. Above ${100 * LARGE_SHARE}% its market impact is only a rough guess.`;
      return { code: LARGE_TRADE, message, asset: assets[j] };
    },
  };
}

function whyNoVolume(name: string, series: NamedSeries, asset: string, date: string): string {
  const known = knownOn(series, date);
  const { dates, values } = known.history(asset);
  const otherwise = 'or leave the asset out with data.assets.';
  if (!series.columns.includes(asset)) return `the series ${name} has no column for it. Add one, ${otherwise}`;
  if (dates.length === 0)
    return `the series ${name} has no value for it that is known by then. Add an earlier one, mind its delay, or set a later start.`;
  const latest = `its latest value in the series ${name}, of ${dates.at(-1)},`;
  return Number.isNaN(known.latest(asset))
    ? `${latest} is older than the maxAge of ${series.maxAge} days. Add a newer one, or raise maxAge.`
    : `${latest} is ${values.at(-1)}. Give the money traded in a usual day, or leave the cell empty to keep the value before.`;
}

/** Σ scalesᵢ·|xᵢ − fromᵢ|^1.5. */
function impactTerm(scales: Vector, from: Vector): Term {
  const oracle = (): Oracle => {
    const [changes, curvatures] = [new Float64Array(from.length), new Float64Array(from.length)];
    return {
      evaluate(x, slope) {
        let total = 0;
        for (let j = 0; j < x.length; j++) {
          const change = Math.abs(x[j] - from[j]);
          const rate = scales[j] * Math.sqrt(change);
          total += rate * change;
          if (!slope) continue;
          slope[j] = x[j] < from[j] ? -1.5 * rate : 1.5 * rate;
          // Newton's step takes a change that should vanish to its mirror image. Twice the curvature takes it to 0.
          const hasCrossed = (x[j] - from[j]) * changes[j] < 0;
          curvatures[j] = ((hasCrossed ? 1.5 : 0.75) * scales[j]) / Math.sqrt(Math.max(change, LEAST_CHANGE));
          changes[j] = x[j] - from[j];
        }
        return total;
      },
      addCurvature(asset, factor, column) {
        column[asset] += factor * curvatures[asset];
      },
    };
  };
  const size = largest(scales);
  const term = termOf('market impact', { kind: 'smooth', assets: from.length, size, centre: from, oracle });
  return size > 0 ? term : scaled(0, term);
}

// What assets are ranked by.
import { z } from 'zod';
import { checked, InputError, suggest } from '../common/index.js';
import type { KnownSeriesByName } from '../data/index.js';

/** What is known at a decision, without a copy of it. */
export interface Past {
  readonly assets: readonly string[];
  /** A column for each of `assets`. Only `rows` may be read. */
  readonly returns: Float64Array;
  /** The row of `returns` for each period of the window, oldest first. */
  readonly rows: readonly number[];
  readonly series: KnownSeriesByName;
  /** What cash earned over the window's periods from `first` up to but without `end`. */
  cashReturn(first: number, end: number): number;
}

/** Each goes along the rows, as they lie in memory. `starts` has where each row begins in `returns`. */
type ScoreOfReturns = (returns: Float64Array, starts: readonly number[], columns: readonly number[]) => Float64Array;

function growths(returns: Float64Array, starts: readonly number[], columns: readonly number[], totals?: Float64Array) {
  const prices = new Float64Array(columns.length).fill(1);
  for (const start of starts) {
    for (let k = 0; k < prices.length; k++) prices[k] *= 1 + returns[start + columns[k]];
    if (totals) for (let k = 0; k < prices.length; k++) totals[k] += prices[k];
  }
  return prices;
}

const SCORES = {
  return: (returns, starts, columns) => growths(returns, starts, columns).map((price) => price - 1),

  volatility(returns, starts, columns) {
    const [sums, squares] = [new Float64Array(columns.length), new Float64Array(columns.length)];
    const first = starts[0];
    for (const start of starts) {
      for (let k = 0; k < sums.length; k++) {
        // Measured from the first row, so that a constant return has exactly none.
        const offset = returns[start + columns[k]] - returns[first + columns[k]];
        sums[k] += offset;
        squares[k] += offset * offset;
      }
    }
    return sums.map((total, k) =>
      Math.sqrt(Math.max(0, squares[k] - total ** 2 / starts.length) / (starts.length - 1)),
    );
  },

  /** The last price over the mean of the prices on which the returns end, less 1. */
  trend(returns, starts, columns) {
    const totals = new Float64Array(columns.length);
    return growths(returns, starts, columns, totals).map((price, k) => price / (totals[k] / starts.length) - 1);
  },
} satisfies Record<string, ScoreOfReturns>;

export const seriesName = z.string().min(1).describe("The name of one of the study's series.");

/** The keys that say what assets are ranked by. */
export const scoreShape = {
  by: z
    .union([z.enum(Object.keys(SCORES) as (keyof typeof SCORES)[]), z.strictObject({ series: seriesName })])
    .describe('The score: return, volatility, trend, or { series: NAME } for the latest value in that series.'),
  periods: z.int().min(1).optional().describe('How many returns the score covers. Default: the rest of the window.'),
  skip: z.int().min(0).optional().describe('How many of the latest periods the score skips. Default: 0.'),
};

/** What assets are ranked by, as in a step of `select`. */
export type Score = z.output<z.ZodObject<typeof scoreShape>>;

/** The periods of a window that a score covers: from `first` up to but without `end`. */
export const scoredPeriods = ({ periods, skip = 0 }: Score, length: number) => ({
  first: periods === undefined ? 0 : length - skip - periods,
  end: length - skip,
});

/** Why a window of `length` returns cannot give this score, or undefined. */
export function checkScore({ by, periods, skip }: Score, length: number): string | undefined {
  if (typeof by === 'object')
    return (periods ?? skip) === undefined
      ? undefined
      : "periods and skip have no effect on a series, which gives its latest value. Remove them, or set the series' delay.";
  const least = by === 'volatility' ? 2 : 1;
  if (periods !== undefined && periods < least) return `periods is ${periods}, but a volatility takes 2 or more.`;
  const needed = (periods ?? least) + (skip ?? 0);
  if (needed <= length) return undefined;
  const asked = [periods === undefined ? `periods of ${least} or more` : `periods ${periods}`, skip && `skip ${skip}`];
  const cure = `Set window to ${Math.max(2, needed)} or more${length > 0 ? ', or score fewer periods' : ''}.`;
  return `the ${by} with ${asked.filter(Boolean).join(' and ')} takes ${needed} returns, but the window has ${length}. ${cure}`;
}

const scoreSchema = z.object(scoreShape);

/** A score that a plugin asks for, which may be anything. */
export function checkedScore(given: unknown, length: number, series: KnownSeriesByName): Score {
  const score = checked(scoreSchema, given, 'score');
  const name = typeof score.by === 'object' ? score.by.series : undefined;
  const isUnknown = name !== undefined && !Object.hasOwn(series, name);
  const problem = isUnknown
    ? `there is no series "${name}". ${suggest(name, Object.keys(series))}`
    : checkScore(score, length);
  if (problem) throw new InputError('BAD_SCORE', `score: ${problem}`);
  return score;
}

/** The score of each of `columns`. NaN where a series has no value. */
export function scoresOf(score: Score, { assets, returns, rows, series }: Past, columns: readonly number[]) {
  const { by } = score;
  if (typeof by === 'object') return Float64Array.from(columns, (j) => series[by.series].latest(assets[j]));
  const { first, end } = scoredPeriods(score, rows.length);
  const starts = rows.slice(first, end).map((row) => row * assets.length);
  return SCORES[by](returns, starts, columns);
}

/** The positions that have a score, from the highest or the lowest. Ties go to the earlier. */
export function ranked(scores: ArrayLike<number>, from: 'highest' | 'lowest'): number[] {
  const sign = from === 'highest' ? -1 : 1;
  const scored: number[] = [];
  for (let k = 0; k < scores.length; k++) if (!Number.isNaN(scores[k])) scored.push(k);
  return scored.sort((a, b) => sign * (scores[a] - scores[b]));
}

// The odds that the money lasts, and the fan of wealth, over bootstrapped histories.
import { EMPTIED, neverDecided, type Track } from '../backtest/index.js';
import { brief, counted } from '../common/index.js';
import { normalQuantile, quantileOfSorted } from '../math/index.js';
import type { Lasting } from './evaluation.js';
import type { Run, WealthPath } from './run.js';

/** Every history stores a value for each strategy at each point, so they are few. */
const MOST_INTERVALS = 60;

export const NO_RESULT_NOTE =
  'A history in which a strategy failed or never decided counts against its odds, and is not among its final values.';

export type Outlook = Lasting['strategies'][number];
type Fan = Outlook['wealth'];

export const horizonOf = ({ years }: Lasting): string => counted(Number(years.at(-1)?.toFixed(1)), 'year');

/** After inflation, where that is known. */
export const finalPercentile = ({ wealth, realWealth }: Outlook, percentile: keyof Fan): number | null =>
  (realWealth ?? wealth)[percentile].at(-1) ?? null;

/** The points of the fan, in periods from the first decision: evenly spaced, and then the last. */
export function fanSteps(periods: number): number[] {
  const stride = Math.ceil(periods / MOST_INTERVALS);
  return Array.from({ length: Math.ceil(periods / stride) + 1 }, (_, i) => Math.min(i * stride, periods));
}

/** Values at the points of the fan, with six digits to keep them short. The last is exact. */
export const atSteps = (steps: readonly number[], valueAt: (step: number) => number): number[] =>
  steps.map((step, i) => (i === steps.length - 1 ? valueAt(step) : brief(valueAt(step))));

/** Undefined where the strategy failed or never decided, since nobody knows how its own money would have done. */
export function wealthPathOf(track: Track, steps: readonly number[], periodsPerYear: number): WealthPath | undefined {
  const { status, reason, periods, initialWealth } = track;
  if (status === 'failed' || neverDecided(track)) return undefined;
  const wealth = atSteps(steps, (step) => (step === 0 ? initialWealth : (periods.wealth.at(step - 1) ?? 0)));
  if (status === 'ok') return { wealth };
  // A withdrawal comes at the start of its period, and a loss at the end.
  const ranOutAfter = (periods.length - Number(reason === EMPTIED)) / periodsPerYear;
  return { wealth: wealth.filter((value) => value > 0), ranOutAfter };
}

export function lastingOf({ fan, outcomes }: NonNullable<Run['universes']>): Lasting | null {
  if (!fan) return null;
  const { years, withdraws } = fan;
  const strategies = outcomes[0].strategies.map(({ name }, position) => {
    const paths = outcomes.flatMap(({ strategies, prices }) => {
      const { path } = strategies[position];
      return path ? { ...path, prices } : [];
    });
    const ends = paths.flatMap(({ ranOutAfter }) => ranOutAfter ?? []);
    const [counted, lasted] = [paths.length, paths.length - ends.length];
    const points = counted > 0 ? [...years.keys()] : [];
    return {
      name,
      lasted,
      counted,
      // Failures follow bad returns, so leaving those histories out would flatter the odds.
      odds: counted > 0 ? lasted / outcomes.length : null,
      interval: counted > 0 ? wilsonInterval(lasted, outcomes.length) : null,
      earliestEnd: ends.length > 0 ? Math.min(...ends) : null,
      solvent: points.map((k) => paths.filter(({ wealth }) => k < wealth.length).length / counted),
      wealth: fanOf(points.map((k) => paths.map(({ wealth }) => wealth[k] ?? 0))),
      realWealth: outcomes[0].prices
        ? fanOf(points.map((k) => paths.map(({ wealth, prices = [] }) => (wealth[k] ?? 0) / prices[k])))
        : null,
    };
  });
  return { histories: outcomes.length, years, withdraws, strategies };
}

/** From each point's values in all the histories. */
function fanOf(values: readonly number[][]): Fan {
  const sorted = values.map((ofPoint) => new Float64Array(ofPoint).sort());
  const [p5, p25, median, p75, p95] = [0.05, 0.25, 0.5, 0.75, 0.95].map((p) =>
    sorted.map((ofPoint) => quantileOfSorted(ofPoint, p)),
  );
  return { p5, p25, median, p75, p95 };
}

/** (x + z²/2 ± z·√(x(n − x)/n + z²/4)) / (n + z²), at 95%. */
function wilsonInterval(successes: number, count: number): { lower: number; upper: number } {
  const z = normalQuantile(0.975);
  const spread = z * Math.sqrt((successes * (count - successes)) / count + z ** 2 / 4);
  const [lower, upper] = [-spread, spread].map((side) => (successes + z ** 2 / 2 + side) / (count + z ** 2));
  return { lower: successes === 0 ? 0 : lower, upper: successes === count ? 1 : upper };
}

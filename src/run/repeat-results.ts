// What is kept of a repeat of the study: the metrics, and with flows on a bootstrapped history a few values of wealth.
import { historyOf, isEverPaid, isWithdrawal } from '../backtest/index.js';
import { periodsPerYearOf, type History } from '../data/index.js';
import {
  atSteps,
  fanSteps,
  metricsOf,
  wealthPathOf,
  type RepeatedStrategy,
  type Run,
  type TestedStrategy,
  type UniverseResult,
} from '../evaluate/index.js';
import type { Draw, Plan } from '../study/index.js';
import { unprovedSummary } from './unproved.js';

/** The rows of a history on which a repeat is measured. */
interface Course {
  readonly history: History;
  readonly from: number;
  readonly to: number;
  /** On each of the history's dates. */
  readonly priceIndex?: readonly (number | null)[];
}

/** A simulation has its own dates, rates and prices. Any other universe keeps to those of the study. */
function courseOf({ universe, firstRow }: Draw, { dataset, priceIndex }: Plan): Course {
  const { fromRow, toRow, bootstrap, simulation } = universe;
  if (!simulation)
    return {
      history: dataset.history,
      from: fromRow + firstRow,
      to: toRow,
      priceIndex: bootstrap ? undefined : priceIndex,
    };
  const history = historyOf(universe, dataset.history);
  const index = simulation.inflation === undefined ? undefined : history.series?.[simulation.inflation];
  return { history, from: firstRow, to: simulation.lastRow - fromRow, priceIndex: index && [...index.values] };
}

const periodsPerYearOn = ({ history, from, to }: Course) => periodsPerYearOf(history.market, to, to - from);

const hasFan = ({ universe }: Draw, { study }: Plan) => universe.simulation !== undefined && study.flows.length > 0;

export function universeResult(strategies: readonly TestedStrategy[], draw: Draw, plan: Plan): UniverseResult {
  const course = courseOf(draw, plan);
  const { history, from, to, priceIndex } = course;
  const { assets, dates } = history.market;
  const results = measured(strategies, course, plan.universes?.baseline, plan);
  const result = {
    assets: draw.universe.columns.map((j) => assets[j]),
    from: dates[from],
    to: dates[to],
    strategies: results,
  };
  if (!hasFan(draw, plan)) return result;
  const [steps, periodsPerYear] = [fanSteps(to - from), periodsPerYearOn(course)];
  return {
    ...result,
    prices: priceIndex && atSteps(steps, (step) => Number(priceIndex[from + step]) / Number(priceIndex[from])),
    strategies: results.map((one, i) => ({ ...one, path: wealthPathOf(strategies[i], steps, periodsPerYear) })),
  };
}

/** All the histories of a simulation have the same dates, so any of them gives the times of the fan. */
export function fanOf(draw: Draw, plan: Plan): NonNullable<Run['universes']>['fan'] {
  if (!hasFan(draw, plan)) return undefined;
  const course = courseOf(draw, plan);
  const { history, from, to } = course;
  const periodsPerYear = periodsPerYearOn(course);
  return {
    years: fanSteps(to - from).map((step) => step / periodsPerYear),
    withdraws: plan.study.flows.some((flow) => isWithdrawal(flow) && isEverPaid(flow, history.market, from)),
  };
}

export function measured(
  strategies: readonly TestedStrategy[],
  course: Course,
  baseline: string | undefined,
  { study }: Plan,
): RepeatedStrategy[] {
  const { history, from, to, priceIndex } = course;
  const { market, riskFree } = history;
  const timeline = {
    dates: market.dates.slice(from, to + 1),
    periodsPerYear: periodsPerYearOn(course),
    riskFree: riskFree.earned.subarray(from + 1, to + 1),
    priceIndex: priceIndex?.slice(from, to + 1),
    riskAversion: study.evaluation.riskAversion,
  };
  const benchmark = strategies.find(({ name }) => name === baseline);
  return strategies.map((strategy) => ({
    name: strategy.name,
    status: strategy.status,
    fallbacks: strategy.rebalances.fallbacks,
    ...unprovedSummary(strategy),
    metrics: metricsOf(strategy, timeline, benchmark),
  }));
}

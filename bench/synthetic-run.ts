// A seeded run of any size, with weights and costs but no solver, on which the report is tried and timed.
import { Periods, rebalancesOf, type AccountPeriod, type Rebalance } from '../src/backtest/index.js';
import type { Run, TestedStrategy } from '../src/evaluate/index.js';
import { dot, Random, sum } from '../src/math/index.js';
import { simulateReturns } from './simulated-returns.js';

export interface RunShape {
  /** Their names, or how many. The first is the benchmark, and holds equal weights. */
  readonly strategies?: number | readonly string[];
  readonly assets?: number | readonly string[];
  readonly periods?: number;
  readonly frequency?: 'daily' | 'weekly';
  /** Adds a cell for each combination of these values. */
  readonly grid?: Readonly<Record<string, readonly unknown[]>>;
  readonly costRate?: number;
}

const FORECAST = { mean: 0.003, stdev: 0.014, var95: 0.02, cvar95: 0.028 };

const namesOf = (given: number | readonly string[], stem: string): readonly string[] =>
  typeof given === 'number' ? Array.from({ length: given }, (_, i) => `${stem} ${i + 1}`) : given;

function combinations(grid: NonNullable<RunShape['grid']>): Record<string, unknown>[] {
  return Object.entries(grid).reduce<Record<string, unknown>[]>(
    (cells, [key, values]) => cells.flatMap((cell) => values.map((value) => ({ ...cell, [key]: value }))),
    [{}],
  );
}

/** Holds weights that wander at random, by `restlessness` a period. */
function wanderer(
  name: string,
  restlessness: number,
  dates: readonly string[],
  market: readonly number[][],
  costRate: number,
): TestedStrategy {
  const random = new Random(name);
  const scores = market[0].map(() => 8 * restlessness * random.normal());
  const gains = scores.map(() => 0);
  const rebalances: Rebalance[] = [];
  const periods: AccountPeriod[] = [];
  const { mean, stdev, var95, cvar95 } = FORECAST;
  const hope = 1 + restlessness;
  const expected = { mean: mean * hope, stdev: stdev / hope, var95: var95 / hope, cvar95: cvar95 / hope };
  let [wealth, held] = [100, new Float64Array(scores.length)];
  market.forEach((returns, k) => {
    const sizes = scores.map((score, i) => Math.exp((scores[i] = 0.99 * score + restlessness * random.normal())));
    const total = sum(sizes);
    const weights = Float64Array.from(sizes, (size) => size / total);
    const trades = weights.map((weight, i) => wealth * (weight - held[i]));
    const traded = sum(trades.map(Math.abs));
    const turnover = k === 0 ? null : traded / wealth / 2;
    rebalances.push({ date: dates[k], tradedOn: dates[k], weights, status: 'ok', expected, turnover });
    const [grossReturn, tradingCost] = [dot(weights, returns), costRate * traded];
    const netReturn = (1 - tradingCost / wealth) * (1 + grossReturn) - 1;
    weights.forEach((weight, i) => (gains[i] += (wealth - tradingCost) * weight * returns[i]));
    wealth *= 1 + netReturn;
    periods.push({ flow: 0, traded, tradingCost, holdingCost: 0, netReturn, grossReturn, wealth });
    held = weights.map((weight, i) => (weight * (1 + returns[i])) / (1 + grossReturn));
  });
  const track = {
    name,
    initialWealth: 100,
    periods: Periods.of(periods),
    rebalances: rebalancesOf(rebalances, dates),
    delistings: [],
    attribution: { assets: gains, cash: 0, costs: sum(periods.map(({ tradingCost }) => tradingCost)) },
    finalWeights: [...held],
  };
  return { ...track, status: 'ok', use: 'wanderer', params: { restlessness }, listed: true };
}

export function syntheticRun({
  strategies = 15,
  assets = 20,
  periods = 442,
  frequency = 'weekly',
  grid,
  costRate = 0.001,
}: RunShape = {}): Run {
  const assetNames = namesOf(assets, 'Asset');
  const step = frequency === 'weekly' ? 7 : 1;
  const dates = Array.from({ length: periods + 1 }, (_, k) =>
    new Date(Date.UTC(2001, 0, 5 + step * k)).toISOString().slice(0, 10),
  );
  const sharpes = assetNames.map(() => 0.01 * step);
  const columns = simulateReturns(new Random('market'), periods, sharpes, {
    dof: 5,
    correlation: 0.4,
    clustered: true,
  });
  const market = Array.from({ length: periods }, (_, k) => columns.map((column) => column[k]));
  const named = namesOf(strategies, 'Strategy').map((name, i) =>
    wanderer(name, i && 0.1 + (i % 9) / 30, dates, market, costRate),
  );
  const cells = (grid ? combinations(grid) : []).map((values): TestedStrategy => {
    const name = `sweep ${Object.entries(values)
      .map((pair) => pair.join('='))
      .join(' ')}`;
    return { ...wanderer(name, 0.2, dates, market, costRate), cell: { family: 'sweep', values } };
  });
  return {
    title: 'A synthetic study',
    version: '0.0.0',
    study: { window: 100 },
    dataHash: '0123456789abcdef'.repeat(4),
    assets: assetNames,
    dates,
    frequency,
    periodsPerYear: frequency === 'weekly' ? 52 : 365,
    riskFree: market.map(() => 0),
    strategies: [...named, ...cells],
    benchmark: named[0].name,
    warnings: [],
    frontiers: [],
  };
}

import { runOfReturns, simulateReturns } from '../../bench/simulated-returns.js';
import { Periods, rebalancesOf } from '../../src/backtest/index.js';
import { evaluate, metricsOf } from '../../src/evaluate/index.js';
import { Random } from '../../src/math/index.js';

export { runOfReturns };

/** Fat-tailed, correlated series with these true Sharpe ratios a period. */
export const simulated = (periods, sharpes, seed = 1) =>
  simulateReturns(new Random('fixture', seed), periods, sharpes, { dof: 5, correlation: 0.9 }).map((series) => [
    ...series,
  ]);

/** The run with `changes[i]` laid over its strategy i. Periods and rebalances may be given as lists. */
export const withStrategies = (run, changes) => ({
  ...run,
  strategies: run.strategies.map((strategy, i) => {
    const { periods, rebalances, ...rest } = { ...strategy, ...changes[i] };
    return { ...rest, periods: Periods.of([...periods]), rebalances: rebalancesOf([...rebalances], run.dates) };
  }),
});

export const failedAfter = (run, place, periods) =>
  withStrategies(run, {
    [place]: {
      status: 'failed',
      endedOn: run.dates[periods],
      periods: [...run.strategies[place].periods].slice(0, periods),
    },
  });

export const evaluateReturns = (series, options) => evaluate(runOfReturns(series), options);

export function measureReturns(returns, { benchmark, ...timeline } = {}) {
  const run = runOfReturns(benchmark ? [returns, benchmark] : [returns]);
  return metricsOf(run.strategies[0], { ...run, ...timeline }, run.strategies[1]);
}

/**
 * The track of an account that holds `weights`, with these gross returns. In each period it turns over `turnover`, one
 * way, after a first purchase of everything, and pays `bps` on what it trades. `flows` come at the start of a period.
 */
export function tradedTrack(
  returns,
  dates,
  { turnover = 0, bps = 0, flows = [], weights = [0.5, 0.5], var95 = 0.03 } = {},
) {
  let wealth = 100;
  const periods = returns.map((grossReturn, k) => {
    const flow = flows[k] ?? 0;
    const before = wealth + flow;
    const share = k === 0 ? 1 : 2 * turnover;
    const after = before / (1 + (bps / 10_000) * share);
    wealth = after * (1 + grossReturn);
    return {
      flow,
      traded: after * share,
      tradingCost: before - after,
      holdingCost: 0,
      grossReturn,
      netReturn: wealth / before - 1,
      wealth,
    };
  });
  const rebalances = returns.map((_, k) => ({
    date: dates[k],
    tradedOn: dates[k],
    weights: Float64Array.from(weights),
    status: 'ok',
    expected: { mean: 0.01, stdev: 0.02, var95, cvar95: 0.04 },
    turnover: k === 0 ? null : turnover,
  }));
  return { use: 'plugin', status: 'ok', initialWealth: 100, periods, rebalances };
}

/** A run of accounts that trade: each is `[returns, settings]`, and the first is the benchmark. */
export function tradedRun(...accounts) {
  const run = runOfReturns(accounts.map(([returns]) => returns));
  return withStrategies(
    run,
    accounts.map(([returns, settings]) => tradedTrack(returns, run.dates, settings)),
  );
}

export const average = (values) => values.reduce((total, value) => total + value, 0) / values.length;

export function sharpeOf(returns) {
  const mean = average(returns);
  return mean / Math.sqrt(returns.reduce((total, value) => total + (value - mean) ** 2, 0) / (returns.length - 1));
}

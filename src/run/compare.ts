// The strategies of several stored runs, set against each other.
import { EMPTIED, neverDecided, rebalancesOf, trackOfReturns } from '../backtest/index.js';
import { hashOf, InputError, suggest, version } from '../common/index.js';
import { periodsPerYearOf } from '../data/index.js';
import {
  evaluationOptionsOf,
  flawOfFactors,
  hasFlows,
  type EvaluatedRun,
  type Run,
  type TestedStrategy,
} from '../evaluate/index.js';
import { evaluateEachOnce } from './copies.js';
import { settingDifferences } from './differences/differences.js';

/** The strategies of several runs, on the dates that they share, against `benchmark` or the first run's. */
export function compareStoredRuns(runs: readonly Run[], benchmark?: string): EvaluatedRun {
  const [first] = runs;
  const dates = sharedDates(runs);
  const assets = [...new Set(runs.flatMap((run) => run.assets))];
  const label = (run: Run, name: string) => `${name} (run ${run.id})`;
  const dropsFlows = isAnyCut(runs, dates) && runs.some(hasFlows);
  const all = runs.flatMap((run) =>
    run.strategies.map((strategy) => ({
      ...within(strategy, run, dates, assets, dropsFlows),
      name: label(run, strategy.name),
    })),
  );
  const names = all.map(({ name }) => name);
  const chosen = [benchmark, label(first, benchmark ?? first.benchmark)].find(
    (name) => name !== undefined && names.includes(name),
  );
  if (chosen === undefined)
    throw new InputError(
      'BAD_OPTIONS',
      `The benchmark "${benchmark}" is in none of the runs. ${suggest(benchmark ?? '', names)}`,
    );

  // What was tried for any of the runs was tried for this comparison too.
  const trials = Math.max(...runs.map((run) => evaluationOptionsOf(run)?.trials ?? 0)) || undefined;
  const options = { ...evaluationOptionsOf(first), trials };
  const differences = settingDifferences(
    runs.map((run) => ({ ...run, results: run.strategies.map(({ periods }) => periods.wealth.at(-1) ?? null) })),
  );
  const { factors, warnings: ofFactors } = sharedFactors(runs, dates);
  const run: Run = {
    title: `Runs ${runs.map(({ id }) => id).join(', ')}`,
    version,
    study: { runs: Object.fromEntries(runs.map(({ id, study }) => [id, study])), evaluation: options, differences },
    dataHash: hashOf(runs.map(({ dataHash }) => dataHash)),
    assets,
    dates,
    frequency: first.frequency,
    periodsPerYear: periodsPerYearOn(dates, first),
    riskFree: periodsOn(dates, first, first.riskFree),
    priceIndex: first.priceIndex?.slice(first.dates.indexOf(dates[0])).slice(0, dates.length),
    factors,
    strategies: all.filter(({ listed, name }) => listed || name === chosen),
    benchmark: chosen,
    warnings: [
      ...adjustments(runs, dates),
      ...ofFactors,
      ...runs.flatMap(({ id, warnings }) =>
        warnings.map((warning) => ({ ...warning, message: `Run ${id}: ${warning.message}` })),
      ),
    ],
    frontiers: [],
  };
  return evaluateEachOnce(run);
}

/** Of one value for each period of a run, those between the shared dates. */
function periodsOn<Value>(dates: readonly string[], run: Run, values: readonly Value[]): Value[] {
  const start = run.dates.indexOf(dates[0]);
  return values.slice(start, start + dates.length - 1);
}

/** Every strategy is regressed on the factors of the first run that has any. */
function sharedFactors(runs: readonly Run[], dates: readonly string[]): Pick<Run, 'factors' | 'warnings'> {
  const given = runs.flatMap((run) => {
    const columns = Object.entries(run.factors ?? {}).map(([name, all]) => [name, periodsOn(dates, run, all)] as const);
    return run.factors ? { id: run.id, factors: Object.fromEntries(columns) } : [];
  });
  if (given.length === 0) return { warnings: [] };
  const [{ id, factors }] = given;
  const flaw = flawOfFactors(factors);
  if (flaw?.isFatal) {
    const message = `There is no regression on the factors of run ${id}: on the shared dates ${flaw.problem}.`;
    return { warnings: [{ code: 'BAD_FACTORS', message }] };
  }
  const warnings = given
    .filter((other) => hashOf(other.factors) !== hashOf(factors))
    .map((other) => ({
      code: 'RUNS_DIFFER',
      message: `Run ${other.id} has other factors. Those of run ${id} are used.`,
    }));
  return { factors, warnings };
}

/** A year that was counted over all of a run's dates is counted again over the shared ones. */
function periodsPerYearOn(shared: readonly string[], { dates, frequency, periodsPerYear }: Run): number {
  const isCounted = periodsPerYear === periodsPerYearOf({ dates, frequency });
  if (!isCounted) return periodsPerYear;
  return periodsPerYearOf({ dates, frequency }, dates.indexOf(shared[shared.length - 1]), shared.length - 1);
}

function sharedDates([first, ...others]: readonly Run[]): string[] {
  let dates = [...first.dates];
  for (const other of others) {
    const refuse = (problem: string) =>
      new InputError('RUNS_DIFFER', `Run ${other.id} cannot be compared with run ${first.id}: ${problem}.`);
    if (other.frequency !== first.frequency)
      throw refuse(`it is ${other.frequency}, not ${first.frequency}. Run both at one frequency`);
    const own = new Set(other.dates);
    dates = dates.filter((date) => own.has(date));
    if (dates.length < 2) throw refuse('they share no period. Run both on the same dates');
  }
  for (const run of [first, ...others]) {
    const start = run.dates.indexOf(dates[0]);
    const stray = dates.findIndex((date, k) => run.dates[start + k] !== date);
    if (stray < 0) continue;
    throw new InputError(
      'RUNS_DIFFER',
      `Run ${run.id} has ${run.dates[start + stray]}, and another run does not. Run both on one calendar.`,
    );
  }
  return dates;
}

const isAnyCut = (runs: readonly Run[], dates: readonly string[]) =>
  runs.some((run) => run.dates.length > dates.length);

/**
 * A strategy on the shared dates and all the assets. One that starts earlier keeps its returns alone: its account does not
 * start there. The others must then drop their flows too, or the final values could not be compared.
 */
function within(
  strategy: TestedStrategy,
  run: Run,
  dates: readonly string[],
  assets: readonly string[],
  dropsFlows: boolean,
): TestedStrategy {
  const { use, params, listed, stages, attribution } = strategy;
  if (dropsFlows || dates.length < run.dates.length) {
    const returns = periodsOn(dates, run, [...strategy.periods.netReturn]);
    const { status, endedOn, reason } = strategy;
    // Without its withdrawals the account would have gone on, but nobody knows how.
    const emptied = {
      status: 'failed',
      endedOn,
      reason: 'Withdrawals emptied its account, so it has no later returns.',
    } as const;
    const ending = returns.length < dates.length - 1 && (reason === EMPTIED ? emptied : { status, endedOn, reason });
    const track = trackOfReturns(strategy.name, returns, dates, strategy.initialWealth);
    return { ...track, ...ending, use, params, listed, stages, neverDecided: neverDecided(strategy) };
  }
  const columns = assets.map((asset) => run.assets.indexOf(asset));
  const widen = (values: ArrayLike<number>) => Float64Array.from(columns, (j) => values[j] ?? 0);
  const widenList = (values: readonly number[]) => (values.length > 0 ? [...widen(values)] : []);
  const widened = Array.from(strategy.rebalances, (rebalance) => ({
    ...rebalance,
    weights: widen(rebalance.weights),
    tradedWeights: rebalance.tradedWeights && widen(rebalance.tradedWeights),
  }));
  return {
    ...strategy,
    rebalances: rebalancesOf(widened, dates),
    attribution: attribution && { ...attribution, assets: widenList(attribution.assets) },
    finalWeights: widenList(strategy.finalWeights),
    contributions: undefined,
    cell: undefined,
    tuning: undefined,
  };
}

function adjustments(runs: readonly Run[], dates: readonly string[]): Run['warnings'] {
  const rateOf = (run: Run) => [periodsPerYearOn(dates, run), ...periodsOn(dates, run, run.riskFree)].join();
  return runs.flatMap((run) => {
    const cut = `Run ${run.id} is cut to ${dates[0]} to ${dates.at(-1)}, and only its returns after costs are used.`;
    const isCut = run.dates.length > dates.length;
    const flows = `The deposits and withdrawals of run ${run.id} are ignored, since the runs do not cover the same dates.`;
    const rate = `Run ${run.id} has another risk-free rate or length of year. Those of run ${runs[0].id} are used.`;
    return [
      ...(isCut ? [{ code: 'RUN_CUT', message: cut }] : []),
      ...(isAnyCut(runs, dates) && hasFlows(run) ? [{ code: 'FLOWS_IGNORED', message: flows }] : []),
      ...(rateOf(run) === rateOf(runs[0]) ? [] : [{ code: 'RUNS_DIFFER', message: rate }]),
    ];
  });
}

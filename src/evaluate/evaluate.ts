import { checked, InputError } from '../common/index.js';
import { momentsOf } from '../math/index.js';
import { subtract } from './arithmetic.js';
import { drawResamplings, type Resampling } from './block-bootstrap.js';
import { summariseCapacity } from './capacity.js';
import { compare } from './comparisons.js';
import { eliminateInferior } from './confidence-set.js';
import { luckHurdle, probabilisticSharpe } from './deflated-sharpe.js';
import { drawdownEpisodes } from './drawdowns.js';
import type { ConfidenceSet, Evaluation, PeriodEvaluation } from './evaluation.js';
import { allowingForFactors } from './factor-leads.js';
import { factorModelOf, regressOnFactors } from './factor-regression.js';
import { checkForecasts } from './forecasts.js';
import { Meter } from './metrics.js';
import { evaluationSchema, type EvaluationOptions, type NamedPeriod } from './options.js';
import type { Run } from './run.js';
import { withSample, type TestableStrategy } from './sampled-strategy.js';
import { calendarSpans, type Span } from './series.js';
import { hasSlowDependence } from './slow-dependence.js';
import { overfittingOf, tuningOf } from './sweeps.js';
import type { TrackColumns } from './track-columns.js';
import { summariseUniverses } from './universes.js';
import { verdictOf } from './verdict.js';
import { namesOf } from './wording.js';

const DRAWDOWNS_LISTED = 5;

/** Measures every strategy of a run, tests it against the benchmark, and says in plain words what the tests show. */
export function evaluate(run: Run, options: EvaluationOptions = {}): Evaluation {
  const settings = checked(evaluationSchema, options, 'evaluation options');
  const { significance } = settings;
  const { dates, periodsPerYear } = run;
  const place = placeOfBenchmark(run);
  const meter = new Meter({ ...run, riskAversion: settings.riskAversion }, run.strategies[place]);
  const spans = { years: calendarSpans(dates, 'year'), periods: settings.periods.map((named) => spanOf(named, dates)) };
  const model = run.factors && factorModelOf(run.factors);

  const measured = run.strategies.map((tested) => {
    const account = meter.open(tested);
    const factors =
      model && tested.status === 'ok'
        ? regressOnFactors(subtract(account.net, meter.riskFree), model, periodsPerYear)
        : null;
    const figures = { ...measure(account, meter, spans, run), factors };
    return { figures, strategy: withSample(tested, figures.metrics.sharpe, account.net, meter.riskFree) };
  });
  const strategies = measured.map(({ strategy }) => strategy);
  const benchmark = strategies[place];
  // A 1/n that is run only for reference was not tried, and takes no part in any test.
  const entrants = strategies.filter((strategy) => strategy.listed || strategy === benchmark);
  const testable = entrants.filter((strategy) => strategy.sample !== undefined);
  const rivals = entrants.filter((strategy) => strategy !== benchmark);

  const tried = Math.max(1, rivals.filter(({ neverDecided }) => !neverDecided).length);
  const trials = Math.max(tried, settings.trials ?? 0);
  const unseenTrials = trials - tried;
  const triedSharpes = rivals.flatMap(({ sample, sharpe }) => (sample ? sharpe / Math.sqrt(periodsPerYear) : []));
  const hurdle = luckHurdle(triedSharpes, { all: trials, unseen: unseenTrials }, meter.whole.end);
  const resamplings = drawResamplings(meter.whole.end, settings.resamples, settings.seed);
  const isRunSlow = hasSlowDependence(testable.map(({ sample }) => sample));
  const design = { resamplings, isRunSlow, significance, periodsPerYear, unseenTrials };

  const evaluated = measured.map(({ figures, strategy }) => ({
    ...figures,
    neverDecided: strategy.neverDecided,
    // The benchmark was not picked from among the trials, so there is no luck of selection to take off.
    deflatedSharpe:
      strategy.sample && strategy !== benchmark ? probabilisticSharpe(momentsOf(strategy.sample.excess), hurdle) : null,
  }));
  const { comparisons, slowDependence } = compare(rivals, benchmark, design);
  const evidence = {
    benchmark: benchmark.name,
    significance,
    trials,
    strategies: evaluated,
    comparisons: model
      ? allowingForFactors(comparisons, rivals, benchmark, { ...design, model, slowDependence })
      : comparisons,
    slowDependence,
    confidenceSet: confidenceSetOf(testable, isRunSlow ? resamplings.long : resamplings.usual, significance),
    overfitting: overfittingOf(testable, benchmark.name, periodsPerYear),
    tuning: tuningOf(strategies),
    universes: run.universes ? summariseUniverses(run.universes) : null,
    ...summariseCapacity(run, evaluated),
  };
  return { verdict: verdictOf(run, evidence), ...evidence };
}

function placeOfBenchmark({ strategies, benchmark }: Run): number {
  const place = strategies.findIndex(({ name }) => name === benchmark);
  if (place >= 0) return place;
  const names = strategies.map(({ name }) => `"${name}"`).join(', ');
  throw new InputError('UNKNOWN_BENCHMARK', `The benchmark "${benchmark}" is not in the run. Choose from ${names}.`);
}

/** The returns that end on the period's dates. */
function spanOf({ name, from, to }: NamedPeriod, dates: readonly string[]): Span {
  const ends = dates.slice(1);
  const start = from ? ends.filter((date) => date < from).length : 0;
  return { name, start, end: to ? ends.filter((date) => date <= to).length : ends.length };
}

function measure(account: TrackColumns, meter: Meter, spans: Record<'years' | 'periods', Span[]>, { dates }: Run) {
  const over = (span: Span): PeriodEvaluation => ({
    name: span.name,
    from: span.end > span.start ? dates[span.start + 1] : null,
    to: span.end > span.start ? dates[span.end] : null,
    observations: span.end - span.start,
    metrics: meter.metrics(account, span),
  });
  const deepest = drawdownEpisodes(account.net).slice(0, DRAWDOWNS_LISTED);
  return {
    name: account.track.name,
    metrics: meter.metrics(account, meter.whole),
    beforeCosts: meter.beforeCosts(account),
    fallbacks: account.track.rebalances.fallbacks,
    drawdowns: deepest.map(({ depth, peak, trough, recovery }) => ({
      depth,
      peak: dates[peak],
      trough: dates[trough],
      recovery: recovery === null ? null : dates[recovery],
    })),
    years: spans.years.map(over),
    periods: spans.periods.map(over),
    forecasts: checkForecasts(account),
  };
}

function confidenceSetOf(testable: TestableStrategy[], resampling: Resampling, level: number): ConfidenceSet | null {
  if (testable.length < 2) return null;
  const names = namesOf(testable);
  const samples = testable.map(({ sample }) => sample);
  const excluded = new Set(eliminateInferior(samples, resampling, level).map((place) => names[place]));
  return { included: names.filter((name) => !excluded.has(name)), excluded: [...excluded] };
}

export interface EvaluatedRun {
  readonly run: Run;
  readonly evaluation: Evaluation;
}

export const evaluationOptionsOf = (run: Run) => (run.study as { evaluation?: EvaluationOptions }).evaluation;

/** The statistics follow from a run alone, with the options and the seed in its study. */
export const withEvaluation = (run: Run): EvaluatedRun => ({
  run,
  evaluation: evaluate(run, evaluationOptionsOf(run)),
});

import { frontier, frontierCharts } from '../analysis/index.js';
import { flowOn, trackOfReturns, type WalkEvent } from '../backtest/index.js';
import { TailwalkError, type ChartPage, type Warning } from '../common/index.js';
import { assetStatisticsOf, withEvaluation, type EvaluatedRun, type TestedStrategy } from '../evaluate/index.js';
import type { Plan } from '../study/index.js';
import { executorOf, type Host, type Recorder } from './host.js';
import { incidentsOf, incidentsOfCapacity, incidentsOfUniverses } from './incidents.js';
import { outlineOf, SERIES_BENCHMARK } from './outline.js';
import { announce, findRemainingWork } from './remaining-work.js';
import { runRepeats } from './repeats.js';
import { partOfSeries } from './tasks/walked-part.js';
import { unprovedInRepeats } from './unproved.js';
import { watchUnsaved } from './unsaved.js';
import { walkAll, type WalkOptions } from './walk-all.js';

/** Each strategy's events come in the order of its dates. Work that is reused emits none. */
export type RunEvent =
  | { readonly type: 'notice'; readonly message: string }
  /** In periods, summed over strategies, universes and sizes. Reused work is not counted. */
  | { readonly type: 'progress'; readonly done: number; readonly total: number }
  | (WalkEvent & { readonly strategy: string });

export interface RunControl {
  /** Stops the run. What is done stays in any database, and the same call resumes. */
  readonly signal?: AbortSignal;
  readonly onEvent?: (event: RunEvent) => void;
}

/** What a caller that wants less than the library's whole result and events does need. */
export interface Shown {
  /** The strategies whose weights it reads. Default: all. */
  readonly weightsOf?: (evaluated: EvaluatedRun) => readonly TestedStrategy[];
  /** False where `onEvent` wants only notices and progress. */
  readonly walkEvents?: boolean;
}

/** A stored run of more strategies leaves their weights in the database, and reads back those that are shown. */
const MOST_WITH_WEIGHTS = 100;

/** Runs a plan to its end: walks, stores and evaluates. */
export async function runPlan(plan: Plan, host: Host, control: RunControl, shown: Shown = {}): Promise<EvaluatedRun> {
  const outline = outlineOf(plan);
  const recorder = await host.record?.(outline);
  try {
    const { strategies, universes, capacity } = await walk(plan, host, control, shown, recorder);
    for (const series of benchmarkSeries(plan, outline.dates)) {
      await recorder?.append(strategies.length, partOfSeries(series, outline.dates));
      strategies.push(series);
    }
    const warnings = [
      ...plan.warnings,
      ...incidentsOf(strategies),
      ...incidentsOfUniverses(universes),
      ...incidentsOfCapacity(capacity ?? []),
      ...unprovedInRepeats([...(universes?.outcomes ?? []), ...(capacity ?? [])]),
    ];
    const frontiers = await drawFrontiers(plan, host, warnings);
    const stored = strategies.map((strategy, i) => {
      const { params, cell, stages } = outline.strategies[i];
      return { ...strategy, params, cell, stages };
    });
    const evaluated = withEvaluation({
      ...outline,
      id: recorder?.run.id,
      strategies: stored,
      warnings,
      frontiers,
      universes,
      capacity,
      assetStatistics: assetStatisticsOf(plan.dataset.history.market, outline, strategies),
    });
    await recorder?.finish(evaluated);
    if (recorder) await readBackWeights(evaluated, shown, recorder);
    return evaluated;
  } finally {
    await recorder?.close();
  }
}

async function readBackWeights(evaluated: EvaluatedRun, { weightsOf }: Shown, recorder: Recorder): Promise<void> {
  for (const strategy of weightsOf?.(evaluated) ?? []) {
    const position = evaluated.run.strategies.indexOf(strategy);
    if (!strategy.rebalances.hasWeights) strategy.rebalances.restoreWeights(await recorder.readTargets(position));
  }
}

async function walk(plan: Plan, host: Host, { signal, onEvent }: RunControl, shown: Shown, recorder?: Recorder) {
  const { dataset, document, study } = plan;
  const notify = (message: string) => onEvent?.({ type: 'notice', message });
  const keepsWeights = !recorder || !shown.weightsOf || plan.strategies.length <= MOST_WITH_WEIGHTS;
  const work = await findRemainingWork(plan, recorder, keepsWeights);
  const local = executorOf(host, work.workload, dataset);
  const stop = () => void Promise.allSettled([local.close(), host.queue?.close()]);
  signal?.addEventListener('abort', stop);
  try {
    signal?.throwIfAborted();
    if (onEvent) (await announce(plan, work, local, host.queue !== undefined)).forEach(notify);
    let done = 0;
    const onProgress = (periods: number) =>
      onEvent?.({ type: 'progress', done: (done += periods), total: work.periods });
    const options = { dataset, document, executor: host.queue ?? local, signal, timeout: study.timeout, onProgress };
    const unsaved = watchUnsaved(plan, work, notify, signal);
    const own: WalkOptions = {
      ...options,
      keepsWeights,
      earlier: work.earlier,
      onPart: (position) => unsaved.saved(position),
      store: recorder?.append.bind(recorder),
      onEvent:
        onEvent && shown.walkEvents !== false
          ? (position, event) => onEvent({ ...event, strategy: plan.strategies[position].name })
          : undefined,
    };
    return {
      strategies: await walkAll(plan.strategies, own).finally(unsaved.stop),
      ...(await runRepeats(plan, work.repeats, work.outcomes, options, recorder)),
    };
  } catch (error) {
    throw signal?.aborted ? signal.reason : error;
  } finally {
    signal?.removeEventListener('abort', stop);
    await local.close();
  }
}

/** A benchmark that is a series gets the same deposits and withdrawals as the strategies. */
function benchmarkSeries({ series, strategies, dataset }: Plan, dates: readonly string[]): TestedStrategy[] {
  if (!series) return [];
  const [{ settings }] = strategies;
  const { firstRow, initialWealth } = settings;
  const flowAt = (k: number, wealth: number) => flowOn(dataset.history, settings, firstRow + k, wealth);
  const track = trackOfReturns(series.name, series.returns.subarray(firstRow + 1), dates, initialWealth, flowAt);
  return [{ ...track, ...SERIES_BENCHMARK }];
}

/** A frontier that cannot be drawn must not cost the run. */
async function drawFrontiers({ frontiers = [] }: Plan, { highs }: Host, warnings: Warning[]): Promise<ChartPage[]> {
  const pages: ChartPage[] = [];
  for (const { input, options } of frontiers) {
    try {
      pages.push(frontierCharts(await frontier(input, options, highs)));
    } catch (error) {
      if (!(error instanceof TailwalkError)) throw error;
      const date = input.window.dates.at(-1);
      warnings.push({ code: 'NO_FRONTIER', message: `There is no frontier for ${date}. ${error.message}`, date });
    }
  }
  return pages;
}

import type { ChartPage, FrontierInput, FrontierOptions } from '../analysis/index.js';
import { eventsOf, flowOn, trackOfReturns, type Track, type WalkEvent } from '../backtest/index.js';
import { TailwalkError, type Warning } from '../common/index.js';
import { evaluate, type Evaluation, type Run } from '../evaluate/index.js';
import { checkExecution, connectQueue, localExecutor, type ExecutionOptions } from '../node/index.js';
import type { Recorder, RunOutline } from '../node/store/index.js';
import { frontierInputOn, type Plan } from '../study/index.js';
import { incidentsOf, incidentsOfUniverses } from './incidents.js';
import { outlineOf } from './outline.js';
import { announce, findRemainingWork } from './remaining-work.js';
import { runUniverses } from './run-universes.js';
import type { Executor } from './tasks/task.js';
import { watchUnsaved } from './unsaved.js';
import { walkAll, type WalkOptions } from './walk-all.js';

/** Each strategy's events come in the order of its dates. Work that is reused emits none. */
export type RunEvent =
  | { readonly type: 'notice'; readonly message: string }
  /** In periods, summed over strategies and universes. Reused work is not counted. */
  | { readonly type: 'progress'; readonly done: number; readonly total: number }
  | (WalkEvent & { readonly strategy: string });

export interface ExecuteOptions extends ExecutionOptions {
  /** The SQLite file in which to keep the run. Left out: nothing is stored, reused or resumed. */
  readonly db?: string;
  /** Compute everything, whatever the database holds. */
  readonly fresh?: boolean;
  /** Stops the run. What is done stays in the database, and the same call resumes. */
  readonly signal?: AbortSignal;
  readonly onEvent?: (event: RunEvent) => void;
}

export interface EvaluatedRun {
  readonly run: Run;
  readonly evaluation: Evaluation;
}

/** Runs a plan to its end: walks, stores and evaluates. */
export async function execute(plan: Plan, options: ExecuteOptions): Promise<EvaluatedRun> {
  checkExecution(options, plan);
  const outline = outlineOf(plan);
  const frontiers = plan.study.frontiers.map(({ date, ...frontier }, i) => {
    const place = plan.document.place(['frontiers', i, 'date']);
    return { frontier, input: frontierInputOn(date, place, plan.study, plan.dataset.history, plan.document) };
  });
  const notify = (message: string) => options.onEvent?.({ type: 'notice', message });
  const queue = options.queue === undefined ? undefined : await connectQueue(options.queue, notify);
  let recorder: Recorder | undefined;
  try {
    if (options.db !== undefined) {
      const { Recorder } = await import('../node/store/recorder.js');
      recorder = await Recorder.begin(options.db, outline, { fresh: options.fresh, signal: options.signal, notify });
    }
    const walked = await compute(plan, options, recorder, queue);
    const run = await complete(plan, outline, walked, frontiers, recorder);
    const evaluation = evaluate(run, plan.study.evaluation);
    await recorder?.finish(run, evaluation);
    return { run, evaluation };
  } finally {
    await queue?.close();
    await recorder?.close();
  }
}

async function compute(
  plan: Plan,
  { workers, signal, onEvent }: ExecuteOptions,
  recorder?: Recorder,
  queue?: Executor,
) {
  const { dataset, strategies: members, study, universes } = plan;
  const survey = await findRemainingWork(plan, recorder);
  const local = localExecutor(survey.workload, dataset.history.market.assets.length, queue ? 1 : workers);
  const executor = queue ?? local;
  const stop = () => void Promise.allSettled([local.close(), queue?.close()]);
  signal?.addEventListener('abort', stop);
  try {
    signal?.throwIfAborted();
    if (onEvent)
      for (const message of await announce(plan, survey, local, queue !== undefined))
        onEvent({ type: 'notice', message });
    let done = 0;
    const onProgress = (periods: number) =>
      onEvent?.({ type: 'progress', done: (done += periods), total: survey.periods });
    const course: WalkOptions = { dataset, executor, signal, timeout: study.timeout, onProgress };
    const unsaved = watchUnsaved(plan, survey, (message) => onEvent?.({ type: 'notice', message }), signal);
    const onSegment: WalkOptions['onSegment'] = (position, segment) => {
      unsaved.saved(position);
      if (onEvent) for (const event of segment.events) onEvent({ ...event, strategy: members[position].name });
      return recorder?.append(position, segment);
    };
    const entries = await walkAll(members, { ...course, earlier: survey.earlier, onSegment }).finally(unsaved.stop);
    return { entries, outcomes: universes && (await runUniverses(plan, universes, survey.outcomes, course, recorder)) };
  } catch (error) {
    throw signal?.aborted ? signal.reason : error;
  } finally {
    signal?.removeEventListener('abort', stop);
    await local.close();
  }
}

async function complete(
  { series, universes, firstRow, study, ...plan }: Plan,
  { strategies: listing, ...header }: RunOutline,
  { entries, outcomes = [] }: Awaited<ReturnType<typeof compute>>,
  frontiers: readonly { input: FrontierInput; frontier: FrontierOptions }[],
  recorder?: Recorder,
): Promise<Run> {
  const tracks: Track[] = [...entries];
  if (series) {
    const flows = header.dates.map((_, k) => flowOn(study.flows, plan.dataset.history.market.dates, firstRow + k));
    const returns = series.returns.subarray(firstRow + 1);
    tracks.push(trackOfReturns(series.name, returns, header.dates, study.initialWealth, flows));
    await recorder?.append(entries.length, { events: eventsOf(tracks[entries.length], header.dates) });
  }
  const warnings = [...plan.warnings, ...incidentsOf(tracks), ...incidentsOfUniverses(outcomes)];
  const exhibits: ChartPage[] = [];
  for (const { input, frontier } of frontiers) exhibits.push(...(await drawFrontier(input, frontier, warnings)));
  return {
    ...header,
    id: recorder?.run.id,
    strategies: tracks.map((track, i) => ({
      ...track,
      use: listing[i].use,
      params: listing[i].params,
      listed: listing[i].listed,
    })),
    warnings,
    frontiers: exhibits,
    universes: universes && { description: universes.description, baseline: universes.baseline, outcomes },
  };
}

/** A frontier that cannot be drawn must not cost the run. */
async function drawFrontier(input: FrontierInput, options: FrontierOptions, warnings: Warning[]): Promise<ChartPage[]> {
  try {
    return [await (await import('../analysis/frontier.js')).frontierExhibit(input, options)];
  } catch (error) {
    if (!(error instanceof TailwalkError)) throw error;
    const date = input.window.dates.at(-1);
    warnings.push({ code: 'NO_FRONTIER', message: `There is no frontier for ${date}. ${error.message}`, date });
    return [];
  }
}

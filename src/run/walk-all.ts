import { historyOf, Journal, walkMetaStrategy } from '../backtest/index.js';
import { drain } from '../common/index.js';
import type { Dataset } from '../data/index.js';
import type { TestedStrategy } from '../evaluate/index.js';
import { tradeRefusal, type PlannedStrategy, type StudyDocument } from '../study/index.js';
import type { Checkpoint, Executor, Segment, Task } from './tasks/task.js';

/** What is known of one strategy's walk, and how to go on. */
export interface Progress {
  readonly journal: Journal;
  checkpoint?: Checkpoint;
}

export interface WalkOptions extends Pick<Task, 'timeout' | 'universe' | 'today'> {
  readonly dataset: Dataset;
  readonly document: StudyDocument;
  readonly executor: Executor;
  readonly signal?: AbortSignal;
  /** For each strategy, what an earlier run computed. */
  readonly earlier?: readonly (Progress | undefined)[];
  /** Awaited before that strategy's walk goes on. */
  onSegment?(position: number, segment: Omit<Segment, 'milliseconds'>): unknown;
  /** Told how many more periods are done. Those that a walk ends short of count too. */
  onProgress?(periods: number): void;
}

export const taskOf = (
  { plugin, estimator, measures = [], givenParams, settings }: PlannedStrategy,
  { timeout, universe, today }: Pick<Task, 'timeout' | 'universe' | 'today'>,
): Task | undefined =>
  plugin && {
    plugin: plugin.source,
    estimator: estimator?.source,
    measures: measures.map(({ plugin, ...use }) => ({ ...use, source: plugin.source })),
    params: givenParams,
    settings,
    timeout,
    universe,
    today,
  };

/** Walks every strategy to its end: first those with a plugin, as tasks, and then those that follow them. */
export async function walkAll(strategies: readonly PlannedStrategy[], options: WalkOptions): Promise<TestedStrategy[]> {
  const { dataset, executor, universe } = options;
  const history = universe ? historyOf(universe, dataset.history) : dataset.history;
  const periods = history.market.dates.length - 1 - strategies[0].settings.firstRow;
  const walks = strategies.map((_, i): Progress => options.earlier?.[i] ?? { journal: new Journal() });
  const counted = walks.map(({ journal }) => journal.periods.length);
  const count = (i: number, step: number) => {
    if (step > counted[i]) options.onProgress?.(step - counted[i]);
    counted[i] = Math.max(step, counted[i]);
  };
  const record = async (i: number, segment: Omit<Segment, 'milliseconds'>) => {
    options.signal?.throwIfAborted();
    const last = segment.events.at(-1);
    const refusal = last?.type === 'end' && last.ending.refusal;
    if (refusal) throw tradeRefusal(strategies[i], refusal, options.document);
    const { journal } = walks[i];
    for (const event of segment.events) journal.record(event);
    walks[i].checkpoint = segment.checkpoint;
    await options.onSegment?.(i, segment);
    count(i, journal.ending ? periods : journal.periods.length);
  };

  // First in, first out: the walks keep abreast, and so find each other's windows in the cache.
  const waiting = [...strategies.keys()].filter((i) => strategies[i].plugin && !walks[i].journal.ending);
  const advance = async (i: number) => {
    const task = { ...(taskOf(strategies[i], options) as Task), checkpoint: walks[i].checkpoint };
    await record(i, await executor.run(task, dataset, (step) => count(i, step)));
    if (!walks[i].journal.ending) waiting.push(i);
  };
  await drain(waiting, () => executor.capacity, advance);

  const trackOf = (i: number) => walks[i].journal.toTrack(strategies[i].name, strategies[i].settings.initialWealth);
  const tunings = new Map<number, TestedStrategy['tuning']>();
  for (const [i, { meta, settings }] of strategies.entries()) {
    if (!meta) continue;
    const underlying = meta.underlying.map((position) => ({
      track: trackOf(position),
      settings: strategies[position].settings,
    }));
    const { events, tuning } = await walkMetaStrategy(meta, underlying, history, settings, options.today);
    tunings.set(i, tuning);
    await record(i, { events });
  }
  return strategies.map(({ use, params, listed, cell }, i) => ({
    ...trackOf(i),
    use,
    params,
    listed,
    cell,
    tuning: tunings.get(i),
  }));
}

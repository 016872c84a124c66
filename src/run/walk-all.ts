import { historyOf, Journal, walkMetaStrategy } from '../backtest/index.js';
import { drain } from '../common/index.js';
import type { TestedStrategy } from '../evaluate/index.js';
import type { PlannedStrategy } from '../study/index.js';
import type { Checkpoint, Dataset, Executor, Segment, Task } from './tasks/task.js';

/** What is known of one member's walk, and how to go on. */
export interface Progress {
  readonly journal: Journal;
  checkpoint?: Checkpoint;
}

export interface WalkOptions extends Pick<Task, 'timeout' | 'universe' | 'today'> {
  readonly dataset: Dataset;
  readonly executor: Executor;
  readonly signal?: AbortSignal;
  /** For each member, what an earlier run computed. */
  readonly earlier?: readonly (Progress | undefined)[];
  /** Awaited before that member's walk goes on. */
  onSegment?(position: number, segment: Omit<Segment, 'milliseconds'>): unknown;
  /** Told how many more periods are done. Those that a walk ends short of count too. */
  onProgress?(periods: number): void;
}

export const taskOf = (
  { plugin, givenParams, settings }: PlannedStrategy,
  course: Pick<Task, 'timeout' | 'universe' | 'today'>,
): Task | undefined =>
  plugin && {
    plugin: plugin.source,
    params: givenParams,
    settings,
    timeout: course.timeout,
    universe: course.universe,
    today: course.today,
  };

/** Walks every member to its end: first those with a plugin, as tasks, and then those that follow them. */
export async function walkAll(members: readonly PlannedStrategy[], course: WalkOptions): Promise<TestedStrategy[]> {
  const { dataset, executor, universe } = course;
  const history = universe ? historyOf(universe, dataset.history) : dataset.history;
  const periods = history.market.dates.length - 1 - members[0].settings.firstRow;
  const walks = members.map((_, i): Progress => course.earlier?.[i] ?? { journal: new Journal() });
  const counted = walks.map(({ journal }) => journal.periods.length);
  const count = (i: number, step: number) => {
    if (step > counted[i]) course.onProgress?.(step - counted[i]);
    counted[i] = Math.max(step, counted[i]);
  };
  const record = async (i: number, segment: Omit<Segment, 'milliseconds'>) => {
    course.signal?.throwIfAborted();
    const { journal } = walks[i];
    for (const event of segment.events) journal.record(event);
    walks[i].checkpoint = segment.checkpoint;
    await course.onSegment?.(i, segment);
    count(i, journal.ending ? periods : journal.periods.length);
  };

  // First in, first out: the walks keep abreast, and so find each other's windows in the cache.
  const waiting = [...members.keys()].filter((i) => members[i].plugin && !walks[i].journal.ending);
  const advance = async (i: number) => {
    const task = { ...(taskOf(members[i], course) as Task), checkpoint: walks[i].checkpoint };
    await record(i, await executor.run(task, dataset, (step) => count(i, step)));
    if (!walks[i].journal.ending) waiting.push(i);
  };
  await drain(waiting, () => executor.capacity, advance);

  const trackOf = (i: number) => walks[i].journal.toTrack(members[i].name, members[i].settings.initialWealth);
  const tunings = new Map<number, TestedStrategy['tuning']>();
  for (const [i, { meta: following, settings }] of members.entries()) {
    if (!following) continue;
    const leaders = following.leaders.map((leader) => ({ track: trackOf(leader), settings: members[leader].settings }));
    const { events, tuning } = await walkMetaStrategy(following, leaders, history, settings, course.today);
    tunings.set(i, tuning);
    await record(i, { events });
  }
  return members.map(({ use, params, listed, cell }, i) => ({
    ...trackOf(i),
    use,
    params,
    listed,
    cell,
    tuning: tunings.get(i),
  }));
}

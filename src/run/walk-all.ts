import {
  eventsOf,
  historyOf,
  Journal,
  walkMetaStrategy,
  type MetaStrategy,
  type Settings,
  type Track,
  type WalkEvent,
} from '../backtest/index.js';
import { drain } from '../common/index.js';
import type { Dataset } from '../data/index.js';
import type { TestedStrategy } from '../evaluate/index.js';
import { tradeRefusal, type PlannedStrategy, type StudyDocument } from '../study/index.js';
import { outlivingItsMoney } from './followed.js';
import type { Checkpoint, Executor, Needs, Task, WalkedPart } from './tasks/task.js';
import { journalFor, partOf } from './tasks/walked-part.js';

/** What is known of one strategy's walk, and how to go on. */
export interface Progress {
  readonly journal: Journal;
  readonly checkpoint?: Checkpoint;
}

type TaskOptions = Pick<Task, 'timeout' | 'universe' | 'today' | 'explainUpTo'>;

export interface WalkOptions extends TaskOptions {
  readonly dataset: Dataset;
  readonly document: StudyDocument;
  readonly executor: Executor;
  readonly signal?: AbortSignal;
  /** For each strategy, what an earlier run computed. */
  readonly earlier?: readonly (Progress | undefined)[];
  /** Whether the tracks keep their weights. Those that a meta-strategy follows always do. */
  readonly keepsWeights: boolean;
  /** Given each part with its `rows`, and awaited before that strategy's walk goes on. */
  store?(position: number, part: WalkedPart): Promise<void>;
  onPart?(position: number, part: WalkedPart): void;
  onEvent?(position: number, event: WalkEvent): void;
  /** Told how many more periods are done. Those that a walk ends short of count too. */
  onProgress?(periods: number): void;
}

export const taskOf = (
  { plugin, estimator, measures = [], givenParams, settings }: PlannedStrategy,
  { timeout, universe, today, explainUpTo }: TaskOptions,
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
    explainUpTo,
  };

/** For each strategy, whether its track holds its weights. */
export function weightKeepers(strategies: readonly PlannedStrategy[], keepsWeights: boolean): boolean[] {
  const followed = new Set(strategies.flatMap(({ meta }) => meta?.underlying ?? []));
  return strategies.map((_, i) => keepsWeights || followed.has(i));
}

/** Walks every strategy to its end: first those with a plugin, as tasks, and then those that follow them. */
export async function walkAll(strategies: readonly PlannedStrategy[], options: WalkOptions): Promise<TestedStrategy[]> {
  const { dataset, executor, universe, today, store, onEvent } = options;
  const history = universe ? historyOf(universe, dataset.history) : dataset.history;
  const { market } = history;
  const { firstRow } = strategies[0].settings;
  const dates = market.dates.slice(firstRow);
  const keepers = weightKeepers(strategies, options.keepsWeights);
  const needsOf = (i: number): Needs => ({ rows: !!store, weights: keepers[i] || !!onEvent, trades: !!onEvent });

  const walks = new Map<number, Progress>();
  const tracks: Track[] = [];
  const keep = (i: number, { journal, checkpoint }: Progress) => {
    if (!journal.ending) return void walks.set(i, { journal, checkpoint });
    tracks[i] = journal.toTrack(strategies[i].name, strategies[i].settings.initialWealth, dates);
    walks.delete(i);
  };
  const counted = strategies.map((_, i) => {
    const walk = options.earlier?.[i] ?? { journal: new Journal(market.assets.length, { weights: keepers[i] }) };
    keep(i, walk);
    return walk.journal.step;
  });
  const count = (i: number, step: number) => {
    if (step > counted[i]) options.onProgress?.(step - counted[i]);
    counted[i] = Math.max(step, counted[i]);
  };
  const record = async (i: number, part: WalkedPart) => {
    options.signal?.throwIfAborted();
    const refusal = part.ending?.refusal;
    if (refusal) throw tradeRefusal(strategies[i], refusal, options.document);
    const { journal } = walks.get(i) as Progress;
    journal.append(part);
    keep(i, { journal, checkpoint: part.checkpoint });
    options.onPart?.(i, part);
    if (onEvent) for (const event of eventsOf(part, dates)) onEvent(i, event);
    await store?.(i, part);
    count(i, part.ending ? dates.length - 1 : part.to);
  };

  // First in, first out: the walks keep abreast, and so find each other's windows in the cache.
  const waiting = [...walks.keys()].filter((i) => strategies[i].plugin);
  const advance = async (i: number) => {
    const task = {
      ...(taskOf(strategies[i], options) as Task),
      needs: needsOf(i),
      checkpoint: walks.get(i)?.checkpoint,
    };
    await record(i, await executor.run(task, dataset, (step) => count(i, step)));
    if (walks.has(i)) waiting.push(i);
  };
  await drain(waiting, () => executor.capacity, advance);

  const followed: Track[] = [];
  const follow = async (meta: MetaStrategy, settings: Settings, journal: Journal) => {
    const underlying = [];
    for (const k of meta.underlying)
      underlying.push({ track: (followed[k] ??= await toFollow(k)), settings: strategies[k].settings });
    return walkMetaStrategy(meta, underlying, history, settings, journal, today);
  };
  const toFollow = async (k: number): Promise<Track> => {
    const again = outlivingItsMoney(strategies[k], tracks[k], market);
    if (!again) return tracks[k];
    const { document, signal, timeout } = options;
    const unrecorded = { dataset, document, executor, signal, timeout, universe, today, keepsWeights: true };
    if (!again.meta) return (await walkAll([again], unrecorded))[0];
    const journal = new Journal(market.assets.length, { weights: true });
    await follow(again.meta, again.settings, journal);
    return journal.toTrack(again.name, again.settings.initialWealth, dates);
  };

  const tunings = new Map<number, TestedStrategy['tuning']>();
  for (const [i, { meta, settings }] of strategies.entries()) {
    if (!meta) continue;
    const journal = journalFor(needsOf(i), market);
    tunings.set(i, await follow(meta, settings, journal));
    await record(i, partOf(journal, needsOf(i), market, firstRow));
  }
  return strategies.map(({ use, params, listed, cell }, i) => ({
    ...tracks[i],
    use,
    params,
    listed,
    cell,
    tuning: tunings.get(i),
  }));
}

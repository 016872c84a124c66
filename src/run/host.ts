// What a run needs of the place where it runs. Nothing in it changes a number.
import type { Targets } from '../backtest/index.js';
import type { Dataset } from '../data/index.js';
import type { CapacityResult, EvaluatedRun, Run, TestedStrategy, UniverseResult } from '../evaluate/index.js';
import type { Highs } from '../optimize/index.js';
import { InlineExecutor } from './tasks/inline-executor.js';
import type { Executor, Task, WalkedPart } from './tasks/task.js';
import type { Progress } from './walk-all.js';

export interface Host {
  /** The fallback solver. Default: a problem that the tuned solver cannot prove is a failure of its date. */
  readonly highs?: Highs;
  /** Default: tasks run on this thread. */
  executorFor?(workload: Workload, assets: number): Executor;
  /** Other machines, which compute instead. */
  readonly queue?: Executor;
  /** Default: nothing is stored, reused or resumed. */
  record?(outline: RunOutline): Promise<Recorder>;
}

/** The work still to do: for each strategy a task, with the periods left in all its walks, one for each repeat of the study. */
export type Workload = readonly { readonly task: Task; readonly periods: number; readonly walks: number }[];

/** What is known of a run before any strategy has walked. */
export interface RunOutline extends Omit<
  Run,
  'id' | 'strategies' | 'warnings' | 'frontiers' | 'universes' | 'capacity' | 'assetStatistics'
> {
  /** The same for the same command, so that it finds the run that it left unfinished. */
  readonly resumeKey: string;
  readonly strategies: readonly (Pick<
    TestedStrategy,
    'name' | 'use' | 'params' | 'listed' | 'cell' | 'stages' | 'initialWealth'
  > & {
    /** Equal keys promise equal tracks. Absent where nothing can be promised. */
    readonly reuseKey?: string;
  })[];
}

/** A study is repeated on other universes, and at the sizes of its `capacity`. */
export type RepeatKind = 'universes' | 'sizes';
export type RepeatResult = UniverseResult | CapacityResult;

/** Stores one run as it goes. It honours only the keys that the same code has stored. */
export interface Recorder {
  /** It `restarts` a run that another version of the code left unfinished. */
  readonly run: { readonly id: number; readonly isResumed: boolean; readonly restarts?: number };
  /** What earlier runs computed for the strategy at `position`. */
  restore(position: number, withWeights: boolean): Promise<Progress | undefined>;
  /** The part must have its `rows`. */
  append(position: number, part: WalkedPart): Promise<void>;
  /** The weights of that strategy, once the run is finished. */
  readTargets(position: number): Promise<Targets>;
  findRepeat(kind: RepeatKind, reuseKey: string | undefined): Promise<RepeatResult | undefined>;
  addRepeat(kind: RepeatKind, position: number, result: RepeatResult, reuseKey: string | undefined): Promise<void>;
  finish(evaluated: EvaluatedRun): Promise<void>;
  /** Keeps what has been computed, and frees an unfinished run for the next command to resume. */
  close(): Promise<void>;
}

export const executorOf = (host: Host, workload: Workload, { history }: Dataset): Executor =>
  host.executorFor?.(workload, history.market.assets.length) ?? new InlineExecutor(host.highs);

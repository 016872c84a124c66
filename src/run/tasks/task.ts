import type {
  DecisionExplanation,
  Detail,
  Settings,
  Stretch,
  Today,
  Universe,
  WalkState,
} from '../../backtest/index.js';
import type { Dataset } from '../../data/index.js';
import { kindOfCode, type PluginSource } from '../../study/index.js';
import type { StoredRows } from '../rows/stored-rows.js';

export interface Checkpoint {
  readonly walk: WalkState;
  /** The strategy's `state`. */
  readonly memory: Record<string, unknown>;
}

/** What is to come back from a walk, besides a few numbers for each period. */
export interface Needs extends Detail {
  readonly rows?: boolean;
}

/** An order to take one strategy's walk further. */
export interface Task {
  readonly plugin: PluginSource;
  /** The user's own. */
  readonly estimator?: PluginSource;
  /** The user's own, each for the strategy's `measure` or for the risk limit at `limit`. */
  readonly measures?: readonly { readonly source: PluginSource; readonly params: unknown; readonly limit?: number }[];
  /** As the user wrote them. */
  readonly params: Readonly<Record<string, unknown>>;
  readonly settings: Settings;
  /** The seconds that a user's plugin may take for one decision. */
  readonly timeout: number;
  readonly universe?: Universe;
  readonly today?: Today;
  /** Asks for the last decision up to this step to be explained. The walk ends soon after it. */
  readonly explainUpTo?: number;
  readonly needs?: Needs;
  /** Default: from the first date. */
  readonly checkpoint?: Checkpoint;
  /** Ends the walk as failed on reaching this step, without asking the strategy there. */
  readonly failAt?: { readonly step: number; readonly reason: string };
}

export const kindOfTask = ({ plugin, estimator, measures = [] }: Task): PluginSource['kind'] =>
  kindOfCode([plugin, estimator, ...measures.map(({ source }) => source)]);

/** A stretch of a walk. It closes with an ending or with a checkpoint. */
export interface WalkedPart extends Stretch {
  readonly rows?: StoredRows;
  readonly checkpoint?: Checkpoint;
  /** The walk ended through a hang or a crash, which need not happen again. */
  readonly isAccident?: boolean;
  readonly explanation?: DecisionExplanation;
}

/** The answer to a task. */
export interface Segment extends WalkedPart {
  /** The time spent walking. */
  readonly milliseconds: number;
}

/** Runs tasks: in this thread, on others, or on a queue. The numbers are the same on each. */
export interface Executor {
  /** How many threads of this machine compute, where that is more than one. */
  readonly threads?: number;
  /** How many tasks to keep outstanding. */
  readonly capacity: number;
  /** `onStep` may be told of the step that a long task has reached. */
  run(task: Task, dataset: Dataset, onStep?: (step: number) => void): Promise<Segment>;
  close(): Promise<void>;
}

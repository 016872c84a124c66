import {
  detachedState,
  explainDecision,
  historyOf,
  initialState,
  StrategyPolicy,
  Walk,
  type DecisionRecord,
  type LoadedStrategy,
  type Ending,
} from '../../backtest/index.js';
import { messageOf } from '../../common/index.js';
import type { History } from '../../data/index.js';
import { Optimizer, type Highs } from '../../optimize/index.js';
import { loadTask, type LoadFile } from './load-task.js';
import type { Checkpoint, Segment, Task } from './task.js';
import { journalFor, partOf } from './walked-part.js';

/**
 * A walk starts a new optimiser every so many periods, and can pause only there. Warm starts therefore fall
 * the same way however the work is split, and so does every bit of the result.
 */
export const BLOCK = 64;
/** A task pauses after the block in which it passes this. */
const TASK_MILLISECONDS = 200;

export interface TaskHost {
  readonly highs?: Highs;
  readonly loadFile?: LoadFile;
  /** Awaited before each date, so that the caller can watch or interrupt. */
  beforeStep?(step: number): unknown;
}

export async function runTask(task: Task, base: History, { highs, loadFile, beforeStep }: TaskHost): Promise<Segment> {
  const { settings, explainUpTo, needs = {} } = task;
  const failAt = task.failAt ?? endOfExplained(task);
  const history = task.universe ? historyOf(task.universe, base) : base;
  const checkpoint: Checkpoint = structuredClone(task.checkpoint) ?? {
    walk: initialState(history, settings),
    memory: {},
  };
  const { walk: state } = checkpoint;
  const journal = journalFor(needs, history.market, state.step);
  const walked = () => partOf(journal, needs, history.market, settings.firstRow);
  const walk = new Walk(history, settings, state, journal, task.today);
  if (failAt && failAt.step <= state.step) {
    walk.fail(failAt.reason);
    return { ...walked(), milliseconds: 0 };
  }

  const { loaded, settings: rules } = await loadTask(task, loadFile);
  const isResumable = task.plugin.kind === 'built-in' || loaded.strategy.resumable === true;
  const started = performance.now();
  let { memory } = checkpoint;
  let last: DecisionRecord | undefined;
  const witness =
    explainUpTo === undefined
      ? undefined
      : (record: DecisionRecord) => (last = record.position.step <= explainUpTo ? record : last);
  do {
    const policy = new StrategyPolicy(history, rules, loaded, memory, new Optimizer(settings.solver, highs), witness);
    for (const end = state.step + BLOCK; state.step < end && !walk.ended;) {
      await beforeStep?.(state.step);
      if (state.step === failAt?.step) walk.fail(failAt.reason);
      else await walk.advance(policy);
    }
    if (isResumable && !walk.ended) memory = copied(memory, walk);
  } while (!walk.ended && (!isResumable || failAt || performance.now() - started < TASK_MILLISECONDS));

  journal.ending &&= withSpectrum(journal.ending, loaded, settings.window.length);
  const next = walk.ended ? undefined : { walk: detachedState(state), memory };
  const explanation = last && (await explainDecision(last, history, rules, loaded));
  return { ...walked(), checkpoint: next, explanation, milliseconds: performance.now() - started };
}

/** The walk goes on until the decision is traded, and a period further, so that a strategy that follows it sees it alive. */
const endOfExplained = ({ explainUpTo, settings }: Task): Task['failAt'] =>
  explainUpTo === undefined
    ? undefined
    : { step: explainUpTo + (settings.rebalance.lag ?? 0) + 2, reason: 'Later dates were not needed.' };

/** Copied after every block, pause or no pause, so that what a copy loses is lost alike in every run. */
function copied(memory: Checkpoint['memory'], walk: Walk): Checkpoint['memory'] {
  try {
    return structuredClone(memory);
  } catch (error) {
    walk.fail(`Its state cannot be saved (${messageOf(error)}). Keep only data in it, or remove "resumable".`);
    return memory;
  }
}

const withSpectrum = (ending: Ending, { strategy, params }: LoadedStrategy, length: number): Ending =>
  strategy.spectrum ? { ...ending, spectrum: Array.from(strategy.spectrum(length, params)) } : ending;

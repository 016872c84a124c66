import {
  historyOf,
  initialState,
  StrategyPolicy,
  Walk,
  type LoadedStrategy,
  type WalkEvent,
} from '../../backtest/index.js';
import { messageOf } from '../../common/index.js';
import type { History } from '../../data/index.js';
import { Optimizer, type Highs } from '../../optimize/index.js';
import { BUILT_IN, paramsSchema, type PluginCode, type PluginRole, type PluginSource } from '../../study/index.js';
import { compactEvents } from './compact-events.js';
import type { Checkpoint, Segment, Task } from './task.js';

/**
 * A walk starts a new optimiser every so many periods, and can pause only there. Warm starts therefore fall
 * the same way however the work is split, and so does every bit of the result.
 */
export const BLOCK = 64;
/** A task pauses after the block in which it passes this. */
const TASK_MILLISECONDS = 200;

export interface TaskHost {
  readonly highs?: Highs;
  /** Gives the plugin in a user's file. */
  loadFile?(source: Extract<PluginSource, { kind: 'file' }>, role: PluginRole): Promise<PluginCode[PluginRole]>;
  /** Awaited before each date, so that the caller can watch or interrupt. */
  beforeStep?(step: number): unknown;
}

export async function runTask(task: Task, base: History, { highs, loadFile, beforeStep }: TaskHost): Promise<Segment> {
  const { settings, failAt } = task;
  const history = task.universe ? historyOf(task.universe, base) : base;
  const checkpoint: Checkpoint = structuredClone(task.checkpoint) ?? {
    walk: initialState(history, settings),
    memory: {},
  };
  const { walk: state } = checkpoint;
  const events: WalkEvent[] = [];
  const walk = new Walk(history, settings, state, (event) => events.push(event), task.today);
  if (failAt && failAt.step <= state.step) {
    walk.fail(failAt.reason);
    return { events, milliseconds: 0 };
  }

  const loaded = await load(task, loadFile);
  const isResumable = loaded.trusted || loaded.strategy.resumable === true;
  const started = performance.now();
  let { memory } = checkpoint;
  do {
    const policy = new StrategyPolicy(history, settings, loaded, memory, new Optimizer(settings.solver, highs));
    for (const end = state.step + BLOCK; state.step < end && !walk.ended;) {
      await beforeStep?.(state.step);
      if (state.step === failAt?.step) walk.fail(failAt.reason);
      else await walk.advance(policy);
    }
    if (isResumable && !walk.ended) memory = copied(memory, walk);
  } while (!walk.ended && (!isResumable || failAt || performance.now() - started < TASK_MILLISECONDS));

  const milliseconds = performance.now() - started;
  const stretch = compactEvents(events, history.market.assets.length);
  if (!walk.ended) return { events: stretch, checkpoint: { walk: state, memory }, milliseconds };
  return { events: stretch.map((event) => withSpectrum(event, loaded, settings.window.length)), milliseconds };
}

/** Two objects may have one name, and still must not share their estimates. */
const objectNumbers = new WeakMap<object, number>();
let objects = 0;

async function load({ plugin, estimator: own, params }: Task, loadFile: TaskHost['loadFile']): Promise<LoadedStrategy> {
  async function codeOf<Role extends PluginRole>(source: PluginSource, role: Role) {
    const { kind } = source;
    const code =
      kind === 'object' ? source.code : kind === 'file' ? await loadFile?.(source, role) : BUILT_IN.get(source.name);
    if (code) return code as PluginCode[Role];
    throw new Error(`This executor cannot load the ${role} of its task.`);
  }
  const strategy = await codeOf(plugin, 'strategy');
  const trusted = plugin.kind === 'built-in';
  const loaded = { strategy, trusted, params: paramsSchema(strategy, trusted).parse(params) };
  if (!own) return loaded;
  const estimator = await codeOf(own, 'estimator');
  if (!objectNumbers.has(estimator)) objectNumbers.set(estimator, objects++);
  const key = own.kind === 'file' && own.isRepeatable ? own.hash : `object ${objectNumbers.get(estimator)}`;
  return { ...loaded, estimator: { estimator, key } };
}

/** Copied after every block, pause or no pause, so that what a copy loses is lost alike in every run. */
function copied(memory: Checkpoint['memory'], walk: Walk): Checkpoint['memory'] {
  try {
    return structuredClone(memory);
  } catch (error) {
    walk.fail(`Its state cannot be saved (${messageOf(error)}). Keep only data in it, or remove "resumable".`);
    return memory;
  }
}

function withSpectrum(event: WalkEvent, { strategy, params }: LoadedStrategy, length: number): WalkEvent {
  if (event.type !== 'end' || !strategy.spectrum) return event;
  return { type: 'end', ending: { ...event.ending, spectrum: Array.from(strategy.spectrum(length, params)) } };
}

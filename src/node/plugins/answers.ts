// What a plugin's process says of the plugin before any backtest.
import { LRUCache } from 'lru-cache';
import type { Setting } from '../../backtest/index.js';
import { InputError } from '../../common/index.js';
import { declarationOf, isMapping, type Declaration, type Path, type PluginRole } from '../../study/index.js';
import { loadPlugin, type Loaded } from './load.js';

/** How long the work that a top level leaves running is watched for a failure. */
const SETTLING_MS = 1000;

type LoadedPlugin = Declaration & Omit<Loaded, 'code'>;

const topics = {
  outline: ({
    name,
    resumable,
    needsHistory,
    setsExposure,
    tracksBenchmark,
    takesMeasure,
    paramNames,
    hash,
    isRepeatable,
    validate,
    reads,
  }: LoadedPlugin) => ({
    outline: { name, resumable, needsHistory, setsExposure, tracksBenchmark, takesMeasure, paramNames, isRepeatable },
    readsSeries: Boolean(reads),
    hash,
    validates: Boolean(validate),
  }),
  description: ({ describe }: LoadedPlugin) => describe(),
  objection: ({ validate }: LoadedPlugin, setting: Setting, given: unknown) => validate?.(setting, given),
  series: ({ reads }: LoadedPlugin, given: unknown) => reads?.(given) ?? [],

  /** Only the caller knows the study's lines, so a problem gives each place by its index, between two NULs. */
  params({ parseParams }: LoadedPlugin, given: unknown) {
    const places: Path[] = [];
    const markPlace = (path: Path) => `\0${places.push(path) - 1}\0`;
    try {
      return { parsed: asData(parseParams(given, markPlace)) };
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      return { code: error.code, problem: error.message, places };
    }
  },
};

export type Topics = typeof topics;

export interface Question {
  readonly path: string;
  readonly role?: PluginRole;
  /** Questions with the same `copy` go to the same copy of the plugin, which is loaded once. */
  readonly copy: string;
  readonly topic: keyof Topics;
  readonly details: readonly unknown[];
}

export type PluginAnswer = { readonly value: unknown } | { readonly code: string; readonly message: string };

const copies = new LRUCache<string, Loaded>({ max: 32 });

export async function answer({ path, role, copy, topic, details }: Question): Promise<PluginAnswer> {
  try {
    const loaded = copies.get(copy) ?? (await unlessStalled(loadPlugin(path, role), path));
    copies.set(copy, loaded);
    if (topic === 'outline') await settled();
    const respond = topics[topic] as (declared: LoadedPlugin, ...details: unknown[]) => unknown;
    const declared = { ...loaded, ...declarationOf(loaded.code, false) };
    return { value: await unlessStalled(respond(declared, ...details), path) };
  } catch (error) {
    if (error instanceof InputError) return { code: error.code, message: error.message };
    throw error;
  }
}

/** Node emits `beforeExit` when nothing is left that could settle a promise. */
function unlessStalled<Value>(work: Value | Promise<Value>, path: string): Promise<Value> {
  return new Promise((resolve, reject) => {
    const stalled = () =>
      reject(new InputError('BAD_PLUGIN', `The plugin ${path} awaits a promise that never settles. Fix that await.`));
    process.once('beforeExit', stalled);
    void Promise.resolve(work)
      .then(resolve, reject)
      .finally(() => process.off('beforeExit', stalled));
  });
}

function settled(): Promise<void> {
  return new Promise((resolve) => {
    const done = () => {
      clearTimeout(timer);
      process.off('beforeExit', done);
      resolve();
    };
    const timer = setTimeout(done, SETTLING_MS).unref();
    process.once('beforeExit', done);
  });
}

/** A schema may turn a parameter into what cannot leave the process, such as a function. The run keeps what JSON shows of it. */
function asData(value: unknown): unknown {
  if (typeof value === 'function' || typeof value === 'symbol') return undefined;
  if (Array.isArray(value)) return value.map(asData);
  if (!isMapping(value) || value instanceof Date || ArrayBuffer.isView(value)) return value;
  if (typeof value.toJSON === 'function') return value.toJSON();
  return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, asData(part)]));
}

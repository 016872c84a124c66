// What a coordinator and its workers put in Redis.
import { deserialize, serialize } from 'node:v8';
import type { Segment, Task } from '../../run/index.js';

export const QUEUE_NAME = 'tailwalk';

/** A coordinator renews its keys every second, so those of one that was killed are gone after this long. */
export const KEY_SECONDS = 30;

export const keys = {
  /** The history, sent once. */
  data: (hash: string) => `tailwalk:data:${hash}`,
  /** The coordinators that need it. */
  readers: (hash: string) => `tailwalk:readers:${hash}`,
  /** It exists while the coordinator lives. */
  coordinator: (id: string) => `tailwalk:coordinator:${id}`,
  /** Results go here and not through BullMQ, which would keep a second copy of each in its event log. */
  replies: (id: string) => `tailwalk:replies:${id}`,
  /** The roll of workers. It belongs to the queue and to no run, so it is beside BullMQ's keys. */
  workers: `bull:${QUEUE_NAME}:workers`,
};

/** With the hash of its source, unless it is built in. */
export interface NamedPlugin {
  readonly name: string;
  readonly hash?: string;
}

/** A job names its plugins, and carries no code and no path. */
export interface JobData {
  readonly version: string;
  readonly coordinator: string;
  readonly dataHash: string;
  readonly plugin: NamedPlugin;
  readonly estimator?: NamedPlugin;
  readonly measures?: readonly NamedPlugin[];
  /** The rest of the task. */
  readonly order: string;
}

export type QueuedTask = Omit<Task, 'plugin' | 'estimator' | 'measures'> & {
  readonly measures: readonly Omit<NonNullable<Task['measures']>[number], 'source'>[];
};

/** A worker hands back a job that it cannot do. Those of other versions must understand this, so only add to it. */
export interface Refusal {
  readonly refusal: string;
  /** Its id on the roll. A worker of the first release has none. */
  readonly worker?: string;
}

export type WorkerAnswer = { readonly segment: Segment } | Refusal;

export type QueueReply = { readonly job: string } & WorkerAnswer;

// V8's own format keeps every bit of a number, and typed arrays as they are.
export const pack = (value: unknown): Buffer => serialize(value);

export const unpack = <Value>(bytes: Uint8Array): Value => deserialize(bytes) as Value;

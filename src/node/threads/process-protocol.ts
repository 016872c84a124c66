// What passes between a run and a plugin's process.
import { Deserializer, Serializer } from 'node:v8';
import type { Dataset } from '../../data/index.js';
import type { Task } from '../../run/index.js';
import type { Question } from '../plugins/answers.js';
import type { Accident } from './pulse.js';

/** A task comes without its dataset if the process has that already. */
export type Job = { readonly task: Task; readonly dataset?: Dataset } | { readonly question: Question };

export interface ProcessRequest {
  /** A packed `Job`. */
  readonly job: Uint8Array;
  /** The seconds that a decision may take. */
  readonly timeout: number;
  /** What to say if the plugin takes long to load. */
  readonly notice?: string;
}

export interface Done {
  /** Packed. */
  readonly reply: Uint8Array;
  /** The plugin left something behind that another backtest could notice. */
  readonly isSpoilt: boolean;
}

export type Report = { readonly isUp: true } | { readonly step: number } | Done | Accident;

/** Compiling a plugin on a busy machine may take longer than its decisions do. */
export const secondsToLoad = (timeout: number): number => Math.max(timeout, 60);

/** Unlike `v8.serialize`, this gives an exact structured clone: typed arrays keep their own buffers. */
export function pack(value: unknown): Uint8Array {
  const serializer = new Serializer();
  serializer.writeHeader();
  serializer.writeValue(value);
  return serializer.releaseBuffer();
}

export function unpack(bytes: Uint8Array): unknown {
  const deserializer = new Deserializer(bytes);
  deserializer.readHeader();
  return deserializer.readValue();
}

/** Ends a plugin's process and, where there are groups of processes, the programs that it started. */
export function killGroup(pid: number): void {
  try {
    process.kill(process.platform === 'win32' ? pid : -pid, 'SIGKILL');
  } catch {
    // They have ended already.
  }
}

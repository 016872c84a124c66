import type { Dataset } from '../../data/index.js';
import { isMapping } from '../../study/index.js';

const copies = new WeakMap<Dataset, Dataset>();

/** The same dataset with its numbers in memory that threads share, so that a task carries no copy of them. */
export function inSharedMemory(dataset: Dataset): Dataset {
  const copy = copies.get(dataset) ?? (shared(dataset) as Dataset);
  copies.set(dataset, copy);
  return copy;
}

function shared(value: unknown): unknown {
  if (value instanceof Float64Array || value instanceof Uint8Array) {
    const buffer = new SharedArrayBuffer(value.byteLength);
    const copy = value instanceof Uint8Array ? new Uint8Array(buffer) : new Float64Array(buffer);
    copy.set(value);
    return copy;
  }
  return isMapping(value) ? Object.fromEntries(Object.entries(value).map(([key, part]) => [key, shared(part)])) : value;
}

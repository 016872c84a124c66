import type { Dataset } from '../../data/index.js';

const copies = new WeakMap<Dataset, Dataset>();

/** The same dataset with its numbers in memory that threads share, so that a task carries no copy of them. */
export function inSharedMemory(dataset: Dataset): Dataset {
  const known = copies.get(dataset);
  if (known) return known;
  const { history } = dataset;
  const { returns, membership } = history.market;
  const market = { ...history.market, returns: floats(returns), membership: membership && bytes(membership) };
  const riskFree = { earned: floats(history.riskFree.earned), known: floats(history.riskFree.known) };
  const copy = { ...dataset, history: { ...history, market, riskFree } };
  copies.set(dataset, copy);
  return copy;
}

function bytes({ buffer, byteOffset, byteLength }: ArrayBufferView): Uint8Array {
  const shared = new Uint8Array(new SharedArrayBuffer(byteLength));
  shared.set(new Uint8Array(buffer, byteOffset, byteLength));
  return shared;
}

const floats = (values: Float64Array): Float64Array => new Float64Array(bytes(values).buffer);

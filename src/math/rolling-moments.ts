import { pool, type PooledMoments } from './pooled-moments.js';

const SMALLEST_BLOCK = 8;

export interface BlockStore {
  get(key: string): PooledMoments | undefined;
  set(key: string, block: PooledMoments): unknown;
}

/**
 * Cuts the rows from `first` up to `end` into a few blocks, each a power of two long and starting at a multiple of its
 * length. Neighbouring windows meet the same blocks, and a block is always made from the same halves, so the store
 * saves work but cannot change a single bit.
 */
export function blocksOf(
  first: number,
  end: number,
  rowAt: (row: number) => PooledMoments,
  store: BlockStore,
): PooledMoments[] {
  function block(start: number, size: number): PooledMoments {
    if (size === 1) return rowAt(start);
    const key = `${start}+${size}`;
    const known = store.get(key);
    if (known) return known;
    const half = size / 2;
    const made = pool(
      size === SMALLEST_BLOCK
        ? Array.from({ length: size }, (_, k) => rowAt(start + k))
        : [block(start, half), block(start + half, half)],
    );
    store.set(key, made);
    return made;
  }

  const blocks: PooledMoments[] = [];
  for (let start = first; start < end;) {
    let size = 1;
    for (let longer = SMALLEST_BLOCK; start % longer === 0 && start + longer <= end; longer *= 2) size = longer;
    blocks.push(block(start, size));
    start += size;
  }
  return blocks;
}

import { LRUCache } from 'lru-cache';
import { InputError, suggest } from '../common/index.js';
import type { Market } from '../data/index.js';
import { blocksOf, pool, type BlockStore, type PooledMoments, type Vector } from '../math/index.js';
import { forecast, type Estimator } from './estimator.js';
import { ageWeights } from './estimators/ageing.js';
import type { Window } from './window.js';

const MEGABYTE = 2 ** 20;
/** Roughly what the objects around a cached entry's numbers take. */
const ENTRY_BYTES = 1024;

/** Cuts windows from a market. An estimate depends on the window alone, never on what was asked for before. */
export class WindowSource {
  readonly #windows = cache<Window>(
    16 * MEGABYTE,
    ({ length, assets: { length: n } }) => length * (n + 2) + 1.5 * n * n,
  );
  readonly #blocks = cache<PooledMoments>(64 * MEGABYTE, ({ mean: { length: n } }) => (n * (n + 3)) / 2);

  constructor(
    private readonly market: Pick<Market, 'assets' | 'dates' | 'returns'>,
    private readonly estimator: Estimator = {},
  ) {}

  /**
   * The `length` rows that end on `lastRow`, for the assets in `columns`. A `shared` window serves every caller who
   * asks for it, so none may write to it. Otherwise its arrays are the caller's own.
   */
  at(lastRow: number, length: number, columns: ArrayLike<number>, shared: boolean): Window {
    const chosen = Array.from(columns);
    const universe = chosen.join();
    const key = `${lastRow}-${length}:${universe}`;
    let window = this.#windows.get(key);
    if (!window) {
      window = this.#cut(lastRow + 1 - length, lastRow + 1, chosen, {
        get: (block) => this.#blocks.get(`${block}:${universe}`),
        set: (block, moments) => this.#blocks.set(`${block}:${universe}`, moments),
      });
      this.#windows.set(key, window);
    }
    return shared ? window : privateCopy(window);
  }

  #cut(first: number, end: number, columns: readonly number[], blocks: BlockStore): Window {
    const { market, estimator } = this;
    const length = end - first;
    const n = columns.length;
    const returns = selectColumns(market.returns, market.assets.length, first, end, columns);
    const row = (t: number) => returns.subarray(t * n, (t + 1) * n);
    const moments = once(() => pool(blocksOf(first, end, (at) => ({ weight: 1, mean: row(at - first) }), blocks)));
    const sample = { length, returns, row, moments, params: estimator };
    return new LazyWindow(
      {
        assets: Object.freeze(columns.map((j) => market.assets[j])),
        dates: Object.freeze(market.dates.slice(first, end)),
        returns,
        probabilities: estimator.scenarioHalfLife ? ageWeights(length, estimator.scenarioHalfLife) : undefined,
      },
      () => forecast('mean', sample),
      () => forecast('covariance', sample),
    );
  }
}

type WindowTable = Pick<Window, 'assets' | 'dates' | 'returns' | 'probabilities'>;
type LazyEstimate = () => Vector;

class LazyWindow implements Window {
  readonly assets;
  readonly dates;
  readonly length;
  readonly returns;
  readonly probabilities;
  readonly #mean: LazyEstimate;
  readonly #covariance: LazyEstimate;

  constructor(rows: WindowTable, mean: LazyEstimate, covariance: LazyEstimate) {
    this.assets = rows.assets;
    this.dates = rows.dates;
    this.length = rows.dates.length;
    this.returns = rows.returns;
    this.probabilities = rows.probabilities;
    this.#mean = once(mean);
    this.#covariance = once(covariance);
    Object.freeze(this);
  }

  get mean() {
    return this.#mean();
  }

  get covariance() {
    return this.#covariance();
  }

  // An arrow, so that it still works when a plugin takes it out of the window.
  readonly column = (asset: string | number): Float64Array => {
    const { assets, returns, length } = this;
    const j = typeof asset === 'string' ? assets.indexOf(asset) : asset;
    if (assets[j] === undefined) {
      const cure = typeof asset === 'string' ? suggest(asset, assets) : `Count from 0 to ${assets.length - 1}.`;
      throw new InputError('UNKNOWN_ASSET', `The window has no asset ${JSON.stringify(asset)}. ${cure}`);
    }
    return selectColumns(returns, assets.length, 0, length, [j]);
  };
}

/** A window with cash as one more asset. Its return is known, so it is the same in every row and no estimator sees it. */
export function withCash(risky: Window, name: string, rate: number): Window {
  const { assets, dates, length, probabilities } = risky;
  const n = assets.length;
  const widened = (table: Vector, rows: number, filler: number) => {
    const wider = new Float64Array(rows * (n + 1)).fill(filler);
    for (let t = 0; t * n < table.length; t++) wider.set(table.subarray(t * n, (t + 1) * n), t * (n + 1));
    return wider;
  };
  return new LazyWindow(
    { assets: Object.freeze([...assets, name]), dates, returns: widened(risky.returns, length, rate), probabilities },
    () => (n === 0 ? Float64Array.of(rate) : widened(risky.mean, 1, rate)),
    () => (n === 0 ? Float64Array.of(0) : widened(risky.covariance, n + 1, 0)),
  );
}

function privateCopy(window: Window): Window {
  const { assets, dates, returns, probabilities } = window;
  return new LazyWindow(
    { assets, dates, returns: returns.slice(), probabilities: probabilities?.slice() },
    () => window.mean.slice(),
    () => window.covariance.slice(),
  );
}

function selectColumns(
  table: Vector,
  width: number,
  first: number,
  end: number,
  columns: readonly number[],
): Float64Array {
  const n = columns.length;
  const selected = new Float64Array((end - first) * n);
  if (n === width && columns.every((column, j) => column === j)) {
    selected.set(table.subarray(first * width, end * width));
    return selected;
  }
  for (let t = first, k = 0; t < end; t++) {
    for (let j = 0; j < n; j++) selected[k++] = table[t * width + columns[j]];
  }
  return selected;
}

/** An entry larger than its cache still gets in, alone: it is the one that costs most to make again. */
function cache<Entry extends object>(bytes: number, numbersIn: (entry: Entry) => number): LRUCache<string, Entry> {
  const sizeCalculation = (entry: Entry) => Math.min(bytes, Math.ceil(8 * numbersIn(entry)) + ENTRY_BYTES);
  return new LRUCache({ maxSize: bytes, sizeCalculation });
}

function once<Value>(compute: () => Value): () => Value {
  let value: Value | undefined;
  return () => (value ??= compute());
}

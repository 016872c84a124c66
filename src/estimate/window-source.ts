import { LRUCache } from 'lru-cache';
import { AllocationError } from '../common/index.js';
import type { Market } from '../data/index.js';
import { blocksOf, pool, type BlockStore, type PooledMoments, type Vector } from '../math/index.js';
import { covarianceKey, forecast, type Estimator } from './estimator.js';
import { ageWeights } from './estimators/ageing.js';
import type { DecisionFacts, WindowSample } from './estimators/definition.js';
import { LazyWindow, once } from './lazy-window.js';
import { PackedRows } from './packed-rows.js';
import { applyEstimator, type CustomEstimator } from './user-estimator.js';
import { activeViews, blackLitterman } from './views.js';
import type { Window } from './window.js';

const MEGABYTE = 2 ** 20;
/** Roughly what the objects around a cached entry's numbers take. */
const ENTRY_BYTES = 1024;

const numbersInWindow = ({ length, assets: { length: n } }: Window) => length * (n + 2) + 1.5 * n * n;

/** Some of a market's assets. Its number stands for them in keys, which hundreds of columns would make long. */
interface AssetSet {
  readonly number: number;
  readonly columns: readonly number[];
  readonly assets: readonly string[];
}

/** What all the strategies on one market share, so that each estimate is made once. */
export class EstimateCache {
  readonly windows = cache<Window>(16 * MEGABYTE, numbersInWindow);
  readonly customWindows = cache<Window>(64 * MEGABYTE, numbersInWindow);
  /** They are small, and so outlast the windows. */
  readonly means = cache<Vector>(16 * MEGABYTE, ({ length }) => length);
  readonly covariances = cache<Vector>(64 * MEGABYTE, ({ length }) => length);
  /** These are quick to pool again from the blocks, so keeping many would cost more than it saves. */
  readonly sampleCovariances = cache<Vector>(8 * MEGABYTE, ({ length }) => length);
  readonly blocks = cache<PooledMoments>(64 * MEGABYTE, ({ mean: { length: n } }) => (n * (n + 3)) / 2);
  readonly #sets = cache<AssetSet>(8 * MEGABYTE, ({ columns }) => 3 * columns.length);
  #setsMade = 0;

  /** A set that was forgotten comes back under a new number, which costs only its estimates. */
  setOf(columns: readonly number[], names: readonly string[]): AssetSet {
    const key = columns.join();
    const set = this.#sets.get(key) ?? {
      number: this.#setsMade++,
      columns: [...columns],
      assets: Object.freeze(columns.map((j) => names[j])),
    };
    this.#sets.set(key, set);
    return set;
  }
}

/** The user's estimator, and what tells its code from any other. */
export interface LoadedEstimator {
  readonly estimator: CustomEstimator;
  readonly key: string;
}

const outsideAStudy = (): never => {
  throw new Error('This estimator needs the facts of a decision.');
};

const noRows = (): never => {
  throw new AllocationError('NO_WINDOW', 'The window is 0, so it has no mean or covariance. Set window to 2 or more.');
};

interface Chosen extends AssetSet {
  readonly key: string;
  readonly rows: PackedRows;
}

/** Cuts windows from a market. An estimate depends on the window alone, never on what was asked for before. */
export class WindowSource {
  readonly #estimatorKey: string;
  readonly #covarianceKey: string;
  /** The assets of the last window, which are mostly those of the next. */
  #chosen?: Chosen;

  /** Sources that share a `cache` have the same market, unless their `scope` differs. */
  constructor(
    private readonly market: Pick<Market, 'assets' | 'dates' | 'returns'>,
    private readonly estimator: Estimator = {},
    private readonly cache = new EstimateCache(),
    private readonly scope = '',
  ) {
    this.#estimatorKey = JSON.stringify({ ...estimator, use: undefined });
    this.#covarianceKey = covarianceKey(estimator);
  }

  /**
   * The `length` rows that end on `lastRow`, for the assets in `columns`. The window serves every caller who asks
   * for it, and its rows are a view, so a user's code needs a `privateCopy`.
   */
  at(lastRow: number, length: number, columns: readonly number[], facts: () => DecisionFacts = outsideAStudy): Window {
    const chosen = this.#choose(columns);
    const key = `${this.#estimatorKey}${lastRow}-${length}${chosen.key}`;
    let window = this.cache.windows.get(key);
    if (!window) {
      window = this.#cut(lastRow + 1 - length, lastRow + 1, chosen, key, facts);
      this.cache.windows.set(key, window);
    }
    return window;
  }

  /** The window of `at`, as the user's estimator changes it. */
  async customAt(
    lastRow: number,
    length: number,
    columns: readonly number[],
    facts: () => DecisionFacts,
    custom: LoadedEstimator,
  ): Promise<Window> {
    const key = `${custom.key}${this.#estimatorKey}${lastRow}-${length}${this.scope}:${columns.join()}`;
    let window = this.cache.customWindows.get(key);
    if (!window) {
      const { date, series } = facts();
      window = await applyEstimator(custom.estimator, {
        date,
        series,
        window: this.at(lastRow, length, columns, facts),
      });
      this.cache.customWindows.set(key, window);
    }
    return window;
  }

  #choose(columns: readonly number[]): Chosen {
    if (this.#chosen && isSameList(this.#chosen.columns, columns)) return this.#chosen;
    const { assets, returns } = this.market;
    const set = this.cache.setOf(columns, assets);
    const rows = new PackedRows(returns, assets.length, set.columns);
    return (this.#chosen = { ...set, key: `${this.scope}:${set.number}`, rows });
  }

  #cut(first: number, end: number, chosen: Chosen, windowKey: string, facts: () => DecisionFacts): Window {
    const { market, estimator, cache } = this;
    const { assets, key: universe } = chosen;
    const length = end - first;
    const n = assets.length;
    const dates = Object.freeze(market.dates.slice(first, end));
    const returns = chosen.rows.between(first, end);
    if (length === 0) return new LazyWindow({ assets, dates, returns, probabilities: undefined }, noRows, noRows);

    const row = (t: number) => returns.subarray(t * n, (t + 1) * n);
    const blocks: BlockStore = {
      get: (block) => cache.blocks.get(`${block}${universe}`),
      set: (block, moments) => cache.blocks.set(`${block}${universe}`, moments),
    };
    const sample: WindowSample<Estimator> = {
      assets,
      length,
      returns,
      row,
      moments: once(() => pool(blocksOf(first, end, (at) => ({ weight: 1, mean: row(at - first) }), blocks))),
      probabilities: estimator.scenarioHalfLife ? ageWeights(length, estimator.scenarioHalfLife) : undefined,
      covariance: once(() => {
        const key = `${this.#covarianceKey}${first}-${end}${universe}`;
        const made = (estimator.covariance ?? 'sample') === 'sample' ? cache.sampleCovariances : cache.covariances;
        const covariance = made.get(key) ?? forecast('covariance', sample);
        made.set(key, covariance);
        return covariance;
      }),
      mean: once(() => {
        const known = cache.means.get(windowKey);
        if (known) return known;
        const [prior, views] = [forecast('mean', sample), sample.views()];
        const mean = views.length > 0 ? blackLitterman(prior, sample.covariance(), views) : prior;
        cache.means.set(windowKey, mean);
        return mean;
      }),
      views: once(() => (estimator.views?.length ? activeViews(estimator.views, assets, sample.facts()) : [])),
      facts: once(facts),
      params: estimator,
    };
    const { returns: scenarios, probabilities } = n > 0 ? forecast('scenarios', sample) : sample;
    return new LazyWindow({ assets, dates, returns: scenarios, probabilities }, sample.mean, sample.covariance);
  }
}

function isSameList(a: readonly number[], b: readonly number[]): boolean {
  if (a.length !== b.length) return false;
  for (let j = 0; j < a.length; j++) if (a[j] !== b[j]) return false;
  return true;
}

/** An entry larger than its cache still gets in, alone: it is the one that costs most to make again. */
function cache<Entry extends object>(bytes: number, numbersIn: (entry: Entry) => number): LRUCache<string, Entry> {
  const sizeCalculation = (entry: Entry) => Math.min(bytes, Math.ceil(8 * numbersIn(entry)) + ENTRY_BYTES);
  return new LRUCache({ maxSize: bytes, sizeCalculation });
}

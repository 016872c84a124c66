import { InputError, suggest } from '../common/index.js';
import type { Vector } from '../math/index.js';
import { copyColumns } from './packed-rows.js';
import type { Window } from './window.js';

type WindowTable = Pick<Window, 'assets' | 'dates' | 'returns' | 'probabilities'>;
type LazyEstimate = () => Vector;

/** A window whose mean and covariance are made on first use. */
export class LazyWindow implements Window {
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
    return copyColumns(returns, assets.length, 0, length, [j]);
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

/** A shared window is a view of the market, so its buffer leads to later rows. This one has its own. */
export function privateCopy(window: Window): Window {
  const { assets, dates, returns, probabilities } = window;
  return new LazyWindow(
    { assets, dates, returns: returns.slice(), probabilities: probabilities?.slice() },
    () => window.mean.slice(),
    () => window.covariance.slice(),
  );
}

/** The same window, which tells when its mean is first read. */
export const watchingMean = (window: Window, onRead: () => void): Window =>
  new LazyWindow(
    window,
    () => (onRead(), window.mean),
    () => window.covariance,
  );

export function once<Value>(compute: () => Value): () => Value {
  let value: Value | undefined;
  return () => (value ??= compute());
}

import { checked, dayOf, InputError, type DateInput } from '../common/index.js';
import { estimatorSchema, type Estimator } from './estimator.js';
import { WindowSource } from './window-source.js';
import type { Window } from './window.js';

/** Returns in memory, for `windowOf`. */
export interface WindowData {
  /** Default: `asset 1`, `asset 2` and so on. */
  readonly assets?: readonly string[];
  /** Default: the rows are numbered. */
  readonly dates?: readonly DateInput[];
  /** Simple returns, oldest first: a list of rows, or the rows one after another, which needs `assets`. */
  readonly returns: readonly ArrayLike<number>[] | Readonly<Float64Array>;
}

/**
 * A window on returns in memory.
 *
 * @example windowOf({ assets: ['A', 'B'], returns: [[0.01, 0.02], [-0.01, 0], [0.03, 0.01]] }).covariance
 */
export function windowOf(data: WindowData, estimator: Estimator = {}): Window {
  const rows = rowsOf(data);
  if (rows.length < 2 || !rows[0].length)
    refuse('A window needs at least two rows of returns, each a list with one for each asset.');
  const assets = data.assets ?? Array.from(rows[0], (_, j) => `asset ${j + 1}`);
  const dates = data.dates?.map(dayOf) ?? rows.map((_, t) => String(t + 1));
  if (dates.length !== rows.length)
    refuse(`There are ${dates.length} dates for ${rows.length} rows. Give one for each row.`);

  const twice = assets.find((asset, j) => assets.indexOf(asset) !== j);
  if (twice !== undefined) refuse(`Two assets are called "${twice}". Give each its own name.`);

  const n = assets.length;
  const returns = new Float64Array(rows.length * n);
  rows.forEach((row, t) => {
    if (row.length !== n) refuse(`Row ${t + 1} has ${row.length} returns for ${n} assets. Give one for each asset.`);
    const j = assets.findIndex((_, j) => !Number.isFinite(row[j]));
    if (j >= 0) refuse(`Row ${t + 1} has ${row[j]} for ${assets[j]}. Every return must be a finite number.`);
    returns.set(row, t * n);
  });

  const parsed = checked(estimatorSchema, estimator, 'estimator');
  if (parsed.use || parsed.views?.length || [parsed.mean, parsed.covariance].some((one) => typeof one === 'object'))
    refuse('Views, your own estimator and those that are written as a mapping need a study. Use them in runStudy.');
  const source = new WindowSource({ assets, dates, returns }, parsed);
  return source.at(rows.length - 1, rows.length, [...assets.keys()]);
}

function rowsOf({ assets, returns }: WindowData): readonly ArrayLike<number>[] {
  if (!('subarray' in returns)) return returns;
  const n = assets?.length || refuse('Returns in one flat array need `assets`, which says how long a row is.');
  return Array.from({ length: Math.ceil(returns.length / n) }, (_, t) => returns.subarray(t * n, (t + 1) * n));
}

function refuse(message: string): never {
  throw new InputError('BAD_WINDOW', message);
}

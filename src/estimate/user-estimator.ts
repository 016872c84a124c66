// The last step of estimation: the user's own code.
import { AllocationError, isList, MachineError, messageOf } from '../common/index.js';
import type { KnownSeriesByName } from '../data/index.js';
import { areProbabilities, isSemidefinite, sum } from '../math/index.js';
import { LazyWindow, privateCopy } from './lazy-window.js';
import type { Window } from './window.js';

/** What an estimator of your own is handed on a rebalancing date. */
export interface EstimatorContext {
  readonly date: string;
  /** The estimates so far. Its `returns` are the scenarios. */
  readonly window: Window;
  readonly series: KnownSeriesByName;
}

/** What an estimator changes, in the shapes that the window has. */
export type EstimateChanges = { readonly [Part in (typeof PARTS)[number]]?: ArrayLike<number> };

/** An estimator of your own. Its answer must depend only on what it is handed, since strategies share it. */
export interface CustomEstimator {
  readonly name: string;
  readonly summary?: string;
  estimate(context: EstimatorContext): EstimateChanges | Promise<EstimateChanges>;
}

const PARTS = ['mean', 'covariance', 'returns', 'probabilities'] as const;

/** Gives an estimator its types. */
export const defineEstimator = (estimator: CustomEstimator): CustomEstimator => estimator;

export function isEstimator(value: unknown): value is CustomEstimator {
  const { name, estimate } = (value ?? {}) as Partial<CustomEstimator>;
  return typeof name === 'string' && name !== '' && typeof estimate === 'function';
}

/** The window with the estimator's changes, which are checked and copied. */
export async function applyEstimator(estimator: CustomEstimator, context: EstimatorContext): Promise<Window> {
  const { window } = context;
  let changes;
  try {
    changes = readChanges(await estimator.estimate(Object.freeze({ ...context, window: privateCopy(window) })), window);
  } catch (error) {
    throw (
      MachineError.behind(error) ??
      new AllocationError('BAD_ESTIMATE', `The estimator ${estimator.name}: ${messageOf(error)}`)
    );
  }
  const { mean, covariance, returns = window.returns, probabilities = window.probabilities } = changes;
  return new LazyWindow(
    { assets: window.assets, dates: window.dates, returns, probabilities },
    () => mean ?? window.mean,
    () => covariance ?? window.covariance,
  );
}

function readChanges(answer: unknown, { assets: { length: n }, length: T }: Window) {
  const cure = `Return an object with any of ${PARTS.join(', ')}.`;
  if (typeof answer !== 'object' || answer === null || isList(answer))
    throw new Error(`It returned ${typeof answer === 'object' && answer ? 'a list' : String(answer)}. ${cure}`);
  const lengths = { mean: n, covariance: n * n, returns: T * n, probabilities: T };
  const changes: { -readonly [Part in keyof EstimateChanges]: Float64Array } = {};
  for (const [key, value] of Object.entries(answer)) {
    const part = PARTS.find((name) => name === key);
    if (!part) throw new Error(`It returned "${key}". ${cure}`);
    if (value !== undefined) changes[part] = numbersOf(value, part, lengths[part]);
  }
  const { covariance, probabilities } = changes;
  if (covariance && !isSemidefinite(covariance, n))
    throw new Error('Its covariance is not symmetric and positive semidefinite.');
  if (probabilities && !areProbabilities(probabilities, T))
    throw new Error(`Its probabilities must be 0 or more and sum to 1, and they sum to ${sum(probabilities)}.`);
  return changes;
}

function numbersOf(value: unknown, part: string, length: number): Float64Array {
  const list = isList(value) ? value : undefined;
  if (list?.length !== length)
    throw new Error(
      `Its ${part} ${list ? `has ${list.length} entries` : 'is no list'}, but must be one flat list of ${length}, like window.${part}.`,
    );
  const numbers = new Float64Array(length);
  for (let k = 0; k < length; k++) {
    if (!Number.isFinite(list[k]))
      throw new Error(`Its ${part} has ${String(list[k])} at ${k}, which is no finite number.`);
    numbers[k] = list[k] as number;
  }
  return numbers;
}

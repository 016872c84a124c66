import { AllocationError, isList } from '../common/index.js';
import { zeros } from '../math/index.js';
import type { Solution } from '../optimize/index.js';
import type { Rebalance } from './rebalances.js';

/** Weights in the order of the window's assets, with the solver's word on them if they came from one. */
export interface StrategyAnswer extends Pick<Rebalance, 'solver' | 'objective' | 'gap'> {
  readonly weights: Float64Array;
}

/** Makes sense of what a strategy returned, which may be anything. */
export function readAnswer(allocation: unknown, assets: readonly string[]): StrategyAnswer {
  if (!isSolution(allocation)) return { weights: readWeights(allocation, assets) };
  const { solver, objective, gap } = allocation;
  return { weights: readWeights(allocation.weights, assets), solver, objective, gap };
}

function isSolution(allocation: unknown): allocation is Solution {
  const { weights, solver, objective, gap } = (allocation ?? {}) as Partial<Solution>;
  return (
    typeof weights === 'object' && typeof solver === 'string' && Number.isFinite(objective) && Number.isFinite(gap)
  );
}

function readWeights(weights: unknown, assets: readonly string[]): Float64Array {
  if (typeof weights !== 'object' || weights === null) {
    refuse(`The strategy returned ${String(weights)}. Return weights, the result of optimize, or 'hold'.`);
  }
  const list = isList(weights) ? weights : inOrder(weights, assets);
  if (list.length !== assets.length) {
    refuse(`The strategy returned ${list.length} weights for ${assets.length} eligible assets. Follow window.assets.`);
  }
  const numbers = zeros(assets.length);
  for (let j = 0; j < numbers.length; j++) {
    const weight = list[j];
    if (typeof weight !== 'number' || !Number.isFinite(weight)) {
      refuse(
        `The weight of ${assets[j]} is ${typeof weight === 'string' ? `the text "${weight}"` : String(weight)}, not a finite number.`,
      );
    }
    numbers[j] = weight;
  }
  return numbers;
}

function inOrder(byName: object, assets: readonly string[]): unknown[] {
  const given: Map<unknown, unknown> = byName instanceof Map ? byName : new Map(Object.entries(byName));
  const eligible = new Set<unknown>(assets);
  for (const [asset, weight] of given) {
    if (weight !== 0 && !eligible.has(asset))
      refuse(`The strategy gave a weight to "${String(asset)}", which is not an eligible asset on this date.`);
  }
  return assets.map((asset) => (given.has(asset) ? given.get(asset) : 0));
}

function refuse(message: string): never {
  throw new AllocationError('BAD_WEIGHTS', message);
}

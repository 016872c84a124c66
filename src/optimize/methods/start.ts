import { addScaled, largest, sum, zeros, type Vector } from '../../math/index.js';
import type { ConvexModel } from '../problem/model.js';

const MOST_STEPS = 200;
/** How far from the budget the weights may begin. */
export const BUDGET_ROUNDING = 1e-12;

/** The weights nearest to a target that meet the bounds and the budget: clip(target + shift), for the right shift. */
export function nearestInBounds(
  { lower, upper, budget }: Pick<ConvexModel, 'lower' | 'upper' | 'budget'>,
  target: Vector,
): Float64Array {
  const x = zeros(target.length);
  let high = largest(target) + Math.max(largest(lower), largest(upper));
  let low = -high;
  let wanted = budget.max;
  for (let step = 0, shift = 0; step < MOST_STEPS; step++) {
    let lack = wanted;
    let inside = 0;
    for (let j = 0; j < x.length; j++) {
      lack -= x[j] = Math.min(upper[j], Math.max(lower[j], target[j] + shift));
      if (x[j] > lower[j] && x[j] < upper[j]) inside++;
    }
    // Within a range, the weights move only as far as its nearer end.
    if (step === 0 && lack > BUDGET_ROUNDING)
      [lack, wanted] = [Math.max(0, lack - (budget.max - budget.min)), budget.min];
    if (Math.abs(lack) < BUDGET_ROUNDING) break;
    if (lack > 0) low = shift;
    else high = shift;
    const newton = shift + lack / inside;
    shift = newton > low && newton < high ? newton : (low + high) / 2;
  }
  return x;
}

/** Where to begin with no earlier answer: downhill from 1/n, far enough that few assets are still held. */
export function coldStart(model: ConvexModel): Float64Array {
  const target = zeros(model.assets);
  const even = nearestInBounds(model, target);
  if (model.objective.curves.length === 0) return even;
  model.visit(even);
  target.set(model.objective.linear);
  for (const { factor, curve } of model.objective.curves) addScaled(target, factor, curve.slope);
  const downhill = zeros(model.assets);
  addScaled(downhill, -0.5 / (largest(target) || 1), target);
  const { upper, budget } = model;
  const noShorts = model.lower.map((least, j) => Math.min(upper[j], Math.max(0, least)));
  return nearestInBounds(sum(noShorts) <= budget.max ? { lower: noShorts, upper, budget } : model, downhill);
}

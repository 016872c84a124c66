import { addScaled } from '../../../math/index.js';
import { SMALLEST_PIVOT, type Direction } from './basis.js';
import { AT_LOWER, AT_UPPER, RESTING, type WorkingSet } from './working-set.js';

const NEGLIGIBLE = 1e-14;
const TOO_NOISY = 1e-12;

/**
 * From the program's start, finds the optimum under the bounds and the first row alone, by primal active-set steps.
 * Weights fixed at a bound are freed again until every multiplier has the right sign, which Michelot's method omits.
 */
export function descend(set: WorkingSet): void {
  const [budget] = set.program.rows;
  const resting = set.places.findIndex((place, column) => place === RESTING && budget.coefficients[column] !== 0);
  const first = Math.max(0, resting);
  const direction = set.release(first);
  direction.along = budget.coefficients[first];
  set.basis.pivot(direction);
  set.activate(direction, budget, 0, 0);
  // A long descent can gather rounding. Then it is cleaned and taken up again.
  for (let round = 0; round < 3 && stepDown(set) > TOO_NOISY; round++) {
    set.refactor();
    set.refine();
  }
}

/** Steps until no reduced cost of the wrong sign stands out from the rounding, and returns the size of that rounding. */
function stepDown(set: WorkingSet): number {
  const { places, reduced, basis } = set;
  let noise = NEGLIGIBLE;
  for (let steps = 0, column = 0; steps < 100 + 50 * places.length; steps++) {
    set.balance();
    noise = NEGLIGIBLE;
    for (const free of basis.free) noise = Math.max(noise, 10 * Math.abs(reduced[free]));
    const unfinished = places[column] === RESTING && Math.abs(reduced[column]) > noise;
    if (!unfinished) column = mostPromising(set, noise);
    if (column < 0) break;
    improve(set, column);
  }
  return noise;
}

/** Resting columns go first, since the start is usually the last window's optimum. */
function mostPromising({ places, reduced }: WorkingSet, noise: number): number {
  let best = -1;
  let most = noise;
  for (let column = 0; column < places.length; column++) {
    const place = places[column];
    let gain = place === AT_LOWER || place === AT_UPPER ? -place * reduced[column] : 0;
    if (place === RESTING && Math.abs(reduced[column]) > noise) gain = 1e6 * Math.abs(reduced[column]);
    if (gain <= most) continue;
    most = gain;
    best = column;
  }
  return best;
}

/** Moves one column downhill, until the objective stops falling or some column meets a bound. */
function improve(set: WorkingSet, column: number): void {
  const { basis, z, reduced } = set;
  const { lower, upper } = set.program;
  const sign = -Math.sign(reduced[column]);
  const direction = set.release(column);
  const curvature = basis.curvatureOf(direction);
  let step = curvature > 0 ? Math.abs(reduced[column]) / curvature : Infinity;
  let blocker = -1;
  let bound = 0;
  for (let slot = basis.free.length - 1; slot >= 0; slot--) {
    const rate = sign * direction.entries[slot];
    if (Math.abs(rate) < SMALLEST_PIVOT) continue;
    const free = basis.free[slot];
    const limit = rate > 0 ? upper[free] : lower[free];
    const room = Math.max(0, (limit - z[free]) / rate);
    if (room >= step) continue;
    step = room;
    blocker = free;
    bound = limit;
  }
  set.move(direction.entries, sign * step);
  if (set.program.hessian) addScaled(reduced, sign * step, basis.curved);
  if (blocker < 0) basis.normalise(direction, curvature);
  else if (blocker === column) set.fix(direction, column, bound);
  else block(set, direction, column, blocker, bound);
}

/** Fixes the blocker. The entering column takes its place if nothing else can, and otherwise rests where it got to. */
function block(set: WorkingSet, entering: Direction, column: number, blocker: number, bound: number): void {
  const { basis } = set;
  const alone = basis.free.length === 2;
  if (!alone) set.fix(entering, column, set.z[column]);
  const slot = basis.free.indexOf(blocker);
  for (const direction of basis.directions) direction.along = direction.entries[slot];
  const leaving = basis.gather() ?? entering;
  basis.pivot(leaving);
  set.fix(leaving, blocker, bound);
}

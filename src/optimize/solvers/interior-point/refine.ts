import { addScaled, copyOf, inner, largest, rescale, type Vector } from '../../../math/index.js';

const MOST_ROUNDS = 12;
/** So many rounds in a row that do not halve the residual mean that only rounding is left. */
const PATIENCE = 3;

/**
 * Solves a linear system, given its residual at any point and a rough solver. Near an optimum, rounding spoils the
 * factor in a few directions, on which plain refinement stalls. So each correction is combined with the earlier ones for
 * the least residual (generalised conjugate residuals). The last call of `residualAt` is at the answer, which is
 * written to `x`. It returns the largest residual.
 */
export function refine(
  x: Float64Array,
  residualAt: (x: Vector) => Float64Array,
  roughly: (residual: Vector) => Float64Array,
  enough: number,
): number {
  x.set(roughly(residualAt(x.fill(0))));
  const residual = residualAt(x);
  const earlier: { move: Vector; gain: Vector }[] = [];
  for (let idle = 0; largest(residual) > enough && idle < PATIENCE && earlier.length < MOST_ROUNDS;) {
    const move = roughly(residual);
    const trial = copyOf(x);
    addScaled(trial, 1, move);
    const left = residualAt(trial);
    if (largest(left) <= enough) {
      x.set(trial);
      return largest(left);
    }
    const gain = residual.map((before, i) => before - left[i]);
    for (const other of earlier) {
      const share = inner(gain, other.gain);
      addScaled(gain, -share, other.gain);
      addScaled(move, -share, other.move);
    }
    const length = Math.sqrt(inner(gain, gain));
    for (const vector of [gain, move]) rescale(vector, length && 1 / length);
    earlier.push({ move, gain });
    const [before, share] = [largest(residual), inner(residual, gain)];
    addScaled(x, share, move);
    addScaled(residual, -share, gain);
    idle = largest(residual) < before / 2 ? 0 : idle + 1;
  }
  return largest(earlier.length > 0 ? residualAt(x) : residual);
}

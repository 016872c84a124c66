// The square root of a term that is the square of a convex one, as the variance is of σ.
import { addScaled, zeros } from '../math/index.js';
import type { Curved, Oracle } from './term.js';

export function rootOf(square: Curved): Curved {
  const { assets, size, kind, centre } = square;
  const oracle = () => rootOracle(square.oracle(), assets);
  return {
    kind: 'smooth',
    assets,
    size: Math.sqrt(size),
    centre,
    square: kind === 'quadratic' ? square : undefined,
    oracle,
  };
}

/** σ has the gradient g = Qx/σ and the Hessian (Q − ggᵀ)/σ. */
function rootOracle(square: Oracle, assets: number): Oracle {
  const gradient = zeros(assets);
  let inverse = 0;
  return {
    evaluate(x, slope) {
      const sigma = Math.sqrt(square.evaluate(x, slope));
      if (!slope) return sigma;
      inverse = sigma > 0 ? 1 / sigma : 0;
      for (let j = 0; j < x.length; j++) gradient[j] = slope[j] *= inverse / 2;
      return sigma;
    },
    addCurvature(asset, factor, column) {
      square.addCurvature?.(asset, (factor * inverse) / 2, column);
      addScaled(column, -factor * inverse * gradient[asset], gradient);
    },
  };
}

// The square root of a term that is the square of a convex one, as the variance is of σ.
import { addScaled, zeros, type Vector } from '../math/index.js';
import type { Curved, Oracle } from './term.js';

export function rootOf(square: Curved): Curved {
  const { assets, size, kind } = square;
  const oracle = () => new RootOracle(square.oracle(), assets);
  return { kind: 'smooth', assets, size: Math.sqrt(size), square: kind === 'quadratic' ? square : undefined, oracle };
}

/** σ has the gradient g = Qx/σ and the Hessian (Q − ggᵀ)/σ. */
class RootOracle implements Oracle {
  private readonly gradient: Float64Array;
  private inverse = 0;

  constructor(
    private readonly square: Oracle,
    assets: number,
  ) {
    this.gradient = zeros(assets);
  }

  evaluate(x: Vector, slope?: Float64Array): number {
    const sigma = Math.sqrt(this.square.evaluate(x, slope));
    if (slope) {
      this.inverse = sigma > 0 ? 1 / sigma : 0;
      for (let j = 0; j < x.length; j++) this.gradient[j] = slope[j] *= this.inverse / 2;
    }
    return sigma;
  }

  addCurvature(asset: number, factor: number, column: Float64Array): void {
    this.square.addCurvature?.(asset, (factor * this.inverse) / 2, column);
    addScaled(column, -factor * this.inverse * this.gradient[asset], this.gradient);
  }
}

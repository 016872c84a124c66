// A stronger bound for a quadratic objective (Frangioni and Gentile, 2006). Spreading thinly over many assets cancels
// their own risks, which few holdings cannot do. So each own risk dⱼxⱼ² becomes dⱼxⱼ²/zⱼ, for the best shares zⱼ ≤ 1 of
// the places left. That is still convex, and changes nothing for a portfolio that fits those places.
import { addScaled, diagonalPart, zeros, type Vector } from '../../math/index.js';
import type { Oracle } from '../../terms/index.js';
import type { ConvexModel, Expression } from '../problem/model.js';
import type { Choices } from './choices.js';

/** Gives each node's objective. Undefined where the model has no quadratic with own risks, or no weight of one sign. */
export function perspectiveOf({
  objective,
  assets,
  lower,
}: ConvexModel): ((choices: Choices) => Expression) | undefined {
  const quadratics = objective.curves.filter(({ curve }) => curve.piece.kind === 'quadratic');
  if (quadratics.length === 0 || lower.every((least) => least < 0)) return undefined;
  const hessian = new Float64Array(assets * assets);
  const columns = Array.from({ length: assets }, (_, j) => hessian.subarray(j * assets, (j + 1) * assets));
  for (const { factor, curve } of quadratics)
    columns.forEach((column, j) => curve.oracle.addCurvature?.(j, factor, column));
  const ownRisks = diagonalPart(hessian)?.map((curvature) => Math.sqrt(curvature / 2));
  if (!ownRisks) return undefined;
  const others = objective.curves.filter((one) => !quadratics.includes(one));
  return (choices) => {
    const open = [...lower.keys()].filter((j) => choices.isOpen(j) && lower[j] >= 0);
    if (open.length <= choices.placesLeft) return objective;
    const oracle = new Perspective(quadratics, columns, ownRisks, open, choices.placesLeft);
    const piece = { kind: 'smooth', assets, size: 1, oracle: () => oracle } as const;
    return {
      ...objective,
      curves: [...others, { factor: 1, curve: { piece, oracle, slope: zeros(assets), value: NaN } }],
    };
  };
}

/** With vⱼ = √dⱼ·|xⱼ|, the largest keep a place each, and the rest pool theirs: Σvⱼ² over those becomes (Σvⱼ)²/places. */
class Perspective implements Oracle {
  private readonly part: Float64Array;
  private readonly sizes: Float64Array;
  /** ±√dⱼ for the assets that pool, and 0 for the others. */
  private readonly pooled: Float64Array;
  private pooledPlaces = 1;

  constructor(
    private readonly quadratics: Expression['curves'],
    private readonly hessian: readonly Vector[],
    private readonly ownRisks: Vector,
    private readonly open: number[],
    private readonly places: number,
  ) {
    [this.part, this.sizes, this.pooled] = [zeros(ownRisks.length), zeros(ownRisks.length), zeros(ownRisks.length)];
  }

  evaluate(x: Vector, slope = zeros(x.length)): number {
    const { ownRisks, open, sizes, pooled, part } = this;
    let value = 0;
    slope.fill(0);
    for (const { factor, curve } of this.quadratics) {
      value += factor * curve.oracle.evaluate(x, part);
      addScaled(slope, factor, part);
    }
    let total = 0;
    for (const j of open) total += sizes[j] = ownRisks[j] * Math.abs(x[j]);
    open.sort((a, b) => sizes[b] - sizes[a]);
    let [placed, places] = [0, this.places];
    while (places > 1 && sizes[open[placed]] * places > total)
      [total, places] = [total - sizes[open[placed++]], places - 1];
    this.pooledPlaces = places;
    pooled.fill(0);
    for (let k = placed; k < open.length; k++) {
      const j = open[k];
      pooled[j] = x[j] < 0 ? -ownRisks[j] : ownRisks[j];
      value -= sizes[j] ** 2;
      slope[j] += 2 * pooled[j] * (total / places - sizes[j]);
    }
    return value + total ** 2 / places;
  }

  addCurvature(asset: number, factor: number, column: Float64Array): void {
    const { pooled } = this;
    addScaled(column, factor, this.hessian[asset]);
    if (pooled[asset] === 0) return;
    addScaled(column, (2 * factor * pooled[asset]) / this.pooledPlaces, pooled);
    column[asset] -= 2 * factor * pooled[asset] ** 2;
  }
}

import { AllocationError } from '../../common/index.js';
import type { Vector } from '../../math/index.js';
import { judge, provenConflict, type OptimalityCheck, type Proof } from '../certificate/certificate.js';
import { factorOf, type ConvexModel, type Curve } from '../problem/model.js';
import type { Solver } from '../solvers/program.js';
import { Approximation, type Curvature } from './approximation.js';

export interface CheckedAnswer extends OptimalityCheck {
  readonly weights: Vector;
  readonly proof: Proof;
}

/** One way to minimise a model from a start. It gives an answer that has passed the check, or undefined. */
export type Method = (model: ConvexModel, start: Vector, solver: Solver) => CheckedAnswer | undefined;

/** Solves one approximation around the point last visited, and judges the result, which the model then visits. */
export function attempt(
  model: ConvexModel,
  centre: Vector,
  curvature: Curvature,
  solver: Solver,
): CheckedAnswer | undefined {
  const approximation = new Approximation(model, centre, curvature, solver.takesMeasures);
  const result = solver.solve(approximation);
  if (!result) return undefined;
  const proof = approximation.proofOf(result);
  if (!result.point) {
    const names = provenConflict(model, centre, proof);
    if (names) throw new AllocationError('INFEASIBLE', `No portfolio meets these together: ${names.join('; ')}.`);
    return undefined;
  }
  const weights = approximation.weightsAt(result.point);
  model.visit(weights);
  model.takeHints(proof.multipliers);
  const { objective, bound, breach } = judge(model, weights, proof);
  return { objective, bound, breach, weights, proof };
}

export const takesWhole = ({ takesMeasures }: Solver, { oracle }: Curve): boolean =>
  takesMeasures === true && oracle.structure !== undefined;

/** The curves for which a solver needs a Hessian. */
export const smoothCurves = (model: ConvexModel, solver: Solver): Curve[] =>
  model.curves.filter((curve) => curve.piece.kind !== 'polyhedral' && !takesWhole(solver, curve));

export const isLimited = (model: ConvexModel, curve: Curve): boolean =>
  model.rules.some(({ expression }) => factorOf(expression, curve) > 0);

/** Whether the curve is a quadratic of the objective alone, which one program holds exactly. */
export const isExact = (model: ConvexModel, curve: Curve): boolean =>
  curve.piece.kind === 'quadratic' && !isLimited(model, curve);

export const exactCurvature = (model: ConvexModel) =>
  new Map(
    model.curves
      .filter((curve) => isExact(model, curve))
      .map((curve) => [curve, { oracle: curve.oracle, weight: factorOf(model.objective, curve) }]),
  );

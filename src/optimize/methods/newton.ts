import { interpolate, type Vector } from '../../math/index.js';
import { gapOf, passes } from '../certificate/certificate.js';
import { factorOf, valueAt, weightOf, type ConvexModel, type Curve } from '../problem/model.js';
import { attempt, smoothCurves, type CheckedAnswer, type Method } from './attempt.js';

const MOST_STEPS = 60;

/** Sequential quadratic programming: Newton steps for the smooth curves, with cuts for the polyhedral ones. */
export const byNewton: Method = (model, start, solver) => {
  const smooth = smoothCurves(model, solver);
  const firstWeight = (curve: Curve) => factorOf(model.objective, curve) || 1 / curve.piece.size;
  const curvature = new Map(smooth.map((curve) => [curve, { oracle: curve.oracle, weight: firstWeight(curve) }]));
  let centre: Vector | undefined = start;
  let best: CheckedAnswer | undefined;
  model.visit(centre);
  for (let step = 0; centre && step < MOST_STEPS; step++) {
    const before = valuesAt(model, centre);
    const answer = attempt(model, centre, curvature, solver);
    if (!answer || (best && !(gapOf(answer) < gapOf(best) / 2))) break;
    if (passes(answer, 0.01)) return answer;
    if (passes(answer)) best = answer;
    for (const [curve, hessian] of curvature) {
      // A limit that is slack for one step keeps some curvature, or the next step would be a leap to a vertex.
      hessian.weight = Math.max(weightOf(model, curve, 1, answer.proof.multipliers), hessian.weight / 8);
    }
    centre = step === 0 ? answer.weights : searchLine(model, centre, answer, before);
  }
  return best;
};

/** The objective, and then each rule that has a curve. */
const valuesAt = (model: ConvexModel, x: Vector): number[] => [
  valueAt(model.objective, x),
  ...model.rules.map(({ expression }) => (expression.curves.length > 0 ? valueAt(expression, x) : 0)),
];

/** Backs away from the answer towards the centre until the Lagrangian is no higher than it was there. */
function searchLine(model: ConvexModel, centre: Vector, answer: CheckedAnswer, before: number[]): Vector | undefined {
  const { weights, proof } = answer;
  const factors = [1, ...proof.multipliers];
  const rise = (x: Vector) =>
    valuesAt(model, x).reduce((total, value, i) => total + factors[i] * (value - before[i]), 0);
  let x = weights;
  for (let share = 0.4; rise(x) > 1e-10; share *= 0.4) {
    if (share < 1e-6) return undefined;
    model.visit((x = interpolate(centre, weights, share)));
  }
  return x;
}

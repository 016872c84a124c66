import { passes } from '../certificate/certificate.js';
import type { ConvexModel } from '../problem/model.js';
import type { Curvature } from './approximation.js';
import { attempt, exactCurvature, type Method } from './attempt.js';

const once =
  (curvatureOf: (model: ConvexModel) => Curvature): Method =>
  (model, start, solver) => {
    model.visit(start);
    const answer = attempt(model, start, curvatureOf(model), solver);
    return answer && passes(answer) ? answer : undefined;
  };

/** One program: quadratic in the objective's quadratic terms, with cuts for the other curves. */
export const byCuts = once(exactCurvature);

/** One linear program, with cuts for every curve. Slow on smooth curves, but it needs no Hessian. */
export const byCutsAlone = once(() => new Map());

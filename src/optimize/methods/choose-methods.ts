import { passes } from '../certificate/certificate.js';
import type { ConvexModel } from '../problem/model.js';
import type { Solver } from '../solvers/program.js';
import type { Curvature } from './approximation.js';
import { attempt, exactCurvature, isExact, isLimited, smoothCurves, takesWhole, type Method } from './attempt.js';
import { alongFrontier } from './frontier.js';
import { byNewton } from './newton.js';

const once =
  (curvatureOf: (model: ConvexModel) => Curvature): Method =>
  (model, start, solver) => {
    if (!model.curves.every((curve) => takesWhole(solver, curve))) model.visit(start);
    const answer = attempt(model, start, curvatureOf(model), solver);
    return answer && passes(answer) ? answer : undefined;
  };

/** One program: quadratic in the objective's quadratic terms, with cuts for the other curves. */
const byCuts = once(exactCurvature);

/** One linear program, with cuts for every curve. Slow on smooth curves, but it needs no Hessian. */
const byCutsAlone = once(() => new Map());

/** The methods that suit a model, best first. */
export function methodsFor(model: ConvexModel, solver: Solver): Method[] {
  const smooth = smoothCurves(model, solver);
  const inexact = smooth.filter((curve) => !isExact(model, curve));
  const withCuts = smooth.length > inexact.length ? [byCuts, byCutsAlone] : [byCutsAlone];
  if (inexact.length === 0) return solver.takesMeasures ? [byCuts] : withCuts;
  const byPrograms = solver.takesMeasures ? [] : withCuts;
  const [only] = inexact;
  const square = inexact.length === 1 && !isLimited(model, only) && only.piece.square;
  return [...(square ? [alongFrontier(only, square)] : []), byNewton, ...byPrograms];
}

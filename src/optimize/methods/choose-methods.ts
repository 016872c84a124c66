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

/** One program: quadratic in the objective's quadratic terms, with the other curves taken whole or by cuts. */
const byOneProgram = once(exactCurvature);

/** One linear program, with cuts for every curve. Slow on smooth curves, but it needs no Hessian. */
const byCutsAlone = once(() => new Map());

/** The methods that suit a model and a solver, best first. */
export function methodsFor(model: ConvexModel, solver: Solver): Method[] {
  const smooth = smoothCurves(model, solver);
  const inexact = smooth.filter((curve) => !isExact(model, curve));
  const square = inexact.length === 1 && !isLimited(model, inexact[0]) && inexact[0].piece.square;
  const methods = square ? [alongFrontier(inexact[0], square)] : [];
  if (inexact.length > 0) methods.push(byNewton);
  if (solver.takesMeasures) return inexact.length > 0 ? methods : [byOneProgram];
  if (smooth.length > inexact.length) methods.push(byOneProgram);
  return [...methods, byCutsAlone];
}

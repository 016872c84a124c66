import type { ConvexModel } from '../problem/model.js';
import { isExact, isLimited, type Method } from './attempt.js';
import { byCuts, byCutsAlone } from './cuts.js';
import { alongFrontier } from './frontier.js';
import { byNewton } from './newton.js';

/** The methods that suit a model, best first. */
export function methodsFor(model: ConvexModel): Method[] {
  const smooth = model.curves.filter(({ piece }) => piece.kind !== 'polyhedral');
  const inexact = smooth.filter((curve) => !isExact(model, curve));
  const byPrograms = smooth.length > inexact.length ? [byCuts, byCutsAlone] : [byCutsAlone];
  if (inexact.length === 0) return byPrograms;
  const [only] = inexact;
  const square = inexact.length === 1 && !isLimited(model, only) && only.piece.square;
  return [...(square ? [alongFrontier(only, square)] : []), byNewton, ...byPrograms];
}

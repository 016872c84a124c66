import { inner, largest, squareRoot, type Vector } from '../math/index.js';
import { sizeOf, termOf, valueOf, type Term } from '../terms/index.js';
import { atMost, equalTo, objectiveOf, type Constraint, type Problem, type Solution } from './problem/problem.js';

/**
 * Among the minimisers of an objective, the one with the least `tieBreak`. A limit on a quadratic at its very minimum
 * is ill-posed, but all minimisers share its Hx, so it is held by linear equations instead.
 */
export function breakTies(
  objective: Term,
  first: Solution,
  tieBreak: Term,
  minimize: (objective: Term, more: readonly Constraint[], known: Vector) => Solution,
): Solution {
  const { weights } = first;
  const n = weights.length;
  const hessian = new Float64Array(n * n);
  for (const { factor, piece } of objective.parts) {
    if (piece.kind !== 'quadratic') continue;
    const oracle = piece.oracle();
    for (let j = 0; j < n; j++) oracle.addCurvature?.(j, factor, hessian.subarray(j * n, (j + 1) * n));
  }
  const root = squareRoot(hessian, n);
  if (root.length === n) return first;
  const name = `the least ${objective.name}`;
  // One size for all, since the short rows that nearly equal assets give are mostly rounding.
  const size = Math.max(0, ...root.map(largest));
  const held = root.map((coefficients) =>
    equalTo(termOf(name, { kind: 'linear', assets: n, size, coefficients }), inner(coefficients, weights), name),
  );
  const rest = { ...objective, parts: objective.parts.filter(({ piece }) => piece.kind !== 'quadratic') };
  const second = minimize(tieBreak, [...held, atMost(rest, valueOf(rest, weights), name)], weights);
  return { ...second, objective: valueOf(objective, second.weights), gap: Math.max(first.gap, second.gap) };
}

/** As a share of its typical size, a risk below this is zero to the solver. */
const NO_RISK = 1e-10;

/**
 * Whether a risk was minimised to zero, as with more assets than returns: other portfolios then do as well. All in one
 * riskless asset, such as cash, is a true answer.
 */
export function isTiedAtNoRisk(problem: Problem, { weights, objective }: Solution): boolean {
  if ('maximize' in problem || problem.tieBreak) return false;
  const risk = objectiveOf(problem);
  return (
    Math.abs(objective - risk.constant) < NO_RISK * sizeOf(risk) &&
    risk.parts.every(({ piece }) => 'oracle' in piece && !piece.centre) &&
    weights.filter((weight) => Math.abs(weight) > 1e-4).length > 1
  );
}

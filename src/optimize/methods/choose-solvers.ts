// Which solvers suit a problem, from its shape alone. The clock has no say, so every machine takes the same path.
import type { Vector } from '../../math/index.js';
import type { Structure } from '../../terms/index.js';
import type { ConvexModel, Curve } from '../problem/model.js';
import type { Solution } from '../problem/problem.js';
import { activeSet } from '../solvers/active-set/solve.js';
import { interiorPoint, interiorPointWork } from '../solvers/interior-point/solve.js';
import type { Solver } from '../solvers/program.js';
import { tieSimplex } from '../solvers/tie-simplex/solve.js';
import { isLimited } from './attempt.js';

export type NamedSolver = readonly [Solution['solver'], Solver];

const BY_TIES: NamedSolver = ['simplex', tieSimplex];
const BY_INTERIOR_POINT: NamedSolver = ['interior-point', interiorPoint];

/** The tuned solvers, best first. `guess` is a like problem's answer. Work is counted in multiplications, roughly. */
export function* solversFor(model: ConvexModel, guess?: Vector): Generator<NamedSolver> {
  const { curves, assets } = model;
  const name = curves.every(({ piece }) => piece.kind === 'polyhedral') ? 'simplex' : 'active-set';
  const hasTies = suitsTies(model);
  if (hasTies && guess) yield BY_TIES;
  const structures = curves.flatMap(({ oracle }) => oracle.structure ?? []);
  if (curves.some(needsCuts) && curves.every((curve) => curve.oracle.structure || !needsCuts(curve))) {
    const work = interiorPointWork(assets, structures, curves.length > structures.length);
    const rows = structures.reduce((total, { matrix }) => total + matrix.length, 0);
    // With k free weights, ties take about 10k pivots from nothing, and cutting planes about k² cuts.
    const k =
      curves.length > structures.length || model.objective.curves.length === 0 ? 0 : freeWeights(model, rows, guess);
    const workOfCut = (free: number) => 10_000 + 2 * free * (rows + assets + free) + (assets * rows) / 2;
    const tiesFirst = hasTies && !guess && 30 * k ** 2 * (k + rows + assets) < work;
    if (tiesFirst) yield BY_TIES;
    if (k ** 2 * workOfCut(k) < 2 * work) yield [name, activeSet({ work, workOfCut })];
    yield BY_INTERIOR_POINT;
    if (hasTies && !guess && !tiesFirst) yield BY_TIES;
  }
  yield [name, activeSet()];
}

/** One spectrum of the losses, in the objective alone, and nothing else that is curved. */
function suitsTies(model: ConvexModel): boolean {
  const form = model.curves.length === 1 ? model.curves[0].oracle.structure?.form : undefined;
  return form?.shape.kind === 'spectrum' && !form.ofDrawdowns && !form.centredBy && !isLimited(model, model.curves[0]);
}

const needsCuts = ({ piece, oracle }: Curve): boolean => piece.kind === 'polyhedral' || hasKinks(oracle.structure);

const hasKinks = (structure?: Structure): boolean =>
  structure?.form.ofDrawdowns === true || structure?.form.shape.kind === 'entropic';

/** How many weights will end inside their bounds. With no guess, only shorts that nothing holds back are sure to. */
function freeWeights({ lower, upper, objective, rules }: ConvexModel, rows: number, guess?: Vector): number {
  if (guess) return guess.filter((x, j) => x !== 0 && x > lower[j] && x < upper[j]).length;
  const isHeldBack = objective.absolutes.length > 0 || rules.some(({ expression }) => expression.absolutes.length > 0);
  return isHeldBack ? 0 : 0.8 * Math.min(rows, lower.filter((least) => least < 0).length);
}

import type { Model, ModelData } from 'highs';
import { MachineError, messageOf, TailwalkError } from '../../common/index.js';
import { addScaled, type Vector } from '../../math/index.js';
import type { LinearRow, Program, SolverResult } from './program.js';

const OPTIMAL = 7;
const INFEASIBLE = 8;

/** The tolerances of `highs` stop at 1e-10, so rows and costs are magnified to get below that. */
const MAGNIFY = 100;
const CUT_TOLERANCE = 2e-11;
/** No memory, or a trap or abort of WebAssembly on this thread, after which not even `dispose` is safe. */
const IS_BROKEN = /^RuntimeError|out of memory|enlarge memory|\bOOM\b|bad_alloc|allocation failed/i;

/** Iterations are capped, and never time, so that the answer does not depend on the machine. */
const optionsFor = (columns: number) => ({
  output_flag: false,
  presolve: 'off',
  primal_feasibility_tolerance: 1e-9,
  dual_feasibility_tolerance: 1e-9,
  small_matrix_value: 1e-12,
  simplex_iteration_limit: 20_000 + 100 * columns,
  qp_iteration_limit: 2000 + 20 * columns,
  qp_regularization_value: 1e-10,
});

/** What the optimiser needs of the `highs` package, once that is loaded. */
export interface Highs {
  createModel(): Pick<Model, 'passModel' | 'addRow' | 'run' | 'getSolution' | 'getDualRay' | 'dispose'> & {
    readonly options: { set(options: Record<string, string | number | boolean>): unknown };
  };
}

export const highsUnavailable = (cause: string) =>
  new MachineError(
    'SOLVER_UNAVAILABLE',
    `The highs solver could not run on this machine: ${cause.replace(/\.$/, '')}. It needs some gigabytes of address ` +
      'space for each worker. Lift any limit on memory (ulimit -v) or use fewer workers, and run again.',
  );

/** The general solver: one warm `highs` model, to which the cuts are added as they are found. */
export function solveByHighs(program: Program, highs: Highs): SolverResult | undefined {
  let model: ReturnType<Highs['createModel']> | undefined;
  try {
    return solve(program, (model = highs.createModel()));
  } catch (error) {
    if (error instanceof TailwalkError) throw error;
    // It gave up on this problem, as it would on any machine.
    if (model && !IS_BROKEN.test(String(error))) return undefined;
    model = undefined;
    throw highsUnavailable(messageOf(error));
  } finally {
    model?.dispose();
  }
}

function solve(program: Program, model: ReturnType<Highs['createModel']>): SolverResult | undefined {
  const rows: LinearRow[] = [];
  const add = (row: LinearRow) => {
    rows.push(row);
    model.addRow(MAGNIFY * row.lower, MAGNIFY * row.upper, sparse(row.coefficients, 0));
  };
  const byRow = (values: Vector) => new Map(rows.map((row, i) => [row, -values[i]]));
  model.options.set(optionsFor(program.start.length));
  model.passModel(columnsOf(program));
  program.rows.forEach(add);
  for (let cuts = program.hessian ? 300 : 3000; cuts > 0; cuts--) {
    const { modelStatus } = model.run();
    if (modelStatus !== OPTIMAL) {
      const ray = modelStatus === INFEASIBLE ? model.getDualRay() : undefined;
      return ray && { point: undefined, multipliers: byRow(ray.values) };
    }
    const { colValue, rowDual } = model.getSolution();
    const cut = cuts > 1 ? program.cut(colValue, CUT_TOLERANCE) : undefined;
    if (!cut) return { point: colValue, multipliers: byRow(rowDual) };
    add(cut);
  }
  return undefined;
}

/** The entries from `first` on that are not zero, magnified. */
function sparse(dense: Vector, first: number): { indices: number[]; values: number[] } {
  const indices = [...dense.keys()].filter((index) => index >= first && Math.abs(dense[index]) > 1e-14);
  return { indices, values: indices.map((index) => MAGNIFY * dense[index]) };
}

function columnsOf({ lower, upper, start, gradient, hessian }: Program): ModelData {
  const numCols = start.length;
  const cost = gradient.slice();
  const triangle = [...start.keys()].map((column) => {
    if (!hessian) return { indices: [], values: [] };
    addScaled(cost, -start[column], hessian(column));
    return sparse(hessian(column), column);
  });
  let entries = 0;
  const starts = [0, ...triangle.map(({ indices }) => (entries += indices.length))];
  const indices = triangle.flatMap((column) => column.indices);
  const values = triangle.flatMap((column) => column.values);
  return {
    numCols,
    numRows: 0,
    colCost: cost.map((value) => MAGNIFY * value),
    colLower: lower.slice(),
    colUpper: upper.slice(),
    rowLower: [],
    rowUpper: [],
    matrix: { format: 'csr', numRows: 0, numCols, starts: [0], indices: [], values: [] },
    hessian: entries > 0 ? { format: 'triangular', dimension: numCols, starts, indices, values } : undefined,
  };
}

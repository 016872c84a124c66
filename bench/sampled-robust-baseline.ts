// Formulation (18) of Zhu, Coleman and Li (2009) on `highs`: a variable and a row for every sampled mean.
import { createRequire } from 'node:module';
import type { Highs, ModelData } from 'highs';
import type { Scenarios } from '../src/terms/index.js';

const OPTIMAL = 7;
/** Returns are put in percent, since `highs` is unreliable on numbers as small as raw returns. */
const SCALE = 100;

export interface SampledProblem {
  readonly means: Scenarios;
  readonly covariance: Readonly<Float64Array>;
  readonly confidence: number;
  readonly riskAversion: number;
}

/** The columns are x, then α, then z. The rows are zᵢ + μᵢᵀx + α ≥ 0, then the budget. */
function formulation({
  means: { length: m, returns },
  covariance,
  confidence,
  riskAversion,
}: SampledProblem): ModelData {
  const n = returns.length / m;
  const [numCols, numRows] = [n + 1 + m, m + 1];
  const indices = new Int32Array(m * (n + 2) + n);
  const values = new Float64Array(indices.length).fill(1);
  for (let i = 0, k = 0; i < numRows; i++) {
    for (let j = 0; j < n; j++, k++) [indices[k], values[k]] = [j, i < m ? SCALE * returns[i * n + j] : 1];
    if (i < m) [indices[k++], indices[k++]] = [n, n + 1 + i];
  }
  const triangle = Array.from({ length: n }, (_, j) => Array.from({ length: n - j }, (_, k) => j + k));
  const entriesBefore = (column: number) => (column * (2 * n - column + 1)) / 2;
  const hessian = {
    format: 'triangular',
    dimension: numCols,
    starts: Array.from({ length: numCols + 1 }, (_, j) => entriesBefore(Math.min(j, n))),
    indices: triangle.flat(),
    values: triangle.flatMap((rows, j) => rows.map((i) => 2 * SCALE * riskAversion * covariance[i * n + j])),
  } as const;
  const starts = Array.from({ length: numRows + 1 }, (_, i) => Math.min(i * (n + 2), indices.length));
  return {
    numCols,
    numRows,
    colCost: new Float64Array(numCols).fill(1, n).fill(1 / (m * (1 - confidence)), n + 1),
    colLower: new Float64Array(numCols).fill(-Infinity, n, n + 1),
    colUpper: new Float64Array(numCols).fill(Infinity),
    rowLower: new Float64Array(numRows).fill(1, m),
    rowUpper: new Float64Array(numRows).fill(Infinity, 0, m).fill(1, m),
    matrix: { format: 'csr', numRows, numCols, starts, indices, values },
    hessian: riskAversion > 0 ? hessian : undefined,
  };
}

/** The optimum and the milliseconds that `highs` took, or undefined where it fails or runs out of time. */
export async function solveFormulation18(
  problem: SampledProblem,
  seconds: number,
): Promise<{ objective: number; ms: number } | undefined> {
  const highs = await (createRequire(import.meta.url)('highs') as () => Promise<Highs>)();
  const model = highs.createModel(formulation(problem));
  try {
    model.options.set({ output_flag: false, time_limit: seconds });
    const started = performance.now();
    const { modelStatus } = model.run();
    const ms = performance.now() - started;
    return modelStatus === OPTIMAL ? { objective: model.getObjectiveValue() / SCALE, ms } : undefined;
  } catch {
    return undefined;
  } finally {
    model.dispose();
  }
}

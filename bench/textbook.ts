// Portfolio problems as the textbooks write them, solved by `highs` alone: the baselines of the benchmarks, and the
// second opinion of the tests. Nothing here uses the optimiser.
import { createRequire } from 'node:module';
import type { Highs, ModelData } from 'highs';
import type { Window } from '../src/estimate/index.js';
import type { Limits } from '../src/optimize/index.js';

const highs = await (createRequire(import.meta.url)('highs') as () => Promise<Highs>)();

/** Returns are put in percent, since `highs` is unreliable on numbers as small as raw returns. */
export const PERCENT = 100;

/** A linear expression: pairs of a variable and its coefficient, with no variable twice. */
export type Sum = readonly (readonly [variable: number, coefficient: number])[];

type Rows = Pick<Window, 'length' | 'returns'>;

export interface TextbookResult {
  readonly status: 'optimal' | 'infeasible' | 'failed';
  readonly objective: number;
  /** The time in `highs` alone, without writing the problem down. */
  readonly ms: number;
}

/** The first n variables are the weights. */
export class Textbook {
  private readonly bounds: [lower: number, upper: number][] = [];
  private readonly rows: { sum: Sum; lower: number; upper: number }[] = [];
  private readonly assets: number;
  private readonly binaries = new Set<number>();

  /** It takes the bounds, the budget and the two rules on the mean return from the limits. */
  constructor({ lower, upper, minReturn, targetReturn, window }: Limits) {
    this.assets = lower.length;
    lower.forEach((least, j) => this.variable(least, upper[j]));
    this.require(this.weighted(new Float64Array(this.assets).fill(1)), 1, 1);
    const mean = this.weighted(window.mean, PERCENT);
    if (minReturn !== undefined) this.require(mean, PERCENT * minReturn, Infinity);
    if (targetReturn !== undefined) this.require(mean, PERCENT * targetReturn, PERCENT * targetReturn);
  }

  variable(lower = -Infinity, upper = Infinity): number {
    return this.bounds.push([lower, upper]) - 1;
  }

  /** At most `count` weights above 0, by a binary variable for each. It suits long-only weights. */
  holdAtMost(count: number): void {
    const held = this.bounds.slice(0, this.assets).map(([, upper], j) => {
      const binary = this.variable(0, 1);
      this.binaries.add(binary);
      this.require(
        [
          [binary, upper],
          [j, -1],
        ],
        0,
      );
      return [binary, 1] as const;
    });
    this.require(held, 0, count);
  }

  require(sum: Sum, lower: number, upper = Infinity): void {
    this.rows.push({ sum: sum.filter(([, coefficient]) => Math.abs(coefficient) > 1e-12), lower, upper });
  }

  /** factor · cᵀx. */
  weighted(coefficients: ArrayLike<number>, factor = 1): Sum {
    return Array.from(coefficients, (coefficient, j) => [j, factor * coefficient]);
  }

  /** The portfolio's return in each row, in percent. */
  returnsOf({ length, returns }: Rows): Sum[] {
    const n = this.assets;
    return Array.from({ length }, (_, t) => this.weighted(returns.subarray(t * n, (t + 1) * n), PERCENT));
  }

  /** The CVaR of losses −gains, by Rockafellar and Uryasev (2000): ζ + Σ pₜzₜ / tail, with zₜ ≥ max(0, Lₜ − ζ). */
  cvar(gains: readonly Sum[], tail: number, probabilities?: ArrayLike<number>): Sum {
    const level = this.variable();
    const excesses = gains.map((gain, t) => {
      const excess = this.variable(0);
      this.require([...gain, [level, 1], [excess, 1]], 0);
      return [excess, (probabilities?.[t] ?? 1 / gains.length) / tail] as const;
    });
    return [[level, 1], ...excesses];
  }

  /** A distortion measure as a mixture of T CVaRs, which takes T² variables (Feng and Tan 2012). */
  mixture(gains: readonly Sum[], g: (probability: number) => number): Sum {
    const T = gains.length;
    // One variable for each return keeps the T² rows short.
    const named = gains.map((gain): Sum => {
      const variable = this.variable();
      this.require([...gain, [variable, -1]], 0, 0);
      return [[variable, 1]];
    });
    const share = (k: number) => (k > T ? 0 : g(k / T) - g((k - 1) / T));
    return named.flatMap((_, i) => {
      const weight = (i + 1) * (share(i + 1) - share(i + 2));
      return weight > 1e-14 ? times(weight, this.cvar(named, (i + 1) / T)) : [];
    });
  }

  /** Minimises the sum, plus xᵀQx in percent squared where a covariance is given. */
  minimize(objective: Sum, covariance?: ArrayLike<number>): TextbookResult {
    const data = { ...this.linearPart(objective), hessian: covariance && this.hessian(covariance) };
    const started = performance.now();
    const model = highs.createModel(data);
    try {
      model.options.set({ output_flag: false, qp_iteration_limit: 100_000, mip_rel_gap: 1e-7, mip_abs_gap: 0 });
      const { modelStatus } = model.run();
      const { optimal, infeasible } = highs.constants.modelStatus;
      const status = modelStatus === optimal ? 'optimal' : modelStatus === infeasible ? 'infeasible' : 'failed';
      return { status, objective: model.getObjectiveValue(), ms: performance.now() - started };
    } catch (error) {
      if (!(error instanceof highs.errors.HighsError)) throw error;
      return { status: 'failed', objective: NaN, ms: performance.now() - started };
    } finally {
      model.dispose();
    }
  }

  private linearPart(objective: Sum): ModelData {
    const { bounds, rows } = this;
    const [numCols, numRows] = [bounds.length, rows.length];
    const colCost = new Float64Array(numCols);
    for (const [variable, coefficient] of objective) colCost[variable] += coefficient;
    return {
      numCols,
      numRows,
      colCost,
      ...(this.binaries.size > 0 && { integrality: Int32Array.from(bounds, (_, j) => Number(this.binaries.has(j))) }),
      colLower: bounds.map(([lower]) => lower),
      colUpper: bounds.map(([, upper]) => upper),
      rowLower: rows.map(({ lower }) => lower),
      rowUpper: rows.map(({ upper }) => upper),
      matrix: { format: 'csr', numRows, numCols, ...compress(rows.map(({ sum }) => sum)) },
    };
  }

  private hessian(covariance: ArrayLike<number>): ModelData['hessian'] {
    const n = this.assets;
    const triangle = this.bounds.map((_, j) =>
      Array.from(
        { length: Math.max(0, n - j) },
        (_, i) => [j + i, 2 * PERCENT ** 2 * covariance[j * n + j + i]] as const,
      ),
    );
    return { format: 'triangular', dimension: triangle.length, ...compress(triangle) };
  }
}

export const times = (factor: number, sum: Sum): Sum =>
  sum.map(([variable, coefficient]) => [variable, factor * coefficient]);

function compress(lines: readonly Sum[]) {
  let count = 0;
  const starts = Int32Array.from([0, ...lines.map(({ length }) => (count += length))]);
  const entries = lines.flat();
  return {
    starts,
    indices: Int32Array.from(entries, ([index]) => index),
    values: Float64Array.from(entries, ([, value]) => value),
  };
}

/** The T² linear program of one distortion measure. Its objective is in units of return. */
export function solveSquaredProgram(window: Rows, g: (probability: number) => number, limits: Limits): TextbookResult {
  const book = new Textbook(limits);
  const result = book.minimize(book.mixture(book.returnsOf(window), g));
  return { ...result, objective: result.objective / PERCENT };
}

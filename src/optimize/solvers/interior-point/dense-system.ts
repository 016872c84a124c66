// The one large system of each step: (I + S(Q + Σ RᵀHR + Σ bbᵀ)S)x = r, with S diagonal. It is factored by the assets,
// or by the scenarios where those are far fewer.
import {
  addLowerProducts,
  addRows,
  addScaled,
  choleskyInPlace,
  multiply,
  solveCholesky,
  zeros,
  type Vector,
} from '../../../math/index.js';
import type { MeasureBlock } from './measure-block.js';

/** A pivot below this share of its diagonal entry is rounding. */
const DEPENDENT = 1e-15;
const RAISE = 4e-15;
/** The most that the squares of B's entries may sum to, for Woodbury's formula to keep some digits. */
const LONGEST = 1e10;

export interface DenseSystem {
  /** `scales` is S, and `rows` are the b. */
  factor(scales: Vector, rows: readonly Vector[]): void;
  solve(right: Vector): Float64Array;
}

/** Multiplications in one factorisation, each way. */
export const workByAssets = (assets: number, scenarios: number): number => (assets ** 2 * (scenarios + assets / 3)) / 2;
export const workByScenarios = (assets: number, scenarios: number): number =>
  scenarios ** 2 * (1.5 * assets + scenarios / 3);

/** Q, where there is one, is given by its columns. */
export function denseSystem(
  assets: number,
  measures: readonly MeasureBlock[],
  curvature?: readonly Vector[],
): DenseSystem {
  const scenarios = measures.reduce((total, { matrix }) => total + matrix.length, 0);
  return curvature || workByAssets(assets, scenarios) <= workByScenarios(assets, scenarios)
    ? new ByAssets(assets, measures, curvature)
    : new ByScenarios(assets, measures);
}

/** Each asset's returns, one asset after another. */
function byAsset({ matrix }: MeasureBlock): Float64Array {
  const columns = new Float64Array(matrix.returns.length);
  for (let j = 0; j < matrix.assets; j++) columns.set(matrix.column(j), j * matrix.length);
  return columns;
}

class ByAssets implements DenseSystem {
  private readonly square: Float64Array;
  private readonly returns: Vector[];
  private readonly stiffened: Float64Array[];

  constructor(
    private readonly assets: number,
    private readonly measures: readonly MeasureBlock[],
    private readonly curvature?: readonly Vector[],
  ) {
    this.square = new Float64Array(assets * assets);
    this.returns = measures.map(byAsset);
    this.stiffened = this.returns.map(({ length }) => new Float64Array(length));
  }

  factor(scales: Vector, rows: readonly Vector[]): void {
    const { assets: n, square } = this;
    square.fill(0);
    this.curvature?.forEach((column, j) => square.set(column, j * n));
    this.measures.forEach((measure, m) => {
      const [width, stiffened] = [measure.matrix.length, this.stiffened[m]];
      stiffened.set(this.returns[m]);
      for (let j = 0; j < n; j++) measure.stiffen(stiffened.subarray(j * width, (j + 1) * width));
      addLowerProducts(square, 1, [this.returns[m], stiffened], { width });
    });
    for (let i = 0; i < n; i++) {
      const line = square.subarray(i * n, i * n + i + 1);
      for (const row of rows) addScaled(line, row[i], row, i + 1);
      for (let j = 0; j <= i; j++) line[j] *= scales[i] * scales[j];
      line[i] += 1;
    }
    factorOf(square);
  }

  solve(right: Vector): Float64Array {
    return solveCholesky(this.square, right);
  }
}

/**
 * With H = GGᵀ, the system is I + BᵀB for B = GᵀRS, and its inverse is I − Bᵀ(I + BBᵀ)⁻¹B (Woodbury). That formula loses
 * its digits on the long columns that free weights come to have, so those are solved for apart, by a Schur complement.
 */
class ByScenarios implements DenseSystem {
  /** B without its long columns, and the factor of I + BBᵀ. */
  private root = new Float64Array();
  private square = new Float64Array();
  /** The assets with long columns, those columns one after another, and the factor of their complement. */
  private apart: number[] = [];
  private long = new Float64Array();
  private complement: Vector = new Float64Array();

  constructor(
    private readonly assets: number,
    private readonly measures: readonly MeasureBlock[],
  ) {}

  factor(scales: Vector, rows: readonly Vector[]): void {
    const { assets: n } = this;
    const side = this.measures.reduce((total, { matrix }) => total + matrix.length, rows.length);
    if (this.root.length === 0) [this.root, this.square] = [new Float64Array(side * n), new Float64Array(side * side)];
    const { root, square } = this;
    this.fillRoot(rows);
    const lengths = zeros(n);
    for (let i = 0; i < side; i++) for (let j = 0; j < n; j++) lengths[j] += (root[i * n + j] *= scales[j]) ** 2;
    const apart = (this.apart = [...lengths.keys()].filter((j) => lengths[j] > LONGEST / n));
    const long = (this.long = new Float64Array(apart.length * side));
    apart.forEach((j, k) => {
      for (let i = 0; i < side; i++) [long[k * side + i], root[i * n + j]] = [root[i * n + j], 0];
    });
    addLowerProducts(identity(square), 1, [root, root], { width: n });
    factorOf(square);
    const solved = new Float64Array(long.length);
    apart.forEach((_, k) => solved.set(solveCholesky(square, long.subarray(k * side, (k + 1) * side)), k * side));
    const complement = identity(new Float64Array(apart.length ** 2));
    addLowerProducts(complement, 1, [long, solved], { width: side });
    this.complement = factorOf(complement);
  }

  solve(right: Vector): Float64Array {
    const { root, square, apart, long } = this;
    const moved = multiply(root, right);
    const pull = multiply(long, solveCholesky(square, moved));
    const ofApart = solveCholesky(
      this.complement,
      pull.map((part, k) => right[apart[k]] - part),
    );
    addRows(moved, ofApart, long);
    const x = right.slice();
    addRows(
      x,
      solveCholesky(square, moved).map((share) => -share),
      root,
    );
    apart.forEach((j, k) => (x[j] = ofApart[k]));
    return x;
  }

  private fillRoot(rows: readonly Vector[]): void {
    let next = 0;
    const nextRow = () => this.root.subarray(next * this.assets, ++next * this.assets).fill(0);
    for (const measure of this.measures) {
      const { length, returns } = measure.matrix;
      const hessian = identity(new Float64Array(length * length));
      for (let t = 0; t < length; t++) measure.stiffen(hessian.subarray(t * length, (t + 1) * length));
      choleskyInPlace(hessian, DEPENDENT);
      const column = zeros(length);
      for (let s = 0; s < length; s++) {
        for (let t = 0; t < length; t++) column[t] = hessian[t * length + s];
        addRows(nextRow(), column, returns);
      }
    }
    for (const row of rows) nextRow().set(row);
  }
}

function identity(square: Float64Array): Float64Array {
  const side = Math.round(Math.sqrt(square.length));
  square.fill(0);
  for (let i = 0; i < side; i++) square[i * side + i] = 1;
  return square;
}

/** The factor of a positive definite matrix. Its diagonal is raised by about its rounding, so that no direction is lost. */
function factorOf(square: Float64Array): Float64Array {
  const side = Math.round(Math.sqrt(square.length));
  for (let i = 0; i < side; i++) square[i * side + i] *= 1 + RAISE;
  return choleskyInPlace(square, 0);
}

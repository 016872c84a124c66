import type { Structure } from '../../../terms/index.js';
import type { Program, Solver, SolverResult } from '../program.js';
import { isConic } from './ball.js';
import { workByAssets, workByScenarios } from './dense-system.js';
import { fallsOf } from './hinges.js';
import { Iterate } from './iterate.js';
import { longestStep, type Pairs } from './pairs.js';

const MOST_STEPS = 100;
/** A predictor that misses the optimum by less than the first is worth correcting, and by less than the second it is there. */
const [NEAR, ARRIVED] = [1e-2, 2e-12];
/** The best answer is still worth checking with a miss up to this. */
const HOPELESS = 1e-6;
/** With an answer this good, so many steps that bring no better one end the search. */
const [GOOD, PATIENCE] = [1e-8, 2];
/** Below this gap, rounding has the upper hand. */
const LEAST_GAP = 1e-12;
/** The gap falls to no less than this share in one step, so as not to leap to where rounding spoils the end. */
const CAUTION = 0.995;
const MOST_CORRECTIONS = 2;

type Lengths = [primal: number, dual: number];

/**
 * A primal-dual interior-point method (Mehrotra, 1992) for many free weights. Its work depends on the size of the
 * problem alone. The last step is a whole one, which puts weights exactly on their bounds.
 */
export const interiorPoint: Solver = { takesMeasures: true, solve: (program) => new Path(program).follow() };

/** About how many multiplications' time a solve takes, as measured. */
export function interiorPointWork(assets: number, structures: readonly Structure[], hasHessian: boolean): number {
  let [rows, hinged] = [0, 0];
  for (const { matrix, form } of structures) {
    rows += matrix.length;
    hinged +=
      matrix.length * (form.shape.kind === 'spectrum' ? Math.max(0, fallsOf(form.shape.weights).length - 1) : 0);
  }
  const factoring = Math.min(workByAssets(assets, rows), hasHessian ? Infinity : workByScenarios(assets, rows));
  return 10 * factoring + rows * (40_000 + 1500 * assets) + hinged * (7000 + 400 * assets);
}

class Path {
  private readonly iterate: Iterate;
  private readonly isCurved: boolean;
  private best: SolverResult | undefined;
  private leastMiss = HOPELESS;
  private bestStep = 0;

  constructor(program: Program) {
    this.isCurved = program.hessian !== undefined || program.measures.some(({ form }) => isConic(form.shape));
    this.iterate = new Iterate(program);
  }

  follow(): SolverResult | undefined {
    const { iterate } = this;
    const count = this.total(({ length }) => length);
    const firstGap = this.gapAfter([0, 0]);
    for (let step = 0; step < MOST_STEPS; step++) {
      const gap = this.gapAfter([0, 0]);
      // Where the rows conflict, the multipliers grow without end.
      if (!(gap < 1e6 * firstGap && gap > LEAST_GAP)) break;
      if (this.leastMiss < GOOD && step > this.bestStep + PATIENCE) break;
      const mu = gap / count;
      iterate.prepare(mu);
      this.aimAt(0, false, mu / 100);
      const predicted = this.lengths();
      const target = mu * (this.gapAfter(predicted) / gap) ** 3;
      const miss = iterate.miss();
      if (miss < NEAR) {
        const before = this.leastMiss;
        if (this.finish()) break;
        if (this.leastMiss < before) this.bestStep = step;
        this.aimAt(0, false, mu / 100);
      }
      this.aimAt(target, true, mu / 100);
      // At the tip of a cone, the second-order term can do more harm than good.
      if (Math.min(...this.lengths()) < Math.min(...predicted) / 3) this.aimAt(target, false, mu / 100);
      const [primal, dual] = this.lengthened(target, mu / 100);
      iterate.advance(CAUTION * primal, CAUTION * dual);
    }
    return this.best;
  }

  /** Corrects the predictor again and again, which near the end leads to the optimum itself. True if it got there. */
  private finish(): boolean {
    for (let last = Infinity; ;) {
      const miss = this.aimAt(0, last < Infinity, Math.min(1e-9, Math.max(1e-15, last * 1e-6))) + this.iterate.miss();
      if (miss < this.leastMiss) [this.best, this.leastMiss] = [this.iterate.destination(), miss];
      if (miss < ARRIVED) return true;
      if (!(miss < last / 3)) return false;
      last = miss;
    }
  }

  /** Gondzio's corrections (1996), which buy a longer step for far less than another factorisation. */
  private lengthened(target: number, enough: number): Lengths {
    const { iterate } = this;
    let lengths = this.lengths();
    for (let k = 0; k < MOST_CORRECTIONS && Math.min(...lengths) < 0.9; k++) {
      const aims = iterate.pairs.map(({ aim }) => aim.slice());
      const [primal, dual] = lengths.map((length) => Math.min(1, length + 0.3));
      for (const pairs of iterate.pairs) pairs.aimNearer(target, primal, dual);
      iterate.findStep(enough);
      const next = this.lengths();
      if (next[0] + next[1] < lengths[0] + lengths[1]) {
        iterate.pairs.forEach(({ aim }, i) => aim.set(aims[i]));
        iterate.findStep(enough);
        break;
      }
      lengths = next;
    }
    return lengths;
  }

  /** Finds the step, and returns its residual. */
  private aimAt(target: number, corrects: boolean, enough: number): number {
    for (const pairs of this.iterate.pairs) pairs.aimAt(target, corrects);
    return this.iterate.findStep(enough);
  }

  /** The longest steps, up to one. Curvature ties the two together. */
  private lengths(): Lengths {
    let [primal, dual] = [1, 1];
    for (const pairs of this.iterate.pairs) {
      primal = Math.min(primal, longestStep(pairs.slack, pairs.slackStep));
      dual = Math.min(dual, longestStep(pairs.dual, pairs.dualStep));
    }
    return this.isCurved ? [Math.min(primal, dual), Math.min(primal, dual)] : [primal, dual];
  }

  private gapAfter(lengths: Lengths): number {
    return this.total((pairs) => pairs.gapAfter(...lengths));
  }

  private total(of: (pairs: Pairs) => number): number {
    return this.iterate.pairs.reduce((sum, pairs) => sum + of(pairs), 0);
  }
}

import { addScaled, inner, interpolate, rescale, zeros } from '../../math/index.js';
import type { Curved } from '../../terms/index.js';
import { gapOf, judge, passes } from '../certificate/certificate.js';
import { factorOf, type ConvexModel, type Curve } from '../problem/model.js';
import { attempt, exactCurvature, type CheckedAnswer, type Method } from './attempt.js';
import { nearestInBounds } from './start.js';

const MOST_STEPS = 40;
/** s falls by at most this factor in one step. */
const STEEPEST_FALL = 0.03;

interface Trial {
  readonly s: number;
  readonly sigma: number;
  readonly answer: CheckedAnswer;
}

/**
 * For an objective with one σ(x). Since σ ≤ σ²/2s + s/2, with equality at s = σ, the optimum is the point of the
 * mean-variance frontier at which σ(x(s)) = s. Unlike Newton's method, this search also copes with σ near zero.
 */
export const alongFrontier =
  (root: Curve, square: Curved): Method =>
  (model, start, solver) => {
    const oracle = square.oracle();
    const curvature = exactCurvature(model);
    let [low, high] = [0, Infinity];
    let last: Trial | undefined;
    let best: CheckedAnswer | undefined;
    model.visit(start);
    let s = Math.max(root.value, 1e-3 * root.piece.size);
    for (let step = 0; step < MOST_STEPS; step++) {
      // The slope of σ²/2s is that of σ, times σ/s.
      rescale(root.slope, root.value / s);
      curvature.set(root, { oracle, weight: factorOf(model.objective, root) / (2 * s) });
      const answer = attempt(model, last?.answer.weights ?? start, curvature, solver);
      if (!answer) break;
      const trial = { s, sigma: root.value, answer };
      const next = nextGuess(last, trial);
      const candidate = last && next < STEEPEST_FALL * s ? riskless(model, root, last, trial) : answer;
      if (passes(candidate, 0.01)) return candidate;
      if (best && !(gapOf(candidate) < gapOf(best) / 2)) break;
      if (passes(candidate)) best = candidate;
      if (trial.sigma > s) low = s;
      else high = s;
      s = within(Math.max(next, STEEPEST_FALL * s), low, high);
      last = trial;
    }
    return best;
  };

/** The guess, unless it lies outside the range that is known to hold the answer. */
function within(guess: number, low: number, high: number): number {
  if (guess > low && guess < high) return guess;
  if (high === Infinity) return 4 * low;
  return low === 0 ? high / 4 : Math.sqrt(low * high);
}

/** Between two corners of the frontier σ² is linear in s², so a secant step in the squares is exact there. */
function nextGuess(last: Trial | undefined, { s, sigma }: Trial): number {
  if (!last) return sigma;
  const slope = (sigma ** 2 - last.sigma ** 2) / (s ** 2 - last.s ** 2);
  return slope < 1 ? Math.sqrt(Math.max(0, (sigma ** 2 - slope * s ** 2) / (1 - slope))) : NaN;
}

/** Follows the line through two trials to σ = 0. There σ has many tangents, and the one that proves it is Qx/s. */
function riskless(model: ConvexModel, root: Curve, last: Trial, { s, sigma, answer }: Trial): CheckedAnswer {
  if (!(sigma < s && sigma < last.sigma)) return answer;
  const slope = zeros(model.assets);
  addScaled(slope, sigma / s, root.slope);
  const planes = new Map(answer.proof.planes).set(root, {
    slope,
    intercept: sigma ** 2 / s - inner(slope, answer.weights),
  });
  const { bound } = judge(model, answer.weights, { ...answer.proof, planes });
  const onLine = interpolate(answer.weights, last.answer.weights, sigma / (sigma - last.sigma));
  const weights = nearestInBounds(model, onLine);
  model.visit(weights);
  const check = judge(model, weights, answer.proof);
  model.visit(answer.weights);
  const candidate = { ...check, bound, weights, proof: answer.proof };
  return passes(candidate) ? candidate : answer;
}

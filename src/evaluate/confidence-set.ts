// The model confidence set of Hansen, Lunde and Nason (2011).
import { mean, normalCdf, studentQuantile } from '../math/index.js';
import { meanRow, NEGLIGIBLE_SHARPE, subtract } from './arithmetic.js';
import { blockMeans, type Resampling } from './block-bootstrap.js';
import { robustStandardError } from './long-run-variance.js';
import { NullDistribution } from './null-distribution.js';
import { sharpeContributions, type Sample } from './sample.js';

/**
 * Up to this size, each candidate is held against every other (the paper's T_R) and one goes at a time, which takes work
 * in the cube of the size. In a larger set each is held against the average (T_max), and all the rejected go at once.
 */
const MAX_PAIRWISE = 30;

interface Performance {
  readonly sharpe: number;
  /** They serve as the paper's losses, with the sign turned. */
  readonly contributions: Float64Array;
  /** The error of the Sharpe ratio in each resample. */
  readonly errors: Float64Array;
}

interface Candidate extends Performance {
  readonly place: number;
}

/** The places of the samples shown not to have the highest Sharpe ratio, in the order of their elimination. */
export function eliminateInferior(samples: readonly Sample[], resampling: Resampling, level: number): number[] {
  let candidates = samples.map((sample, place) => candidateOf(sample, place, resampling));
  const eliminated = new Set<number>();
  for (;;) {
    const pairwise = candidates.length <= MAX_PAIRWISE;
    for (const { place } of outclassed(
      candidates,
      pairwise ? candidates : [averageOf(candidates)],
      resampling,
      level,
    )) {
      eliminated.add(place);
      if (pairwise) break;
    }
    const remaining = candidates.filter(({ place }) => !eliminated.has(place));
    if (remaining.length === candidates.length) return [...eliminated];
    candidates = remaining;
  }
}

function candidateOf(sample: Sample, place: number, { resamples, blockLength, blocks, starts }: Resampling): Candidate {
  const { sharpe } = sample;
  const contributions = sharpeContributions(sample);
  const means = blockMeans(contributions, blockLength);
  const errors = new Float64Array(resamples);
  for (let r = 0; r < resamples; r++) errors[r] = meanOfBlocks(means, starts, r * blocks, (r + 1) * blocks) - sharpe;
  return { place, sharpe, contributions, errors };
}

function meanOfBlocks(means: Float64Array, starts: Int32Array, from: number, to: number): number {
  let total = 0;
  for (let i = from; i < to; i++) total += means[starts[i]];
  return total / (to - from);
}

/** The candidates that fall significantly short of a rival, the clearest case first. */
function* outclassed(
  candidates: readonly Candidate[],
  rivals: readonly Performance[],
  { resamples, blocks }: Resampling,
  level: number,
): Generator<Candidate> {
  const largest = new Float64Array(resamples);
  const contests = candidates.flatMap((candidate) =>
    rivals.map((rival) => {
      const spread = foldIntoLargest(candidate.errors, rival.errors, largest);
      return {
        candidate,
        rival,
        statistic: spread > NEGLIGIBLE_SHARPE ? (rival.sharpe - candidate.sharpe) / spread : 0,
      };
    }),
  );
  if (!contests.some(({ statistic }) => statistic > 0)) return;
  // The bootstrap takes each standard error as known. Student's t allows for its being estimated, and
  // half a degree of freedom for each block holds the level on short, autocorrelated samples.
  const critical = asStudent(new NullDistribution(largest).criticalValue(level), blocks / 2);
  const lost = contests.filter(({ statistic }) => statistic > critical).sort((a, b) => b.statistic - a.statistic);
  for (const { candidate, rival } of lost) {
    // Short blocks miss part of any autocorrelation, so a shortfall must stand against the prewhitened error too.
    const robust = robustStandardError(subtract(rival.contributions, candidate.contributions));
    if (rival.sharpe - candidate.sharpe > critical * robust) yield candidate;
  }
}

/** Raises `largest` to the studentised shortfall from a rival in each resample, and returns its standard error. */
function foldIntoLargest(errors: Float64Array, rivalErrors: Float64Array, largest: Float64Array): number {
  let squares = 0;
  for (let r = 0; r < errors.length; r++) squares += (rivalErrors[r] - errors[r]) ** 2;
  const spread = Math.sqrt(squares / errors.length);
  if (spread <= NEGLIGIBLE_SHARPE) return spread;
  const scale = 1 / spread;
  for (let r = 0; r < errors.length; r++) {
    const shortfall = (rivalErrors[r] - errors[r]) * scale;
    if (shortfall > largest[r]) largest[r] = shortfall;
  }
  return spread;
}

/** The point of Student's t that has as much beyond it as `z` has under the normal distribution. */
const asStudent = (z: number, dof: number): number => -studentQuantile(normalCdf(-z), dof);

const averageOf = (candidates: readonly Candidate[]): Performance => ({
  sharpe: mean(candidates.map(({ sharpe }) => sharpe)),
  contributions: meanRow(candidates.map(({ contributions }) => contributions)),
  errors: meanRow(candidates.map(({ errors }) => errors)),
});

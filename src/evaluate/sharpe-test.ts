// The test of equal Sharpe ratios of Ledoit and Wolf (2008): a studentised circular block bootstrap.
import { subtract } from './arithmetic.js';
import { blockMeans, type Resampling, type Resamplings } from './block-bootstrap.js';
import { blockStandardError, robustStandardError } from './long-run-variance.js';
import { NullDistribution } from './null-distribution.js';
import { sharpeContributions, type Sample } from './sample.js';
import { hasSlowDependence } from './slow-dependence.js';

/** For one period, like `Sample.sharpe`. */
interface BootstrapTest {
  readonly pValue: number;
  readonly standardError: number;
  /** Half the width of the confidence interval. */
  readonly margin: number;
}

export interface SharpeTest extends BootstrapTest {
  /** Whether the two show slow dependence by themselves, and so were tested with long blocks. */
  readonly isSlow: boolean;
  /** What Holm's adjustment starts from. Unlike the rest, it allows for dependence that only the whole run shows. */
  readonly pValueInRun: number;
}

export interface TestDesign {
  readonly resamplings: Resamplings;
  readonly significance: number;
  /** Whether all the strategies, taken together, show slow dependence. */
  readonly isRunSlow: boolean;
}

/** Null where so many resamples are constant that the interval has no ends. */
export function testSharpeDifference(a: Sample, b: Sample, design: TestDesign): SharpeTest | null {
  const isSlow = hasSlowDependence([a, b]);
  const alone = testOnBlocks(a, b, isSlow ? 'long' : 'usual', design);
  if (!alone) return null;
  const inRun = design.isRunSlow && !isSlow ? testOnBlocks(a, b, 'long', design) : alone;
  return { ...alone, isSlow, pValueInRun: Math.max(alone.pValue, inRun?.pValue ?? 1) };
}

export function testOnBlocks(
  a: Sample,
  b: Sample,
  blocks: keyof Resamplings,
  design: TestDesign,
): BootstrapTest | null {
  const resampling = design.resamplings[blocks];
  const periods = a.scores.length;
  const contributions = subtract(sharpeContributions(a), sharpeContributions(b));
  const standardError = Math.max(
    // The paper's correction for the four moments that were estimated.
    robustStandardError(contributions) * Math.sqrt(periods / (periods - 4)),
    blocks === 'long' ? blockStandardError(contributions, resampling.blockLength) : 0,
  );
  const distribution = new NullDistribution(studentisedErrors(a, b, resampling));
  const margin = distribution.criticalValue(design.significance) * standardError;
  if (!(margin > 0 && margin < Infinity)) return null;
  return { pValue: distribution.pValue(Math.abs(a.sharpe - b.sharpe) / standardError), standardError, margin };
}

/** |Δ* − Δ| / s(Δ*) of each resample. With the blocks' moments at hand, the work is in blocks, not periods. */
function studentisedErrors(a: Sample, b: Sample, { resamples, blockLength, blocks, starts }: Resampling): Float64Array {
  const moments = blockMoments(a, b, blockLength);
  const errors = new Float64Array(resamples);
  for (let r = 0; r < resamples; r++) {
    errors[r] = studentisedError(a.sharpe, b.sharpe, moments, starts, r * blocks, (r + 1) * blocks);
  }
  return errors;
}

/** periods × 4: over the block that starts on each period, the mean score and mean squared score of a, then of b. */
function blockMoments(a: Sample, b: Sample, blockLength: number): Float64Array {
  const moments = new Float64Array(4 * a.scores.length);
  [a.scores, squaresOf(a.scores), b.scores, squaresOf(b.scores)].forEach((series, column) => {
    const means = blockMeans(series, blockLength);
    for (let t = 0; t < means.length; t++) moments[4 * t + column] = means[t];
  });
  return moments;
}

/** Of the resample whose blocks are `starts[from]` up to but without `starts[to]`. Infinite if it is constant. */
function studentisedError(
  sharpeA: number,
  sharpeB: number,
  moments: Float64Array,
  starts: Int32Array,
  from: number,
  to: number,
): number {
  const blocks = to - from;
  let scoreA = 0;
  let squareA = 0;
  let scoreB = 0;
  let squareB = 0;
  for (let i = from; i < to; i++) {
    const row = starts[i] << 2;
    scoreA += moments[row];
    squareA += moments[row + 1];
    scoreB += moments[row + 2];
    squareB += moments[row + 3];
  }
  const a = fitSharpe(sharpeA, scoreA / blocks, squareA / blocks);
  const b = fitSharpe(sharpeB, scoreB / blocks, squareB / blocks);

  // The blocks are independent, so the spread of their linearised differences gives the standard error.
  const centre = (a.byScore * scoreA + a.bySquare * squareA - b.byScore * scoreB - b.bySquare * squareB) / blocks;
  let squares = 0;
  for (let i = from; i < to; i++) {
    const row = starts[i] << 2;
    const ofA = a.byScore * moments[row] + a.bySquare * moments[row + 1];
    const ofB = b.byScore * moments[row + 2] + b.bySquare * moments[row + 3];
    const deviation = ofA - ofB - centre;
    squares += deviation * deviation;
  }
  const error = (Math.abs(a.sharpe - b.sharpe - (sharpeA - sharpeB)) * blocks) / Math.sqrt(squares);
  return Number.isNaN(error) ? Infinity : error;
}

/** A resample's Sharpe ratio, from its mean score and mean squared score, and its slope in each of the two. */
function fitSharpe(original: number, mean: number, square: number) {
  const variance = square - mean * mean;
  const stdev = Math.sqrt(variance);
  const sharpe = (original + mean) / stdev;
  return { sharpe, byScore: 1 / stdev + (sharpe * mean) / variance, bySquare: -sharpe / (2 * variance) };
}

function squaresOf(values: Float64Array): Float64Array {
  const squares = new Float64Array(values.length);
  for (let t = 0; t < values.length; t++) squares[t] = values[t] * values[t];
  return squares;
}

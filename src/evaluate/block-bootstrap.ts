import { Random } from '../math/index.js';

/**
 * The draws of a circular block bootstrap (Politis and Romano 1992). They depend on the seed and the number of periods
 * alone, so every strategy is resampled on the same dates, whatever else is in the run.
 */
export interface Resampling {
  readonly resamples: number;
  readonly blockLength: number;
  /** Blocks in each resample. */
  readonly blocks: number;
  /** resamples × blocks: the period on which each block starts. */
  readonly starts: Int32Array;
}

/** The long blocks serve only where there is slow dependence. */
export type Resamplings = Readonly<Record<'usual' | 'long', Resampling>>;

/** The cube root is the usual rate. The factor keeps the test nearest its level in bench/suites/evaluation.ts. */
const usualBlockLength = (periods: number): number => Math.max(1, Math.round(0.7 * Math.cbrt(periods)));

/** As long as leaves eight blocks. A long history can afford more of them, and keeps more power so. */
export const longBlockLength = (periods: number): number =>
  Math.max(1, Math.round(Math.min(periods / 8, 3 * Math.sqrt(periods))));

export const drawResamplings = (periods: number, resamples: number, seed: number): Resamplings => ({
  usual: drawResampling(periods, resamples, seed, usualBlockLength(periods)),
  long: drawResampling(periods, resamples, seed, longBlockLength(periods)),
});

function drawResampling(periods: number, resamples: number, seed: number, blockLength: number): Resampling {
  const blocks = Math.round(periods / blockLength);
  const random = new Random('bootstrap', seed);
  const starts = new Int32Array(resamples * blocks);
  for (let i = 0; i < starts.length; i++) starts[i] = random.integer(periods);
  return { resamples, blockLength, blocks, starts };
}

/** The mean of the block that starts on each period, wrapping round at the end. */
export function blockMeans(values: Float64Array, blockLength: number): Float64Array {
  const periods = values.length;
  const means = new Float64Array(periods);
  let total = 0;
  for (let t = 0; t < blockLength; t++) total += values[t];
  for (let t = 0; t < periods; t++) {
    means[t] = total / blockLength;
    total += values[(t + blockLength) % periods] - values[t];
  }
  return means;
}

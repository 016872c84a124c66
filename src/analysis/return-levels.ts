import type { Context } from '../backtest/index.js';
import type { Window } from '../estimate/index.js';
import { dot } from '../math/index.js';
import type { Limits } from '../optimize/index.js';
import { meanLoss, type Term } from '../terms/index.js';
import type { Portfolio } from './portfolio.js';

/** What each kind of frontier needs in order to sweep through the levels of return of one window. */
export interface FrontierSetup {
  readonly window: Window;
  /** The decision at one level of return, or with the return left free. */
  at(level?: Pick<Limits, 'minReturn' | 'targetReturn'>): Context;
  describe(weights: readonly number[]): Portfolio;
}

/** Means that are nearer than this are one level. */
const SAME_MEAN = 1e-10;

/** `count` even levels of return: from the highest mean at which one of the `risks` is least, to the highest of all. */
export function returnLevels({ window, at }: FrontierSetup, risks: readonly Term[], count: number): number[] {
  const { optimize } = at();
  const loss = meanLoss(window);
  const lowest = Math.max(
    ...risks.map((risk) => dot(window.mean, optimize({ minimize: risk, tieBreak: loss }).weights)),
  );
  const highest = dot(window.mean, optimize({ minimize: loss }).weights);
  if (highest - lowest < SAME_MEAN) return [highest];
  return Array.from({ length: count }, (_, k) => highest - (1 - k / (count - 1)) * (highest - lowest));
}

import { groupBy } from '../common/index.js';
import { quantileOfSorted } from '../math/index.js';
import { crossValidate } from './cross-validation.js';
import type { Overfitting, TuningOutcome } from './evaluation.js';
import type { SampledStrategy, TestableStrategy } from './sampled-strategy.js';

/** Of choosing the best cell of each grid, and of choosing the best of all the strategies but the benchmark. */
export function overfittingOf(testable: TestableStrategy[], benchmark: string, periodsPerYear: number): Overfitting[] {
  const groups = groupBy(testable, ({ cell }) => cell?.family ?? null);
  groups.delete(null);
  const rivals = testable.filter(({ listed, name }) => listed && name !== benchmark);
  const families = new Set(rivals.map(({ cell }) => cell?.family));
  if (families.size > 1 || families.has(undefined)) groups.set(null, rivals);

  return [...groups].flatMap(([family, strategies]) => {
    if (strategies.length < 2) return [];
    const excess = strategies.map(({ sample }) => sample.excess);
    const validation = crossValidate(excess, periodsPerYear);
    const best = strategies.reduce((a, b) => (b.sharpe > a.sharpe ? b : a));
    return validation ? [{ family, candidates: strategies.length, best: best.name, ...validation }] : [];
  });
}

/** Among a few portfolios that nobody tuned, there is no choice that could have been overfitted. */
export const isRealChoice = ({ family, candidates }: Overfitting): boolean => candidates >= (family === null ? 5 : 3);

export function tuningOf(strategies: readonly SampledStrategy[]): TuningOutcome[] {
  const sharpeOf = new Map(strategies.map(({ name, sharpe, neverDecided }) => [name, neverDecided ? null : sharpe]));
  return strategies.flatMap(({ name, tuning, sharpe }) => {
    if (!tuning) return [];
    const scores = tuning.candidates.flatMap((candidate) => sharpeOf.get(candidate) ?? []).sort((a, b) => a - b);
    const bestSharpe = scores.at(-1) ?? null;
    return {
      strategy: name,
      sharpe,
      candidates: tuning.candidates.length,
      switches: Math.max(0, tuning.followed.length - 1),
      bestInHindsight:
        tuning.candidates.find((candidate) => bestSharpe !== null && sharpeOf.get(candidate) === bestSharpe) ?? null,
      bestSharpe,
      medianSharpe: bestSharpe === null ? null : quantileOfSorted(scores, 0.5),
    };
  });
}

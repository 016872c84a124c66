import { quantileOfSorted } from '../math/index.js';
import { isSetApart, type Contender, type Testable } from './contender.js';
import { crossValidate } from './cross-validation.js';
import type { Overfitting, TuningOutcome } from './evaluation.js';

/** Of choosing the best cell of each grid, and of choosing the best of all the strategies but the benchmark. */
export function overfittingOf(testable: readonly Testable[], benchmark: string, periodsPerYear: number): Overfitting[] {
  const groups = new Map<string | null, Testable[]>();
  for (const contender of testable) {
    const family = contender.entry.cell?.family;
    if (family === undefined) continue;
    const cells = groups.get(family) ?? [];
    cells.push(contender);
    groups.set(family, cells);
  }
  const rivals = testable.filter(({ entry }) => entry.listed && entry.name !== benchmark);
  const families = new Set(rivals.map(({ entry }) => entry.cell?.family));
  if (families.size > 1 || families.has(undefined)) groups.set(null, rivals);

  return [...groups].flatMap(([family, members]) => {
    if (members.length < 2) return [];
    const excess = members.map(({ sample }) => sample.excess);
    const validation = crossValidate(excess, periodsPerYear);
    const best = members.reduce((leader, member) => (member.sharpe > leader.sharpe ? member : leader));
    return validation ? [{ family, candidates: members.length, best: best.entry.name, ...validation }] : [];
  });
}

export function tuningOf(contenders: readonly Contender[]): TuningOutcome[] {
  const sharpeOf = new Map(contenders.map(({ entry, sharpe }) => [entry.name, isSetApart(entry) ? null : sharpe]));
  return contenders.flatMap(({ entry: { name, tuning }, sharpe }) => {
    if (!tuning) return [];
    const ranked = tuning.candidates
      .flatMap((candidate) => {
        const score = sharpeOf.get(candidate) ?? null;
        return score === null ? [] : [{ candidate, score }];
      })
      .sort((a, b) => b.score - a.score);
    const best = ranked.at(0);
    return {
      strategy: name,
      sharpe,
      candidates: tuning.candidates.length,
      switches: Math.max(0, tuning.followed.length - 1),
      bestInHindsight: best?.candidate ?? null,
      bestSharpe: best?.score ?? null,
      medianSharpe: best ? quantileOfSorted(ranked.map(({ score }) => score).reverse(), 0.5) : null,
    };
  });
}

// How the verdict, the ranking and the report treat strategies that never made a decision of their own.
import type { Comparison, Evidence } from './evaluation.js';
import { listOf, namesOf } from './wording.js';

export const namesSetApart = ({ strategies }: Evidence): string[] =>
  namesOf(strategies.filter(({ neverDecided }) => neverDecided));

/** By strategy. A lead of the fallback weights, or over them, would be read as the strategy's. */
export function shownComparisons(evidence: Evidence): Map<string, Comparison> {
  const apart = new Set(namesSetApart(evidence));
  const shown = evidence.comparisons.filter(({ strategy, benchmark }) => !apart.has(strategy) && !apart.has(benchmark));
  return new Map(shown.map((comparison) => [comparison.strategy, comparison]));
}

export const neverDecidedClause = (names: readonly string[]): string =>
  `${listOf(names)} never made a decision of ${names.length === 1 ? 'its' : 'their'} own`;

export function setApartNote(names: readonly string[]): string {
  const consequence = `${names.length === 1 ? 'it is' : 'they are'} not ranked, tested or counted as tried`;
  return `${neverDecidedClause(names)}: every rebalance was a fallback, so ${consequence}.`;
}

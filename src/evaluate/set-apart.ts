// How the verdict, the ranking and the report treat strategies that never made a decision of their own.
import type { Comparison, Findings } from './evaluation.js';
import { listOf } from './wording.js';

export const namesSetApart = ({ strategies }: Findings): string[] =>
  strategies.filter(({ neverDecided }) => neverDecided).map(({ name }) => name);

/** By strategy. A lead of the failure policy, or over it, would be read as the strategy's. */
export function shownComparisons(findings: Findings): Map<string, Comparison> {
  const apart = new Set(namesSetApart(findings));
  const shown = findings.comparisons.filter(({ strategy, benchmark }) => !apart.has(strategy) && !apart.has(benchmark));
  return new Map(shown.map((comparison) => [comparison.strategy, comparison]));
}

export const neverDecidedClause = (names: readonly string[]): string =>
  `${listOf(names)} never made a decision of ${names.length === 1 ? 'its' : 'their'} own`;

/** Why they are set apart, if any are. */
export function setApartNote(names: readonly string[]): string[] {
  if (names.length === 0) return [];
  const consequence = `${names.length === 1 ? 'it is' : 'they are'} not ranked, tested or counted as tried`;
  return [`${neverDecidedClause(names)}: the failure policy set the weights at every rebalance, so ${consequence}.`];
}

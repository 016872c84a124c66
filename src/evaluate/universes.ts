import { groupBy } from '../common/index.js';
import { mean, quantileOfSorted, sum } from '../math/index.js';
import { NEGLIGIBLE_SHARPE } from './arithmetic.js';
import { metricCatalogue, tabulate } from './catalogue.js';
import type { Spread, UniverseRecord, UniverseSummary } from './evaluation.js';
import { lastingOf } from './lasting.js';
import type { Run, UniverseResult } from './run.js';

/** A strategy's result in one universe, beside the baseline's. */
interface Pairing {
  readonly own: UniverseResult['strategies'][number];
  readonly baseline: Pairing['own'] | undefined;
}

export function summariseUniverses(universes: NonNullable<Run['universes']>): UniverseSummary {
  const { description, baseline, outcomes, fan } = universes;
  const pairings = outcomes.flatMap(({ strategies }) => {
    const result = strategies.find(({ name }) => name === baseline);
    return strategies.map((own) => ({ own, baseline: result }));
  });
  const strategies = [...groupBy(pairings, ({ own }) => own.name)].map(([name, group]) =>
    recordOf(name, group, fan?.withdraws),
  );
  return { description, baseline, count: outcomes.length, strategies, lasting: lastingOf(universes) };
}

function recordOf(name: string, pairings: readonly Pairing[], withdraws = false): UniverseRecord {
  const results = pairings.map(({ own }) => own);
  const contests = pairings.filter(({ own, baseline }) => own !== baseline);
  const decided = contests.map((pairing) => beatsBaseline(pairing, withdraws)).filter((won) => won !== null);
  const wins = decided.filter((won) => won).length;
  return {
    name,
    wins,
    compared: decided.length,
    winRate: decided.length > 0 ? wins / decided.length : null,
    ruined: results.filter(({ status }) => status === 'ruined').length,
    failed: results.filter(({ status }) => status === 'failed').length,
    fallbacks: sum(results.map(({ fallbacks }) => fallbacks)),
    sharpeDifference: spreadOf(contests.map(sharpeDifference)),
    metrics: tabulate(metricCatalogue, (key) => spreadOf(results.map(({ metrics }) => metrics[key] ?? null))),
  };
}

/** Leaving out the universes in which a strategy was ruined or failed would flatter it, so they count as lost. */
function beatsBaseline(pairing: Pairing, withdraws: boolean): boolean | null {
  const { own, baseline } = pairing;
  if (!baseline || baseline.status === 'failed') return null;
  // Withdrawals that empty both accounts say nothing for the baseline.
  if (withdraws && own.status === 'ruined' && baseline.status === 'ruined') return null;
  if (own.status !== 'ok') return false;
  if (baseline.status === 'ruined') return true;
  const difference = sharpeDifference(pairing);
  return difference === null ? null : difference > NEGLIGIBLE_SHARPE;
}

function sharpeDifference({ own, baseline }: Pairing): number | null {
  const [ours, theirs] = [own.metrics.sharpe ?? null, baseline?.metrics.sharpe ?? null];
  return ours === null || theirs === null ? null : ours - theirs;
}

function spreadOf(values: readonly (number | null)[]): Spread | null {
  const sorted = Float64Array.from(values.filter((value) => value !== null)).sort();
  if (sorted.length === 0) return null;
  const [min, p5, p25, median, p75, p95, max] = [0, 0.05, 0.25, 0.5, 0.75, 0.95, 1].map((p) =>
    quantileOfSorted(sorted, p),
  );
  return { count: sorted.length, mean: mean(sorted), min, p5, p25, median, p75, p95, max };
}

// How each strategy's lead over the benchmark changes with the money managed.
import { NEGLIGIBLE_SHARPE } from './arithmetic.js';
import type { CapacityLimit, CapacityRecord, CapacitySize, Evidence, LeadLimit } from './evaluation.js';
import type { CapacityResult, Run } from './run.js';
import { listOf, money } from './wording.js';

export const LEADS = {
  sharpe: { key: 'sharpeDifference', label: 'Sharpe ratio' },
  cagr: { key: 'cagrDifference', label: 'CAGR' },
} as const;

export type LeadMetric = keyof typeof LEADS;

/** A strategy's lead at one size. */
export interface LeadAtSize {
  readonly size: number;
  readonly lead: number | null;
  readonly isAhead: boolean;
  readonly status: CapacityRecord['status'];
}

type Outcome = CapacityResult['strategies'][number];

export function summariseCapacity(
  run: Run,
  evaluated: Evidence['strategies'],
): Pick<Evidence, 'capacity' | 'capacityLimits'> {
  if (!run.capacity) return { capacity: null, capacityLimits: null };
  const place = run.strategies.findIndex(({ name }) => name === run.benchmark);
  // A benchmark that is a series trades nothing, so it is the same at every size.
  const { name, metrics, fallbacks } = evaluated[place];
  const series = { name, metrics, fallbacks, status: run.strategies[place].status, largeTrades: 0 };
  const capacity = run.capacity.map(({ initialWealth, strategies }): CapacitySize => {
    const benchmark = strategies[place] ?? series;
    const listed = strategies.filter((_, i) => run.strategies[i].listed);
    return {
      initialWealth,
      benchmark: recordOf(benchmark, benchmark),
      strategies: listed.map((own) => recordOf(own, benchmark)),
    };
  });
  const rivals = evaluated.filter(({ neverDecided }, i) => i !== place && run.strategies[i].listed && !neverDecided);
  const capacityLimits = (evaluated[place].neverDecided ? [] : rivals).map(({ name: strategy }): CapacityLimit => {
    const limit = (metric: LeadMetric) => limitOf(leadsOf(capacity, strategy, metric), strategy, metric);
    return { strategy, sharpe: limit('sharpe'), cagr: limit('cagr') };
  });
  return { capacity, capacityLimits };
}

function recordOf(own: Outcome, benchmark: Outcome): CapacityRecord {
  const { name, status, fallbacks, largeTrades } = own;
  const { cagr = null, sharpe = null, costDrag = null, annualTurnover = null } = own.metrics;
  const difference = (metric: LeadMetric) => {
    const [ours, theirs] = [own.metrics[metric] ?? null, benchmark.metrics[metric] ?? null];
    return own === benchmark || ours === null || theirs === null ? null : ours - theirs;
  };
  const differences = { cagrDifference: difference('cagr'), sharpeDifference: difference('sharpe') };
  return { name, status, cagr, sharpe, ...differences, costDrag, annualTurnover, fallbacks, largeTrades };
}

/** From the smallest size up. As on other universes, ruin and failure lose. */
export function leadsOf(capacity: readonly CapacitySize[], strategy: string, metric: LeadMetric): LeadAtSize[] {
  return capacity
    .flatMap(({ initialWealth: size, strategies, benchmark }) => {
      const own = strategies.find(({ name }) => name === strategy);
      if (!own) return [];
      const { status, [LEADS[metric].key]: lead } = own;
      const isAhead = status === 'ok' && (benchmark.status === 'ruined' || (lead ?? 0) > NEGLIGIBLE_SHARPE);
      return { size, lead: status === 'ok' ? lead : null, isAhead, status };
    })
    .sort((a, b) => a.size - b.size);
}

/** The size a `share` of the way from one to another. Impact costs each unit of money in proportion to √size. */
export const sizeBetween = (from: number, to: number, share: number): number =>
  ((1 - share) * Math.sqrt(from) + share * Math.sqrt(to)) ** 2;

function limitOf(leads: readonly LeadAtSize[], strategy: string, metric: LeadMetric): LeadLimit {
  const { label } = LEADS[metric];
  const aheadAt = leads.filter(({ isAhead }) => isAhead).map(({ size }) => size);
  const k = leads.findLastIndex(({ isAhead }) => isAhead);
  if (k < 0) {
    const summary = leads.some(({ lead }) => lead !== null)
      ? `${strategy} has no lead in ${label} at any of these sizes.`
      : `${strategy} cannot be compared by ${label} at any of these sizes.`;
    return { aheadAt, goneAt: null, summary };
  }
  const [last, next] = [leads[k], leads.at(k + 1)];
  const behind = leads.slice(0, k).flatMap(({ size, isAhead }) => (isAhead ? [] : money(size)));
  const gaps = behind.length > 0 ? ` It has no lead at ${listOf(behind)}.` : '';
  if (!next) {
    const summary = `${strategy} leads in ${label} at ${money(last.size)}, the largest size tried.${gaps}`;
    return { aheadAt, goneAt: null, summary };
  }
  const gone = `The lead of ${strategy} in ${label} is gone`;
  const between = `between ${money(last.size)} and ${money(next.size)}`;
  if (last.lead === null || next.lead === null || last.lead <= next.lead) {
    const end = { ok: '', ruined: ', where it is ruined', failed: ', where it fails' }[next.status];
    return { aheadAt, goneAt: next.size, summary: `${gone} ${between}${end}.${gaps}` };
  }
  const goneAt = sizeBetween(last.size, next.size, Math.min(1, Math.max(0, last.lead / (last.lead - next.lead))));
  return { aheadAt, goneAt, summary: `${gone} ${between}, at about ${money(Number(goneAt.toPrecision(2)))}.${gaps}` };
}
